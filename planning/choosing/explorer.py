"""Everything that the result page and the decision report say about a run and one of its timetables."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from optimizer.settings import Bound
from planning.choosing import suggestion
from planning.choosing.more_options import additions_to, pooled_fronts
from planning.choosing.trade_offs import TradeOff, trade_off
from planning.runs.models import Point, Run, Timetable
from planning.runs.results import Front, costs_of


def limit_key(bound: Bound) -> str:
    return "none" if bound is None else str(bound)


@dataclass(frozen=True)
class Gain:
    """What one limit on changes saves over the lowest, in percent."""

    front: Front
    changes: int
    """The limit on changes. For a front with no limit, it is the most changes that a timetable uses."""
    both: float
    lecturers: float
    students: float
    per_change: float | None
    """The rise of `both` since the next lower limit, divided by the number of further changes."""


class Explorer:
    """The timetable that a planner has selected among a run's, and its neighbours on the front.

    The query may name a `limit` on changes and a `point`, which is a timetable's primary key. Where it does not, the
    suggested one is selected.
    """

    def __init__(self, run: Run, query: Mapping[str, object]) -> None:
        self.run, self.query = run, query
        self.additions = additions_to(run)
        self.fronts = pooled_fronts(run, self.additions)

    @cached_property
    def gains(self) -> list[Gain]:
        tightest, gains = [costs_of(point) for point in self.fronts[0].points], list[Gain]()
        lowest = [min(values) for values in zip(*tightest, strict=True)]
        within: list[tuple[float, float]] = []
        for front in self.fronts:
            # The points add up, because a timetable that keeps a lower limit keeps this one too.
            within += map(costs_of, front.points)
            changes, both = (
                front.bound,
                suggestion.saving(suggestion.joint_cost(tightest), suggestion.joint_cost(within)),
            )
            if changes is None:
                changes = max([point.timetable.perturbations for point in front.points] + [g.changes for g in gains])
            lecturers, students = (suggestion.saving(lowest[i], min(costs[i] for costs in within)) for i in (0, 1))
            further = changes - gains[-1].changes if gains else 0
            per_change = (both - gains[-1].both) / further if further else None
            gains.append(Gain(front, changes, both, lecturers, students, per_change))
        return gains

    @cached_property
    def suggested_gain(self) -> Gain:
        return self.gains[suggestion.first_worthwhile_limit([gain.both for gain in self.gains])]

    @cached_property
    def front(self) -> Front:
        named = [front for front in self.fronts if limit_key(front.bound) == self.query.get("limit")]
        holding = [front for front in self.fronts if self._asked_for(front)]
        # A timetable that is on several fronts is shown under the suggested limit if that is one of them.
        holding.sort(key=lambda front: front is not self.suggested_gain.front)
        return (named or holding or [self.suggested_gain.front])[0]

    @cached_property
    def suggested(self) -> Point:
        """The suggested timetable under the selected limit on changes."""
        return self.front.points[suggestion.most_balanced([costs_of(point) for point in self.front.points])]

    @cached_property
    def point(self) -> Point:
        return self._asked_for(self.front) or self.overtaken or self.suggested

    @cached_property
    def overtaken(self) -> Point | None:
        """The timetable that was asked for, if it is still stored but no longer on the front.

        A point that the reader has selected stays selected while the run goes on and finds better ones.
        """
        asked = str(self.query.get("point", ""))
        if self._asked_for(self.front) or not (asked.isascii() and asked.isdecimal() and len(asked) < 16):
            return None
        own = Timetable.objects.filter(run__in=[self.run, *self.additions], pk=int(asked))
        if not (timetable := own.select_related("run__term").first()):
            return None
        return Point(timetable=timetable, bound=self.front.bound, role=Point.Role.COMPROMISE)

    def _asked_for(self, front: Front) -> Point | None:
        return next((point for point in front.points if str(point.timetable_id) == self.query.get("point")), None)

    @property
    def lost(self) -> bool:
        """Whether the timetable that was asked for is no longer stored."""
        return "point" in self.query and not self._asked_for(self.front) and not self.overtaken

    @cached_property
    def from_suggestion(self) -> TradeOff | None:
        if self.point is self.suggested:
            return None
        return trade_off(self.run.problem, self.suggested.timetable, self.point.timetable)

    @cached_property
    def towards_lecturers(self) -> TradeOff | None:
        return self._step(-1)

    @cached_property
    def towards_students(self) -> TradeOff | None:
        return self._step(1)

    def _step(self, direction: int) -> TradeOff | None:
        own = self.point.timetable
        beyond = [p.timetable for p in self.front.points if direction * (p.timetable.lecturers - own.lecturers) > 0]
        return trade_off(self.run.problem, own, beyond[0 if direction > 0 else -1]) if beyond else None

    @property
    def only(self) -> Timetable | None:
        """The one timetable, if there is nothing to choose from."""
        timetables = {point.timetable for front in self.fronts for point in front.points}
        return timetables.pop() if len(timetables) == 1 else None

    @property
    def searching(self) -> Run | None:
        return next((run for run in self.additions if run.active), None)

    @property
    def just_searched(self) -> tuple[Run, int] | None:
        """The finished search for more options that the query names as `search`, and how many it has added."""
        for run in self.additions:
            if str(run.number) == self.query.get("search") and not run.active:
                return run, sum(point.run_id == run.pk for front in self.fronts for point in front.points)
        return None
