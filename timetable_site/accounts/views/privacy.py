"""The pages for exporting and erasing personal data."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from timetable_site.accounts import privacy
from timetable_site.accounts.access import Access, allow, user_of
from timetable_site.accounts.models import User
from timetable_site.accounts.privacy import Person
from timetable_site.searching import search_words


@allow(Access.ADMIN)
def search(request: HttpRequest) -> HttpResponse:
    query = request.GET.get("q", "").strip()
    names = dict(User.objects.values_list("email", "name"))
    found = [person for person in privacy.everyone().values() if _matches(person, names.get(person.email, ""), query)]
    page = Paginator(sorted(found, key=lambda person: str(person).casefold()), 50).get_page(request.GET.get("page"))
    return render(request, "accounts/personal_data.html", {"page_obj": page, "query": query})


def _matches(person: Person, account_name: str, query: str) -> bool:
    text = " ".join(
        [person.email, account_name, *(f"{entry.code} {entry.name}" for entry in person.entries)]
    ).casefold()
    return all(word.casefold() in text for word in search_words(query))


@allow(Access.ADMIN)
def export(request: HttpRequest) -> HttpResponse:
    return download(chosen(request))


@allow(Access.SIGNED_IN)
def export_own(request: HttpRequest) -> HttpResponse:
    return download(privacy.everyone()[user_of(request).email])


@allow(Access.ADMIN)
def erase(request: HttpRequest) -> HttpResponse:
    person = chosen(request)
    is_oneself = person.email == user_of(request).email
    if request.method == "POST" and not is_oneself:
        privacy.erase(person)
        messages.success(request, _("The personal data has been erased."))
        return redirect("accounts:personal_data")
    return render(request, "accounts/erase.html", {"person": person, "is_oneself": is_oneself})


def chosen(request: HttpRequest) -> Person:
    if person := privacy.everyone().get(request.GET.get("person", "")):
        return person
    raise Http404


def download(person: Person) -> HttpResponse:
    headers = {"Content-Disposition": 'attachment; filename="personal-data.json"', "Cache-Control": "no-store"}
    return JsonResponse(privacy.export(person), json_dumps_params={"indent": 2, "ensure_ascii": False}, headers=headers)
