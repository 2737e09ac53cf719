"""The pages on which admins manage departments."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Prefetch
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from planning.terms.departments import delete_department, holdings
from planning.terms.forms.department import DeletionForm, DepartmentForm
from planning.terms.storage.layout import KINDS
from timetable_site.accounts.access import Access, allow, user_of
from timetable_site.accounts.models import Department, Role, User

_LISTED = ("course", "curriculum", "lecturer", "room")


@allow(Access.ADMIN)
def department_list(request: HttpRequest) -> HttpResponse:
    form = DepartmentForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        messages.success(request, _("“%(code)s” was added.") % {"code": form.save()})
        return redirect("terms:departments")
    departments = Department.objects.prefetch_related(Prefetch("planners", User.objects.filter(role=Role.PLANNER)))
    page = Paginator(departments, 50).get_page(request.GET.get("page"))
    return render(request, "terms/departments.html", {"form": form, "page_obj": page})


@allow(Access.ADMIN)
def department_page(request: HttpRequest, pk: int) -> HttpResponse:
    department, deleting = get_object_or_404(Department, pk=pk), "delete" in request.POST
    renaming = request.method == "POST" and not deleting
    # The form gets a copy of its own, because it writes even a refused name into it.
    form = DepartmentForm(request.POST if renaming else None, instance=Department.objects.get(pk=pk))
    deletion = DeletionForm(department, request.POST if deleting else None)
    if form.is_valid():
        messages.success(request, _("“%(code)s” was saved.") % {"code": form.save()})
        return redirect("terms:departments")
    if deletion.is_valid():
        delete_department(department, deletion.cleaned_data["successor"], user_of(request))
        messages.success(request, _("The department “%(name)s” was deleted.") % {"name": department})
        return redirect("terms:departments")
    rows = [
        (term, [(f"terms:{KINDS[kind].key}", counts[kind]) for kind in _LISTED])
        for term, counts in holdings(department).items()
    ]
    context = {"department": department, "form": form, "deletion": deletion, "rows": rows}
    return render(request, "terms/department.html", context)
