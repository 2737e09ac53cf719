"""The answers that wait for a planner, and the planner's decision."""

import hashlib
import json
from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from optimizer.problem import Course, Problem
from planning.terms.changes import same
from planning.terms.data import read_settings
from planning.terms.forms.periods import WeekGrid
from planning.terms.models import Term
from planning.terms.revising import lock
from planning.terms.rights import Rights
from planning.terms.saving import save_entries
from preferences.answer_warnings import warnings_about
from preferences.asked_limits import LIMIT_TYPES, store_limit
from preferences.merging import answers_in, of_current_lecturers, present_values, team_wish
from preferences.models import Answer
from preferences.planner_edits import SOURCE
from preferences.questions import Questionnaire
from preferences.wording import in_words, label_of, spans
from timetable_site.accounts.models import User


@dataclass
class Request:
    answer: Answer
    now: Any
    wanted: Any
    grid: WeekGrid
    contested: bool = False
    """Whether a co-lecturer asks for something else."""

    @property
    def key(self) -> str:
        """The request's name in the form.

        It changes with either value, so that a planner decides only on what they have seen.
        """
        return f"{self.answer.pk}-{hashlib.sha256(json.dumps([self.now, self.wanted]).encode()).hexdigest()[:12]}"

    @property
    def subject(self) -> tuple[str, str, str]:
        return self.answer.entry.KIND, self.answer.entry.code, self.answer.field

    @property
    def label(self) -> str:
        return label_of(self.answer.entry.KIND, self.answer.field)

    @property
    def now_in_words(self) -> str:
        return in_words(self.answer.field, self.now, self.grid)

    @property
    def wanted_in_words(self) -> str:
        return in_words(self.answer.field, self.wanted, self.grid)


def open_requests(term: Term) -> list[Request]:
    """List the requests that wait for a decision. One that the term has come to meet in another way is left out."""
    grid = WeekGrid.of(read_settings(term))
    waiting = answers_in(term).filter(state=Answer.State.WAITING)
    wishes = of_current_lecturers(Answer.objects.filter(field="preferred")).exclude(state=Answer.State.DECLINED)
    requests = []
    answers = [*waiting.filter(course=None), *of_current_lecturers(waiting).order_by("course", "field", "id")]
    for answer, now in present_values(term, answers).items():
        pooled = answer.field == "preferred"
        wanted = team_wish(list(wishes.filter(course=answer.course_id)), grid) if pooled else answer.value
        if not same(answer.field, wanted, now):
            requests.append(Request(answer, now, wanted, grid))
    versions = Counter(subject for subject, _value in {(r.subject, json.dumps(r.wanted)) for r in requests})
    for request in requests:
        request.contested = versions[request.subject] > 1
    return requests


def count_open_requests(term: Term) -> int:
    waiting = answers_in(term).filter(state=Answer.State.WAITING)
    return len(open_requests(term)) if waiting.exists() else 0


@transaction.atomic
def decide(term: Term, keys: Collection[str], user: User, *, accept: bool) -> int:
    """Accept or decline the requests, and return how many of them were still open as shown.

    Accepting a request declines those that contradict it. A request is for whoever may change the lecturer or the
    course that it is about, and raises NotYours for others.
    """
    lock(term)
    requests = open_requests(term)
    chosen = [request for request in requests if request.key in keys]
    rights = Rights(user, term)
    for request in chosen:
        rights.check_entry(request.answer.entry)
    if not accept:
        _mark(chosen, Answer.State.DECLINED)
        return len(chosen)
    granted = {request.subject: request.wanted for request in chosen}
    if any(request.wanted != granted[request.subject] for request in chosen):
        raise ValidationError(_("Two of the chosen requests contradict each other. Accept only one of them."))
    values: dict[tuple[str, str], dict[str, Any]] = {}
    for (kind, code, field), value in granted.items():
        if field in LIMIT_TYPES:
            store_limit(term, term.lecturers.get(code=code), field, value, user)
        else:
            values.setdefault((kind, code), {})[field] = value
    save_entries(term, values, user, source=SOURCE)
    settled = [request for request in requests if request.subject in granted]
    _mark([request for request in settled if request.wanted == granted[request.subject]], Answer.State.ACCEPTED)
    _mark([request for request in settled if request.wanted != granted[request.subject]], Answer.State.DECLINED)
    return len(chosen)


def _mark(requests: list[Request], state: Answer.State) -> None:
    Answer.objects.filter(pk__in=[request.answer.pk for request in requests]).update(state=state)


def objection(request: Request, problem: Problem) -> str:
    """Say why accepting the request would make the term impossible, if that is plain to see."""
    if request.answer.field in LIMIT_TYPES and request.wanted and request.wanted["must"]:
        asked = Questionnaire(request.answer.invitation)
        return warnings_about(asked, asked.standing).shortage
    if not request.answer.course:
        return ""
    field = request.answer.field
    course = problem.course[request.answer.course.code].model_copy(update={field: request.wanted})
    if field in ("seats", "features") and not any(problem.suits(course, room) for room in problem.rooms):
        return _("No room would suit the course.")
    if field == "fixed" and not problem.grid.numbers(course.fixed).issubset(problem.open_starts(course)):
        return _("The course cannot start then: the period is closed, too late in the day, or blocked by a lecturer.")
    return ""


def team_clashes(problem: Problem, grid: WeekGrid) -> Iterator[tuple[Course, str]]:
    """Yield each team-taught course whose preferred periods one of its lecturers has blocked, with the reason."""
    for course in problem.courses:
        if len(course.lecturers) < 2:
            continue
        for code in course.lecturers:
            lecturer = problem.lecturer[code]
            if blocked := set(course.preferred) & set(lecturer.unavailable):
                words = {"lecturer": lecturer.name or lecturer.id, "periods": spans(blocked, grid)}
                yield course, _("%(lecturer)s cannot teach in the preferred %(periods)s.") % words
