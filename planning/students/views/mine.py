"""A student's own timetable: choosing it, its page, its calendar and its PDF."""

from functools import partial
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.http import content_disposition_header, urlencode
from django.utils.text import slugify
from django.views.decorators.http import require_POST

from optimizer.records import Curriculum
from planning.publishing.audience import Reader
from planning.publishing.dated.week import dated_grid
from planning.publishing.dated_weeks import shown_week, usual_grid
from planning.publishing.editions import Edition, load_content
from planning.publishing.views.downloads import TYPES, dates_asked, feed_response
from planning.publishing.views.timetable import course_link, feed_links, next_version
from planning.runs.grids import name_of, title_of
from planning.students import memory
from planning.students.advice import advice_on, clashes_in_words
from planning.students.choice_form import ChoiceForm
from planning.students.choices import MOST_PICKS, Choice
from planning.students.offers import Offer
from planning.students.viewpoints import StudentViewpoint
from planning.students.views.guards import choice_or_404, for_students, public_or_404
from timetable_site.accounts.access import Access, allow
from timetable_site.searching import plain
from timetable_site.throttle import Throttle, client_address

# These files are never kept. The limit is high, because a whole campus may share one address.
OWN_FILES = Throttle("own-timetable", limit=2000, seconds=3600)


@allow(Access.PUBLIC)
@for_students
def enter(request: HttpRequest, reader: Reader) -> HttpResponse:
    """Open the timetable that this browser remembers, or else begin to choose one."""
    if choice := memory.remembered(request):
        return redirect("students:mine", reader.version.term.code, choice.token)
    return redirect("students:programmes", reader.version.term.code)


@allow(Access.PUBLIC)
@for_students
def programmes(request: HttpRequest, reader: Reader) -> HttpResponse:
    """List the programmes. With only one, there is nothing to ask."""
    links = _links(reader, [own for own in reader.problem.curricula if not own.part_of], None)
    if len(links) == 1:
        return redirect(links[0][1])
    return render(request, "students/programmes.html", {"term": reader.version.term, "reader": reader, "links": links})


@allow(Access.PUBLIC)
@for_students
def choose(request: HttpRequest, reader: Reader, token: str) -> HttpResponse:
    """Ask for the group if the curriculum has any, and else for the electives and tutorial sessions."""
    term, offer = reader.version.term, Offer(reader.semester.weekly(reader.version), choice_or_404(token))
    if not offer.group:
        return redirect("students:programmes", term.code)
    context: dict[str, Any] = {"term": term, "reader": reader, "group": title_of(reader.problem, offer.group)}
    if parts := [own for own in reader.problem.curricula if offer.group.id in own.part_of]:
        return render(request, "students/programmes.html", context | {"links": _links(reader, parts, offer.choice)})
    form = ChoiceForm(offer)
    if request.method == "POST":
        answered = form.answered(request.POST)
        if len(answered.choice.picks) > MOST_PICKS:
            context |= {"too_many": len(answered.choice.picks), "most": MOST_PICKS}
        elif "check" not in request.POST:
            response = redirect("students:mine", term.code, answered.choice.token)
            memory.remember(response, term, answered.choice)
            return response
        form = ChoiceForm(answered)
    context["has_others"] = len(reader.problem.curricula) > 1
    return render(request, "students/choose.html", context | {"form": form})


def _links(reader: Reader, curricula: list[Curriculum], choice: Choice | None) -> list[tuple[str, str]]:
    """Return the name of each curriculum, with the address at which the choosing goes on."""
    pks, code = reader.semester.weekly(reader.version).version.entry_ids["curriculum"], reader.version.term.code
    return [
        (
            name_of(own),
            reverse("students:choose", args=[code, Choice(pks[own.id], choice.picks if choice else {}).token]),
        )
        for own in sorted(curricula, key=lambda own: plain(name_of(own)))
    ]


@allow(Access.PUBLIC)
@for_students
def timetable(request: HttpRequest, reader: Reader, token: str) -> HttpResponse:
    """Opening an address changes nothing in the browser, so a friend's link does not replace one's own timetable."""
    term, choice = reader.version.term, choice_or_404(token)
    viewpoint = StudentViewpoint(reader.semester, choice, named=reader.sees_names)
    offer = viewpoint.offer(reader.version)
    week = shown_week(viewpoint, reader.version, request.GET.get("week"), link=course_link(reader))
    remembered = memory.remembered(request)
    context: dict[str, Any] = {
        "term": term,
        "reader": reader,
        "token": choice.token,
        "group": offer.group and title_of(reader.problem, offer.group),
        "advice": advice_on(offer, reader.semester),
        "clashes": clashes_in_words(offer),
        "week": week,
        "grid": week.grid,
        "today": term.today(),
        "next_version": next_version(term),
        "is_remembered": remembered and remembered.lasting_token == choice.lasting_token,
        "narrowed": urlencode({"mine": choice.token}),
    }
    if week.options and "curriculum" in term.publication.public_kinds:
        context |= feed_links(request, reverse("students:feed", args=[term.code, choice.lasting_token]))
    return render(request, "students/mine.html", context)


@allow(Access.PUBLIC)
@require_POST
@for_students
def set_remembered(request: HttpRequest, reader: Reader, token: str) -> HttpResponse:
    term, choice = reader.version.term, choice_or_404(token)
    response = redirect("students:mine", term.code, choice.token)
    if "forget" in request.POST:
        memory.forget(response, term)
    else:
        memory.remember(response, term, choice)
    return response


@allow(Access.PUBLIC)
def feed(request: HttpRequest, code: str, token: str) -> HttpResponse:
    publication, choice = public_or_404(code), choice_or_404(token)
    named = "lecturer" in publication.public_kinds
    viewpoint = partial(StudentViewpoint, choice=choice, named=named)
    return feed_response(request, publication.term, viewpoint, "student", choice.lasting_token, named, keep=False)


@allow(Access.PUBLIC)
@for_students
def pdf(request: HttpRequest, reader: Reader, token: str) -> HttpResponse:
    """Send the usual week, unless `week` is a date in the week that is wanted."""
    version, choice, dates = reader.version, choice_or_404(token), dates_asked(request, reader, "pdf")

    def respond() -> HttpResponse:
        # This is imported late, because loading the fonts would slow the start of every process.
        from planning.publishing.pdf.document import pdf_of

        OWN_FILES.hit(client_address(request))
        load_content(version)
        viewpoint = StudentViewpoint(reader.semester, choice, named=reader.sees_names)
        grid = dated_grid(viewpoint, dates[0]) if dates else usual_grid(viewpoint, version)
        name = f"{version.term.code}-{slugify(viewpoint.title)}-{dates[0] if dates else f'v{version.number}'}.pdf"
        content = pdf_of(version, [grid], f"{viewpoint.title} · {version.term}")
        headers = {"Content-Disposition": content_disposition_header(True, name)}
        return HttpResponse(content, content_type=TYPES["pdf"], headers=headers)

    return Edition(version, "student pdf", choice.lasting_token, dates, reader.sees_names).answer(request, respond)
