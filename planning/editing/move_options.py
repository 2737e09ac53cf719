"""The moves that the editor offers for a session: each period, each room, and the best moves and swaps."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

from optimizer import Session
from optimizer.fronts import TOLERANCE
from optimizer.rating import Rating, is_placed
from planning.choosing.missed_rules import MissedRule, missed_rules
from planning.choosing.trade_offs import gains_and_losses
from planning.choosing.wording import violation_text
from planning.editing.state import State
from planning.editing.wording import Reason, reasons_of
from planning.runs.costs import Cost

MOVES_SHOWN = 3
SWAPS_SHOWN = 2
IMPROVEMENTS_SHOWN = 8
SWAPS_TRIED = 30
SESSIONS_TRIED = 12


@dataclass(frozen=True)
class MoveOption:
    state: State
    held: Session
    period: str
    rating: Rating
    partner: Session | None = None
    """For a swap, the session with which it exchanges its period or, if the period stays, its room."""
    room: str | None = None
    """The room that was asked for. Without one, the session gets the best."""

    @property
    def after(self) -> Session:
        return self.rating.move.get(self.held, self.held)

    @property
    def stays(self) -> bool:
        return self.period == self.held.period and is_placed(self.state.problem, self.held)

    @property
    def is_here(self) -> bool:
        return self.stays and self.room in (None, self.held.room)

    @property
    def seats(self) -> int:
        return self.state.problem.room[self.after.room].seats if self.after.room else 0

    @property
    def others(self) -> list[Session]:
        """The sessions that go along, in their new places. Those of a swap's other side are left out."""
        theirs = self.state.rater.chain(self.partner) if self.partner else {}
        return [new for old, new in self.rating.move.items() if old != self.held and old not in theirs]

    @property
    def covers(self) -> list[str]:
        """The periods that the session and those that go along would fill."""
        problem = self.state.problem
        spans = ((problem.grid.number[s.period], problem.course[s.course].length) for s in self.rating.move.values())
        return [label for start, length in spans for label in problem.grid.labels[start : start + length]]

    @cached_property
    def reasons(self) -> list[Reason]:
        return reasons_of(self.state.problem, self.rating)

    @cached_property
    def still_broken(self) -> list[str]:
        return list(dict.fromkeys(violation_text(self.state.problem, case) for case in self.rating.still_broken))

    @cached_property
    def broken_for_now(self) -> list[str]:
        return list(dict.fromkeys(violation_text(self.state.problem, case) for case in self.rating.broken_for_now))

    @cached_property
    def rule_effects(self) -> list[MissedRule]:
        return missed_rules(self.state.problem, self.rating.rule_costs)

    @cached_property
    def effects(self) -> tuple[list[Cost], list[Cost]]:
        return gains_and_losses(self.state.problem, self.rating.criteria)

    @property
    def tone(self) -> str:
        """The verdict that colours the option: impossible, better, mixed, worse or same."""
        changes = (self.rating.lecturers, self.rating.students, self.rating.perturbations)
        gains, losses = min(changes) < -TOLERANCE, max(changes) > TOLERANCE
        if not self.rating.possible:
            return "impossible"
        return "mixed" if gains and losses else "better" if gains else "worse" if losses else "same"

    @property
    def rank(self) -> tuple[float, bool, float, int, int]:
        """The sort key: what mends most comes first, then what harms nobody, then what costs both groups least."""
        rating = self.rating
        return -rating.mended, self.tone != "better", rating.cost, rating.perturbations, len(rating.move)


def periods(state: State, held: Session, room: str | None = None) -> list[MoveOption]:
    """List the move to each period, into this room or else the best one."""
    labels = state.problem.grid.labels
    return [MoveOption(state, held, at, state.rater.to_period(held, at, room), room=room) for at in labels]


def tones_of(options: Sequence[MoveOption]) -> list[str]:
    """Return each period's colour. A waiting session adds costs wherever it goes, so its cheapest periods are green."""
    possible = [option for option in options if option.rating.possible]
    if not possible or is_placed(possible[0].state.problem, possible[0].held):
        return [option.tone for option in options]

    def price(option: MoveOption) -> tuple[float, float, int]:
        return -option.rating.mended, option.rating.cost, option.rating.perturbations

    lowest = min(map(price, possible))
    return [("better" if price(o) == lowest else "same") if o.rating.possible else o.tone for o in options]


def rooms(state: State, held: Session) -> list[MoveOption]:
    """List every other suitable room in the same period, as a swap where the room is taken.

    The impossible options come last.
    """
    problem, found = state.problem, []
    if held.period not in problem.grid.number:
        return []
    for room in problem.rooms:
        if room.id != held.room and problem.suits(problem.course[held.course], room):
            option = MoveOption(state, held, held.period, state.rater.to_period(held, held.period, room.id))
            others = [other for other in _in_the_way(option) if other.room == room.id]
            swaps = [
                MoveOption(state, held, held.period, state.rater.swap_rooms(held, other), other) for other in others
            ]
            found.append(next((swap for swap in swaps if swap.rating.possible), option))
    return sorted(found, key=lambda option: (not option.rating.possible, option.rank, option.seats))


def suggestions(state: State, held: Session) -> list[MoveOption]:
    """List the best moves to another period, and the best swaps with sessions that are in the way."""
    moves = [option for option in periods(state, held) if not option.stays]
    pairs = ((move.period, other) for move in moves for other in _in_the_way(move) if other.period == move.period)
    swaps = [
        MoveOption(state, held, at, state.rater.swap(held, other), other) for at, other in islice(pairs, SWAPS_TRIED)
    ]
    return _best([*_best(moves, MOVES_SHOWN), *_best(swaps, SWAPS_SHOWN)], MOVES_SHOWN + SWAPS_SHOWN)


def _best(options: Iterable[MoveOption], count: int) -> list[MoveOption]:
    return sorted((option for option in options if option.rating.possible), key=lambda option: option.rank)[:count]


def improvements(state: State, sessions: Sequence[Session]) -> list[MoveOption]:
    """For each of the costliest of these sessions, find the best move or swap that lowers the total cost."""
    costs: Counter[str] = Counter()
    for case in state.score.cases:
        costs.update(dict.fromkeys(case.courses, case.amount * state.problem.weight[case.name]))
    loose = [s for s in sessions if state.pinned.get(s) not in ("period", "both") and costs[s.course]]
    found = {}
    for held in sorted(loose, key=lambda session: -costs[session.course])[:SESSIONS_TRIED]:
        if best := next((o for o in suggestions(state, held) if o.tone == "better" or o.rating.cost < 0), None):
            found[frozenset(best.rating.move)] = best
    return _best(found.values(), IMPROVEMENTS_SHOWN)


def _in_the_way(option: MoveOption) -> Iterator[Session]:
    """Yield the sessions that are part of every reason against a move. Only a swap with one of them can help."""
    state, reasons = option.state, option.rating.reasons
    if reasons and is_placed(state.problem, option.held):
        telling = [case for case in reasons if not (option.rating.no_room and case.name == "room_clash")] or reasons
        courses = set.intersection(*(set(case.courses) for case in telling))
        own = {*state.rater.chain(option.held), *option.rating.move}
        yield from (
            s for s in state.sessions if s.course in courses and s.period in telling[0].periods and s not in own
        )
