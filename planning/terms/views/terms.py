"""The list of terms, and a term's overview, making and deletion."""

from typing import Any

from django.conf import settings
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Count, OuterRef, Subquery
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from planning.terms.deleting import lost_elsewhere
from planning.terms.forms.term import NewTermForm
from planning.terms.models import Change, Course, Term
from planning.terms.readiness import checkup_of, counts_of, lacks_rooms, steps_of
from planning.terms.saving import add_entry, create_term
from planning.terms.starting import break_rule, starting_values
from planning.terms.views.base import TermPage
from planning.terms.weeks import stated_count, teaching_weeks, working_days
from timetable_site.accounts.access import Access, allow, user_of, whole_term_only


@allow(Access.PLANNER)
def term_list(request: HttpRequest) -> HttpResponse:
    courses = Course.objects.filter(term=OuterRef("pk")).order_by().values("term").annotate(n=Count("pk"))
    changes = Change.objects.filter(term=OuterRef("pk")).order_by("-revision")
    terms = Term.objects.annotate(size=Subquery(courses.values("n")), changed_at=Subquery(changes.values("at")[:1]))
    return render(request, "terms/term_list.html", {"terms": terms})


@allow(Access.PLANNER)
@whole_term_only
def new_term(request: HttpRequest) -> HttpResponse:
    latest = Term.objects.values_list("time_zone", flat=True).first()
    data = request.POST if request.method == "POST" else None
    form = NewTermForm(Term(), data, record={"time_zone": latest or settings.TIME_ZONE})
    try:
        if form.is_valid():
            values = form.values() | starting_values(working_days())
            with transaction.atomic():
                term = create_term(values.pop("code"), values, user_of(request))
                add_entry(term, "rule", break_rule(), user_of(request))
            return redirect(term)
    except ValidationError as error:
        form.refuse(error)
    return render(request, "terms/new_term.html", {"form": form})


class Overview(TermPage):
    template_name = "terms/overview.html"

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        term, counts = self.term, counts_of(self.term)
        steps = steps_of(term, counts)
        has_basics = counts["courses"] and not lacks_rooms(term, counts)
        fortnightly = term.courses.filter(weeks__isnull=False).exists()
        return super().get_context_data(
            counts=counts,
            steps=steps,
            next_step=None if has_basics else next(s for s in steps if not s.done),
            checkup=checkup_of(term) if counts["courses"] else None,
            unconfirmed=term.lecturers.filter(unconfirmed=True).count(),
            has_previous=term.courses.filter(periods__role="previous").exists(),
            fortnightly=fortnightly,
            weeks=teaching_weeks(term),
            stated_weeks=stated_count(term),
            **context,
        )


@allow(Access.ADMIN)
class DeleteTerm(TermPage):
    template_name = "terms/delete_term.html"

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if request.POST.get("code", "").strip() != self.term.code:
            return self.page(mistyped=True)
        self.term.delete()
        messages.success(request, _("The term “%(term)s” was deleted.") % {"term": self.term})
        return redirect("terms:list")

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        return super().get_context_data(counts=counts_of(self.term), lost=lost_elsewhere([self.term]), **context)
