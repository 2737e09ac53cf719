"""The pages on which admins manage people."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from timetable_site.accounts.access import Access, allow, user_of
from timetable_site.accounts.forms import InvitationForm, PersonForm
from timetable_site.accounts.models import Role, User
from timetable_site.accounts.oidc_accounts import unlink
from timetable_site.accounts.password_links import password_link, send_password_link
from timetable_site.mail.outbox import has_mail_server
from timetable_site.searching import searching


@allow(Access.ADMIN)
def people(request: HttpRequest) -> HttpResponse:
    query, role = request.GET.get("q", "").strip(), request.GET.get("role", "")
    found = User.objects.filter(*searching(query, ("name", "email")))
    if role in Role.values:
        found = found.filter(role=role)
    page = Paginator(found.prefetch_related("terms", "departments"), 50).get_page(request.GET.get("page"))
    context = {"page_obj": page, "query": query, "role": role, "roles": Role.choices}
    return render(request, "accounts/people.html", context)


@allow(Access.ADMIN)
def invite(request: HttpRequest) -> HttpResponse:
    form = InvitationForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        return offer_link(request, form.save())
    return render(request, "accounts/invite.html", {"form": form})


@allow(Access.ADMIN)
@never_cache
def person(request: HttpRequest, pk: int) -> HttpResponse:
    user = get_object_or_404(User, pk=pk)
    form = PersonForm(request.POST if request.method == "POST" else None, instance=user, editor=user_of(request))
    if form.is_valid():
        if "email" in form.changed_data:
            user.address_changes += 1
            unlink(user)
        form.save()
        messages.success(request, _("%(name)s has been saved.") % {"name": user})
        return redirect("accounts:people")
    user = User.objects.get(pk=pk)  # a refused form has written its values into the first copy
    link = password_link(user) if request.session.pop("show_link_of", None) == pk else ""
    context = {"form": form, "person": user, "link": link, "has_mail_server": has_mail_server()}
    return render(request, "accounts/person.html", context)


@allow(Access.ADMIN)
@require_POST
def new_link(request: HttpRequest, pk: int) -> HttpResponse:
    return offer_link(request, get_object_or_404(User, pk=pk, is_active=True))


@allow(Access.ADMIN)
@require_POST
def unlink_sign_on(request: HttpRequest, pk: int) -> HttpResponse:
    unlink(get_object_or_404(User, pk=pk))
    messages.success(request, _("The account is no longer linked to single sign-on."))
    return redirect("accounts:person", pk)


def offer_link(request: HttpRequest, user: User) -> HttpResponse:
    send_password_link(user)
    request.session["show_link_of"] = user.pk
    return redirect("accounts:person", user.pk)
