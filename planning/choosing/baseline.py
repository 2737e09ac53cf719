"""The timetable that a planner already has, called “your timetable” on pages, and how much better a run's are."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from django.http import HttpRequest
from django.utils.translation import gettext as _

from optimizer import Problem, Session, Settings, score
from optimizer.fronts import TOLERANCE, non_dominated
from optimizer.improving import counting_from
from optimizer.scoring import Case, Score
from optimizer.timetable import Sessions
from planning.choosing.comparables import Comparable, find_comparable
from planning.choosing.suggestion import most_balanced
from planning.choosing.trade_offs import gains_and_losses
from planning.runs.costs import Cost
from planning.runs.keeping_clear import usually_keeps_clear
from planning.runs.models import Point, Run, Timetable
from planning.runs.results import Front, costs_of
from planning.runs.starting import USUAL_BASELINES, start_run
from planning.terms.models import Term
from planning.terms.remap import followed_periods, renamed_since
from planning.terms.wording import RULES
from timetable_site.accounts.models import User

NONE = "none"


def _chosen(request: HttpRequest, term: Term) -> Comparable | None:
    """Return the timetable that `?baseline=` names, or else the one that this browser last named, or the usual one."""
    name = f"baseline-{term.pk}"
    if "baseline" in request.GET:
        request.session[name] = request.GET["baseline"][:20]
    key = request.session.get(name, "")
    if key == NONE:
        return None
    if not key.startswith(("t", "b")) and (chosen := find_comparable(term, key)):
        return chosen
    return next((find_comparable(term, usual) for find in USUAL_BASELINES if (usual := find(term))), None)


@dataclass(frozen=True)
class Improvement:
    """One of a run's timetables, set against the baseline."""

    front: Front
    timetable: Timetable
    moved: int
    """The sessions that start in another period."""
    other_rooms: int
    """The sessions that keep their period and get another room."""
    lecturers: float
    students: float
    gains: list[Cost]
    losses: list[Cost]


class Baseline:
    """A draft or a published version, judged by a run's data and weights. It may break rules."""

    def __init__(self, run: Run, own: Comparable) -> None:
        self.run, self.own, self.problem = run, own, run.problem

    @cached_property
    def sessions(self) -> Sessions:
        """Its sessions in the run's codes. One that has a period and no room still costs what its period costs."""
        term, problem = self.run.term, self.problem
        renamed = renamed_since(term, self.run.term_revision)
        courses, rooms = ({new: old for old, new in renamed[kind].items()} for kind in ("course", "room"))
        periods = followed_periods(_days_and_starts(self.own.problem), _days_and_starts(problem))
        left, sessions = Counter({course.id: course.sessions for course in problem.courses}), []
        for session in (*self.own.sessions, *self.own.waiting):
            course, room = courses.get(session.course, session.course), rooms.get(session.room or "", session.room)
            if left[course] and session.period in periods:
                left[course] -= 1
                has_room = room in problem.room and not problem.course[course].no_room
                sessions.append(Session(course, periods[session.period], room if has_room else None))
        return tuple(sessions)

    @cached_property
    def score(self) -> Score:
        return score(self.problem, self.sessions)

    @property
    def unplaced(self) -> int:
        return sum(course.sessions for course in self.problem.courses) - len(self.sessions)

    @property
    def roomless(self) -> int:
        return sum(not session.room and not self.problem.course[session.course].no_room for session in self.sessions)

    @cached_property
    def violations(self) -> list[Case]:
        """The broken rules, apart from the sessions that are `unplaced` or `roomless`."""
        placed = Counter(session.course for session in self.sessions)
        lacking = {course.id for course in self.problem.courses if placed[course.id] < course.sessions}
        return [
            case
            for case in self.score.violations
            if not (case.name == "room_suitable" and not case.rooms)
            and not (case.name == "session_count" and case.courses[0] in lacking)
        ]

    @property
    def faults(self) -> list[tuple[str, int]]:
        """What every timetable of the run mends, by kind."""
        kinds = Counter(str(RULES[case.name].label) for case in self.violations).most_common()
        kinds += [(_("Sessions without a room"), self.roomless), (_("Sessions without a period"), self.unplaced)]
        return [(label, count) for label, count in kinds if count]

    @property
    def is_last_years(self) -> bool:
        """Whether the run's limits on changes count from this timetable."""
        counted = all(self.problem.course[session.course].previous for session in self.sessions)
        return self.problem.has_previous and counted and not self.score.perturbations

    def improvements(self, fronts: Sequence[Front]) -> list[Improvement]:
        """Return a timetable for each limit: the most balanced, if possible of those in which neither group loses."""
        found = []
        for front in fronts:
            points = non_dominated(front.points, costs_of)
            points = [point for point in points if self._is_no_worse(point)] or points
            found.append(self.against(front, points[most_balanced([costs_of(point) for point in points])].timetable))
        return found

    def against(self, front: Front, timetable: Timetable) -> Improvement:
        before, after = (Counter(session[:2] for session in own) for own in (self.sessions, timetable.sessions))
        staying = (before & after).total()
        unchanged = (Counter(self.sessions) & Counter(timetable.sessions)).total()
        changes = {name: timetable.criteria.get(name, 0) - self.score.criteria[name] for name in self.problem.weight}
        return Improvement(
            front,
            timetable,
            len(self.sessions) - staying,
            staying - unchanged,
            timetable.lecturers - self.score.lecturers,
            timetable.students - self.score.students,
            *gains_and_losses(self.problem, changes),
        )

    def _is_no_worse(self, point: Point) -> bool:
        lecturers, students = costs_of(point)
        return lecturers <= self.score.lecturers + TOLERANCE and students <= self.score.students + TOLERANCE


def baseline_for(request: HttpRequest, run: Run) -> Baseline | None:
    own = _chosen(request, run.term)
    return Baseline(run, own) if own else None


def start_improving(term: Term, own: Comparable, seconds: float, user: User | None) -> Run:
    """Start a run of today's data whose changes count from this timetable, and not from last year's."""
    current = [session for session in (*own.sessions, *own.waiting) if session.period in own.problem.grid.number]
    return start_run(
        term,
        user,
        Settings(time=seconds, small_steps=True, keep_start=True),
        problem=counting_from(own.problem, current),
        starts=[current],
        label=_("Improving on %(name)s") % {"name": own.title},
        keep_clear=usually_keeps_clear(term),
    )


def _days_and_starts(problem: Problem) -> tuple[Sequence[str], list[str]]:
    return problem.days, [slot.start for slot in problem.slots]
