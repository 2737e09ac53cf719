"""What a run proposes to change in the timetable from which it started, in a planner's words."""

from dataclasses import dataclass, replace
from functools import cached_property

from django.urls import reverse
from django.utils.translation import gettext as _

from optimizer import Session
from optimizer.fronts import TOLERANCE, non_dominated
from optimizer.improving.one_week import Subject
from optimizer.rating import is_placed
from optimizer.rating.judge import Judge
from planning.choosing.comparables import Comparable
from planning.choosing.fairness import KINDS, Shift, shifts
from planning.choosing.marked_weeks import Change, changes_between
from planning.choosing.names import course_name, place_name
from planning.choosing.suggestion import most_balanced
from planning.choosing.trade_offs import gains_and_losses
from planning.runs.costs import Cost
from planning.runs.grids import name_of, title_of
from planning.runs.models import Run, Timetable
from planning.terms.shown_days import shown_period

PROPOSING = (Run.Kind.AROUND_PINS, Run.Kind.ONE_WEEK, Run.Kind.REPAIR)
MOST_LISTED = 60
"""So many changes of time, and of room alone, are put into words. The comparison has them all."""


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
class ListedChange:
    course: str
    old: tuple[str, str] | None
    new: tuple[str, str]
    """Each place is a period and a room as they are shown. A session that was waiting has no old one."""
    gains: list[Cost]
    """What the proposal would lose without this one change."""
    mends: bool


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
        timed = tuple(session for session in self.before.waiting if session.period in self.problem.grid.number)
        return changes_between(replace(self.before, sessions=self.before.sessions + timed), self.after)

    @property
    def moved(self) -> int:
        return sum(bool(change.old) and not change.room_only for change in self.changes)

    @property
    def other_rooms(self) -> int:
        return sum(change.room_only for change in self.changes)

    @cached_property
    def new_times(self) -> list[ListedChange]:
        return self._listed([change for change in self.changes if not change.room_only])

    @cached_property
    def new_rooms(self) -> list[ListedChange]:
        return self._listed([change for change in self.changes if change.room_only])

    @property
    def unlisted(self) -> int:
        return len(self.changes) - len(self.new_times) - len(self.new_rooms)

    def _listed(self, changes: list[Change]) -> list[ListedChange]:
        problem, judge, found = self.problem, Judge(self.problem, self.after.sessions), []
        broken = {code for case in self.before.score.violations for code in case.courses}
        for change in changes[:MOST_LISTED]:
            old, new = change.old, change.new
            if new:
                undone = judge.criteria_changes({new: old}) if old and is_placed(problem, old) else {}
                name, losses = course_name(problem, new.course), gains_and_losses(problem, undone)[1]
                found.append(
                    ListedChange(name, old and self._place(old), self._place(new), losses, new.course in broken)
                )
        return sorted(found, key=lambda change: change.course)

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

    def _place(self, session: Session) -> tuple[str, str]:
        return shown_period(session.period, self.problem), place_name(self.problem, session)
