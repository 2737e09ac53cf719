"""Comparing timetables, who is worst off in one, and the cases behind each count."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _

from planning.choosing.comparing import differences, lines
from planning.choosing.fairness import KINDS, burdens, shifts
from planning.choosing.listing import Question, rows
from planning.choosing.subjects import Subject, find_subject, offered
from planning.runs.grids import name_of, owners
from planning.terms.models import Term
from planning.terms.wording import CRITERIA
from timetable_site.accounts.access import Access, allow

MOST_COMPARED = 6


def _get(code: str, key: str) -> tuple[Term, Subject]:
    term = get_object_or_404(Term, code=code)
    if not (subject := find_subject(term, key)):
        raise Http404
    return term, subject


@allow(Access.PLANNER)
def compare(request: HttpRequest, code: str) -> HttpResponse:
    term = get_object_or_404(Term, code=code)
    keys = list(dict.fromkeys(filter(None, request.GET.getlist("of"))))
    if len(keys) > MOST_COMPARED:
        messages.info(request, _("At most %(count)s timetables fit side by side.") % {"count": MOST_COMPARED})
    subjects = [subject for key in keys[:MOST_COMPARED] if (subject := find_subject(term, key))]
    if len(subjects) < len(keys[:MOST_COMPARED]):
        messages.info(request, _("A timetable that you asked for no longer exists, and has been left out."))
    keys, others = [subject.key for subject in subjects], subjects[1:]
    context = {
        "term": term,
        "subjects": subjects,
        "columns": [(subject, [key for key in keys if key != subject.key]) for subject in subjects],
        "offered": [option for option in offered(term) if option[1] not in keys] if len(keys) < MOST_COMPARED else [],
        "lines": lines(subjects) if subjects else [],
        "other_data": any(other.problem.model_dump() != subjects[0].problem.model_dump() for other in others),
        "shifts": [(other, [shifts(subjects[0], other, kind) for kind in KINDS]) for other in others],
        "differences": (found := differences([(s.problem, s.sessions) for s in subjects]) if others else []),
        "room_only": sum(difference.room_only for difference in found),
    }
    return render(request, "choosing/compare.html", context)


@allow(Access.PLANNER)
def fairness(request: HttpRequest, code: str, key: str) -> HttpResponse:
    term, subject = _get(code, key)
    kinds = [kind for kind in KINDS if owners(subject.problem, kind)] or KINDS
    kind = request.GET["by"] if request.GET.get("by") in kinds else kinds[0]
    measure = "per_period" if request.GET.get("sort") == "per_period" else "total"
    borne = burdens(subject, kind)
    worst_tenth, whole = borne[: -(-len(borne) // 10)], sum(burden.total for burden in borne)
    ranked = sorted((burden for burden in borne if burden.costs), key=lambda burden: -getattr(burden, measure))
    context = {
        "term": term,
        "subject": subject,
        "kinds": kinds,
        "kind": kind,
        "measure": measure,
        "everyone": len(borne),
        "content": len(borne) - len(ranked),
        "mean": whole / len(borne) if borne else 0,
        "worst": borne[0].total if borne else 0,
        "share": 100 * sum(burden.total for burden in worst_tenth) / whole if whole else 0,
        "worst_tenth": len(worst_tenth),
        "page_obj": Paginator(ranked, 20).get_page(request.GET.get("page")),
    }
    return render(request, "choosing/fairness.html", context)


@allow(Access.PLANNER)
def cases(request: HttpRequest, code: str, key: str) -> HttpResponse:
    term, subject = _get(code, key)
    question = Question(*(request.GET.get(name, "") for name in ("criterion", "by", "of")))
    if question.criterion not in ("", "changes", *CRITERIA) or question.kind not in ("", *KINDS):
        raise Http404
    against = request.GET.get("against", key)
    other = find_subject(term, against) if against != key else None
    named = (
        [name_of(o) for o in owners(subject.problem, question.kind) if o.id == question.code] if question.kind else []
    )
    found = rows(question, subject, other)
    own = [row for row in found if row.state != "gone"]
    words = CRITERIA.get(question.criterion)
    context = {
        "term": term,
        "subject": subject,
        "other": other,
        "question": question,
        "words": words,
        "owner": named[0] if named else question.code,
        "count": words and words.count(sum(row.case.amount for row in own)),
        "cost": sum(row.cost for row in own),
        "page_obj": Paginator(found, 100).get_page(request.GET.get("page")),
    }
    return render(request, "choosing/cases.html", context)
