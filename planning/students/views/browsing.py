"""A term's start page with its search, a course's dates, and the recent changes."""

import re
from functools import partial
from typing import Any

from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.http import urlencode

from planning.publishing.audience import Reader, nearest_first, terms_open_to
from planning.publishing.views.downloads import feed_response
from planning.publishing.views.timetable import feed_links, for_readers, refusal
from planning.runs.grids import OWNER_KINDS, name_of, title_of
from planning.students import memory
from planning.students.changes import Scope, change_of, on_single_dates, through_versions, whole_term
from planning.students.choice_form import times_in_words
from planning.students.finding import find
from planning.students.viewpoints import CourseViewpoint, StudentViewpoint
from planning.students.views.guards import choice_or_404, for_students, public_or_404
from timetable_site.accounts.access import Access, allow
from timetable_site.searching import plain

PAGE_LENGTH = 50


@allow(Access.PUBLIC)
@for_readers
def start(request: HttpRequest, reader: Reader) -> HttpResponse:
    term, query = reader.version.term, request.GET.get("q", "").strip()
    context: dict[str, Any] = {"term": term, "reader": reader, "query": query, "sections": find(reader, query)}
    if not query:
        curricula = (entry.owner for entry in reader.entries("curriculum").values())
        programmes = [own for own in curricula if not getattr(own, "part_of", ())]
        context["programmes"] = sorted(programmes, key=lambda own: plain(name_of(own)))
        context["remembered"] = memory.remembered(request)
        context["other_terms"] = nearest_first(terms_open_to(request.user).exclude(pk=term.pk))
    return render(request, "students/start.html", context)


@allow(Access.PUBLIC)
@for_students
def course(request: HttpRequest, reader: Reader, pk: int) -> HttpResponse:
    term, viewpoint = reader.version.term, CourseViewpoint(reader.semester, pk, named=reader.sees_names)
    if not viewpoint.title:
        raise Http404
    meetings = reader.semester.meetings(only=viewpoint.includes)
    coming = [meeting for meeting in meetings if meeting.date >= term.today()]
    shows_all = "all" in request.GET or not coming
    page = Paginator(meetings if shows_all else coming, PAGE_LENGTH).get_page(request.GET.get("page"))
    sessions, problem = viewpoint.sessions_in(reader.version), reader.problem
    code = sessions[0].course.id if sessions else ""
    listing = [own for own in problem.curricula if code in own.mandatory or code in own.elective]
    context: dict[str, Any] = {
        "term": term,
        "reader": reader,
        "viewpoint": viewpoint,
        "code": code,
        "sessions": [(own, times_in_words([own], problem.days)[0]) for own in sessions],
        "lecturers": [problem.lecturer[who] for who in sessions[0].course.lecturers] if sessions else [],
        "curricula": [(own.id, title_of(problem, own)) for own in listing],
        "page_obj": page,
        "dates": [(meeting.date, viewpoint.block(meeting)) for meeting in page],
        "hides_past": not shows_all and len(coming) < len(meetings),
        "narrowed": urlencode({"course": pk}),
    }
    if meetings and "curriculum" in term.publication.public_kinds:
        context |= feed_links(request, reverse("students:course_feed", args=[term.code, pk]))
    return render(request, "students/course.html", context)


@allow(Access.PUBLIC)
def course_feed(request: HttpRequest, code: str, pk: int) -> HttpResponse:
    publication = public_or_404(code)
    named = "lecturer" in publication.public_kinds
    viewpoint = partial(CourseViewpoint, pk=pk, named=named)
    return feed_response(request, publication.term, viewpoint, "course", pk, named, keep=False)


@allow(Access.PUBLIC)
@for_readers
def changes(request: HttpRequest, reader: Reader) -> HttpResponse:
    """List the term's changes, or those of the timetable that `by` and `of`, `mine` or `course` name."""
    if request.GET.keys() & {"mine", "course"} and "curriculum" not in reader.kinds:
        return refusal(request)
    scope, title, address = _narrowed(request, reader) or (whole_term(reader), "", "")
    page = Paginator(on_single_dates(reader, scope), PAGE_LENGTH).get_page(request.GET.get("page"))
    context = {"term": reader.version.term, "reader": reader, "subject": title, "subject_url": address}
    context |= {"page_obj": page, "changes": [change_of(news, scope) for news in page]}
    context["versions"] = through_versions(reader, scope) if page.number == 1 else []
    return render(request, "students/changes.html", context)


def _narrowed(request: HttpRequest, reader: Reader) -> tuple[Scope, str, str] | None:
    """Return the scope, name and address of the timetable that is asked for, if any is."""
    query, code, named = request.GET, reader.version.term.code, reader.sees_names
    if "mine" in query:
        student = StudentViewpoint(reader.semester, choice_or_404(query.get("mine", "")), named=named)
        address = reverse("students:mine", args=[code, student.choice.token])
        return Scope(student.includes, student.is_concerned, named), student.title, address
    if "course" in query:
        pk = query.get("course", "")
        own = CourseViewpoint(reader.semester, int(pk) if re.fullmatch("[0-9]{1,18}", pk) else 0, named=named)
        if not own.title:
            raise Http404
        return Scope(own.includes, own.includes, named), own.title, reverse("students:course", args=[code, own.pk])
    if "of" not in query:
        return None
    kind = query.get("by", "")
    if not (entry := reader.entries(kind).get(query.get("of", "")) if kind in OWNER_KINDS else None):
        raise Http404
    viewpoint = reader.viewpoint(kind, entry.owner)
    address = reverse("publishing:timetable", args=[code], query={"by": kind, "of": entry.owner.id})
    return Scope(viewpoint.includes, viewpoint.includes, viewpoint.named), viewpoint.title, address
