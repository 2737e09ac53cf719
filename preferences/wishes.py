"""Which of the lecturers' wishes a timetable meets."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from django.utils.translation import gettext as _

from optimizer import Problem, Session
from optimizer.problem import Course, Lecturer
from optimizer.scoring import score
from planning.publishing.models import Version
from planning.runs.models import Timetable
from planning.terms.labels import field_label
from planning.terms.shown_days import shown_periods
from planning.terms.wording import CRITERIA
from preferences.questions import OWN_FIELDS, Questionnaire, name_of
from preferences.wording import choices_of

_CRITERIA_OF = {
    "within_day": ("back_to_back_teaching", "teaching_gap"),
    "across_week": ("adjacent_teaching_days", "one_day_gap", "two_day_gap", "three_day_gap"),
    "teaching_days": ("teaching_day_count",),
}
_RULE_OF = {"unavailable": "lecturer_unavailable", "max_per_day": "daily_limit"}


class Wish(NamedTuple):
    text: str
    met: bool
    detail: str = ""


class WishReport:
    def __init__(self, problem: Problem, sessions: Sequence[Session]) -> None:
        self.problem = problem
        self.starts: dict[str, list[str]] = defaultdict(list)
        for session in sorted(sessions, key=lambda session: problem.grid.number[session.period]):
            self.starts[session.course].append(session.period)
        scored = score(problem, sessions)
        self.counts: dict[tuple[str | None, str], float] = defaultdict(float)
        for case in (*scored.cases, *scored.violations):
            self.counts[case.lecturer, case.name] += case.amount

    def of_everybody(self) -> list[tuple[Lecturer, list[Wish]]]:
        return [(lecturer, wishes) for lecturer in self.problem.lecturers if (wishes := self.of(lecturer.id))]

    def of(self, code: str) -> list[Wish]:
        if not (courses := self.problem.taught_by.get(code)):
            return []
        wishes = list(self._of_week(self.problem.lecturer[code]))
        for course in courses:
            wishes += self._of_course(course)
        return wishes

    def _of_week(self, lecturer: Lecturer) -> Iterator[Wish]:
        if lecturer.unavailable:
            yield Wish(_("No teaching in blocked periods"), not self.counts[lecturer.id, _RULE_OF["unavailable"]])
        for field in ("max_per_day", *_CRITERIA_OF):
            if (value := getattr(lecturer, field)) is None:
                continue
            words = dict(choices_of(field))[value] if isinstance(value, str) else value
            names = _CRITERIA_OF.get(field) or (_RULE_OF[field],)
            missed = {name: count for name in names if (count := self.counts[lecturer.id, name])}
            detail = ", ".join(CRITERIA[name].count(count) for name, count in missed.items() if name in CRITERIA)
            yield Wish(f"{field_label('lecturer', field)}: {words}", not missed, detail)

    def _of_course(self, course: Course) -> Iterator[Wish]:
        grid, starts, name = self.problem.grid, self.starts[course.id], {"course": course.name or course.id}
        taught = {grid.labels[grid.number[start] + i] for start in starts for i in range(course.length)}
        when = _("Scheduled for %(periods)s") % {"periods": shown_periods(starts, self.problem)}
        if course.preferred:
            yield Wish(_("%(course)s in preferred periods") % name, taught.issubset(course.preferred), when)
        if course.fixed:
            yield Wish(_("%(course)s in its fixed period") % name, set(course.fixed).issubset(starts), when)
        if course.previous:
            yield Wish(_("%(course)s at last year’s time") % name, set(starts).issubset(course.previous), when)


def wishes_in(timetable: Timetable) -> list[tuple[Lecturer, list[Wish]]]:
    """In a run that sets out from the planner's own timetable, no lecturer has asked to keep its times."""
    problem = timetable.run.problem
    if timetable.run.settings.small_steps:
        problem = problem.changed(courses=tuple(own.model_copy(update={"previous": ()}) for own in problem.courses))
    return WishReport(problem, timetable.sessions).of_everybody()


def published_wishes(asked: Questionnaire, version: Version) -> list[Wish]:
    """Report which of a lecturer's wishes a published version meets.

    A version holds no wishes, so the lecturer's present ones are put into their part of it.
    """
    shown, ids = version.problem, version.entry_ids
    code = next((code for code, pk in ids["lecturer"].items() if pk == asked.lecturer.pk), None)
    if code is None:
        return []

    def on_grid(periods: Sequence[str]) -> tuple[str, ...]:
        return tuple(period for period in periods if period in shown.grid.number)

    own = {field: getattr(asked.own, field) for field in OWN_FIELDS}
    # An answer that has only just been submitted is not in the lecturer's record yet.
    own |= {
        name: a.value for name, a in asked.answers.items() if name in own and a in asked.new_answers and not a.reason
    }
    own["unavailable"] = on_grid(own["unavailable"])
    courses = {}
    for course in shown.taught_by[code]:
        pk = ids["course"][course.id]
        wished: dict[str, tuple[str, ...]] = {"lecturers": (code,)}
        if record := asked.courses.get(pk):
            wished["preferred"] = on_grid(asked.standing[name_of("preferred", pk)])
            wished["fixed"] = on_grid(record.fixed)
            wished["previous"] = on_grid(record.previous if record.continuity else ())
        courses[course.id] = course.model_copy(update=wished)
    part = shown.changed(
        lecturers=(shown.lecturer[code].model_copy(update=own),), courses=tuple(courses.values()), curricula=()
    )
    return WishReport(part, [session for session in version.sessions if session.course in courses]).of(code)
