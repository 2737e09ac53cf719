"""What a run proposes to change in the timetable from which it started, in a planner's words."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import zip_longest

from django.urls import reverse
from django.utils.translation import gettext as _

from optimizer import Session
from optimizer.fronts import TOLERANCE, non_dominated
from optimizer.improving.one_week import Subject
from optimizer.rating import is_placed
from planning.choosing.comparables import Comparable
from planning.choosing.fairness import KINDS, Shift, shifts
from planning.choosing.names import course_name, place_name
from planning.choosing.suggestion import most_balanced
from planning.choosing.trade_offs import gains_and_losses
from planning.runs.costs import Cost
from planning.runs.grids import name_of, title_of
from planning.runs.models import Run, Timetable
from planning.terms.shown_days import shown_period

PROPOSING = (Run.Kind.AROUND_PINS, Run.Kind.ONE_WEEK, Run.Kind.REPAIR)


def proposal_url(run: Run) -> str:
    return reverse("editing:proposal", args=[run.term.code, run.number])


def start_of(run: Run) -> Comparable:
    """Return the timetable from which a run of one of the `PROPOSING` kinds started."""
    problem, everything = run.problem, [Session(*row) for row in run.snapshot.starts_data[0]]
    placed = tuple(session for session in everything if is_placed(problem, session))
    waiting = tuple(session for session in everything if not is_placed(problem, session))
    return Comparable(f"b{run.number}", _("Before"), str(run), proposal_url(run), problem, placed, waiting)


def subject_of(run: Run) -> Subject | None:
    return Subject.at(run.problem, *run.settings.week_of) if run.settings.week_of else None


def subject_name(subject: Subject) -> str:
    problem = subject.problem
    if subject.kind == "lecturer":
        return name_of(problem.lecturer[subject.code])
    return title_of(problem, problem.curriculum[subject.code])


def options_of(run: Run, before: Comparable) -> list[tuple[str, Timetable]]:
    """Return up to three of the run's timetables with their titles, the suggested one first."""
    found = list(run.timetables.filter(superseded_at=None).defer("sessions_data").order_by("perturbations", "pk"))
    if not found:
        return []
    if run.kind == Run.Kind.ONE_WEEK:
        found.sort(key=lambda timetable: timetable.lecturers + timetable.students)
        titled = [(_("Least cost to others"), found[0]), (_("Most gain"), found[-1])]
        return [titled[0], *((_("In between"), one) for one in found[1:-1]), titled[1]][: len(found)]
    front, now = non_dominated(found, lambda one: (one.lecturers, one.students)), before.score
    fair = [t for t in front if max(t.lecturers - now.lecturers, t.students - now.students) <= TOLERANCE] or front
    suggested = fair[most_balanced([(one.lecturers, one.students) for one in fair])]
    ends = ((_("Best for lecturers"), front[0]), (_("Best for students"), front[-1]))
    return [(_("Suggested"), suggested), *(end for end in ends if end[1] != suggested)]


@dataclass(frozen=True)
class Change:
    course: str
    old: tuple[str, str]
    new: tuple[str, str]
    """Each place is a period and a room as they are shown. A session that was waiting has no old period."""
    gains: list[Cost]
    """What its course was involved in before, and is no longer."""
    mends: bool

    @property
    def moves(self) -> bool:
        return self.old[0] != self.new[0]


class Proposal:
    def __init__(self, run: Run, before: Comparable, timetable: Timetable) -> None:
        self.run, self.problem, self.before, self.timetable = run, run.problem, before, timetable
        self.after = Comparable(
            f"t{timetable.pk}", _("After"), "", timetable.get_absolute_url(), run.problem, timetable.sessions
        )
        old, new = before.score, self.after.score
        self.lecturers, self.students = new.lecturers - old.lecturers, new.students - old.students
        counts = {name: new.criteria[name] - old.criteria[name] for name in self.problem.weight}
        self.gains, self.losses = gains_and_losses(self.problem, counts)

    @cached_property
    def changes(self) -> list[Change]:
        """The moves to another period come first, and then the changes of room alone."""
        counts: dict[str, dict[str, float]] = defaultdict(lambda: defaultdict(float))
        for sign, comparable in ((-1, self.before), (1, self.after)):
            for case in comparable.score.cases:
                for code in case.courses:
                    counts[code][case.name] += sign * case.amount
        broken = {code for case in self.before.score.violations for code in case.courses}
        found = [
            Change(
                course_name(self.problem, new.course),
                self._place(old) if old else ("", ""),
                self._place(new),
                gains_and_losses(self.problem, counts[new.course])[0],
                new.course in broken,
            )
            for old, new in self._pairs()
        ]
        return sorted(found, key=lambda change: (not change.moves, change.course))

    @property
    def moved(self) -> int:
        return sum(change.moves for change in self.changes)

    @property
    def other_rooms(self) -> int:
        return len(self.changes) - self.moved

    @cached_property
    def _shifts(self) -> list[Shift]:
        both = (shifts(self.before, self.after, kind) for kind in KINDS)
        return sorted((shift for own in both for shift in own.winners + own.losers), key=lambda s: -abs(s.change))

    @cached_property
    def own(self) -> Shift | None:
        """What changes for the lecturer or group whose week was to be improved."""
        subject = subject_of(self.run)
        key = subject and (subject.kind, subject.code)
        return next((shift for shift in self._shifts if (shift.burden.kind, shift.burden.code) == key), None)

    @property
    def winners(self) -> list[Shift]:
        return [shift for shift in self._shifts if shift.change < 0 and shift is not self.own]

    @property
    def losers(self) -> list[Shift]:
        return [shift for shift in self._shifts if shift.change > 0]

    def _pairs(self) -> Iterator[tuple[Session | None, Session]]:
        """Match each new session with one that its course has given up, if possible in the same period."""
        old, new = Counter((*self.before.sessions, *self.before.waiting)), Counter(self.after.sessions)
        gone, come = defaultdict(list), defaultdict(list)
        for sessions, by_course in ((old - new, gone), (new - old, come)):
            for session in sorted(sessions.elements(), key=lambda s: self.problem.grid.number.get(s.period, -1)):
                by_course[session.course].append(session)
        for code, sessions in come.items():
            moving = []
            for session in sessions:
                if same := next((one for one in gone[code] if one.period == session.period), None):
                    gone[code].remove(same)
                    yield same, session
                else:
                    moving.append(session)
            yield from zip_longest(gone[code][: len(moving)], moving)

    def _place(self, session: Session) -> tuple[str, str]:
        return shown_period(session.period, self.problem), place_name(self.problem, session)
