"""Two timetables as week grids with their differences marked, for `choosing/marked_weeks.html`."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import zip_longest

from django.http import QueryDict
from django.utils.translation import gettext

from optimizer import Session
from planning.choosing.comparables import Comparable
from planning.choosing.names import place_name
from planning.runs.grids import OWNER_KINDS, Block, WeekGrid, blocks_of, courses_of, lay_out, owners, title_of
from planning.runs.week_layout import term_days
from planning.terms.shown_days import shown_period

FIRST_SHOWN = 5
MOST_IN_ONE_GRID = 12
"""A week with more changes than this is shown as two grids, unless the reader asks for one."""


@dataclass(frozen=True)
class Change:
    """A session in its old and its new place. One of them is None if only one timetable has placed it."""

    old: Session | None
    new: Session | None

    @property
    def sessions(self) -> list[Session]:
        return [session for session in (self.old, self.new) if session]

    @property
    def room_only(self) -> bool:
        return bool(self.old and self.new and self.old.period == self.new.period)


@dataclass(frozen=True)
class ChangedWeek:
    kind: str
    code: str
    title: str
    changes: list[Change]

    @property
    def key(self) -> str:
        return f"{self.kind}:{self.code}"

    @property
    def rank(self) -> tuple[int, int, str]:
        """Of weeks with equally many changes, those with more new times come first."""
        times = sum(not change.room_only for change in self.changes)
        return -len(self.changes), -times, self.title.casefold()


@dataclass(frozen=True)
class MarkedWeeks:
    weeks: dict[str, list[ChangedWeek]]
    """The weeks that differ, by their kind's label. Those that differ most come first."""
    week: ChangedWeek
    """The one that is shown."""
    grids: list[WeekGrid]
    """One grid that has both timetables, or a grid for each."""
    can_merge: bool
    """Whether one grid can hold both timetables, which needs the same days."""
    layout: str
    """What the reader has asked for: "one", "two" or nothing."""
    kept: list[tuple[str, str]]
    """The rest of the page's query string."""

    @property
    def first(self) -> list[ChangedWeek]:
        return self.weeks[str(OWNER_KINDS[self.week.kind])][:FIRST_SHOWN]


def marked_weeks(before: Comparable, after: Comparable, query: QueryDict) -> MarkedWeeks | None:
    """Show the week that the query string names as `week`, or else the one that differs most.

    Return None if no week differs.
    """
    changes = changes_between(before, after)
    by_kind = {kind: _changed_weeks(before, after, kind, changes) for kind in OWNER_KINDS}
    if not (every := [week for weeks in by_kind.values() for week in weeks]):
        return None
    week = next((week for week in every if week.key == query.get("week")), every[0])
    old, new = _marked_blocks(before, after, week, is_new=False), _marked_blocks(after, before, week, is_new=True)
    can_merge, layout = before.problem.days == after.problem.days, query.get("layout", "")
    if can_merge and (layout == "one" or (layout != "two" and len(week.changes) <= MOST_IN_ONE_GRID)):
        traces = [block for block in old if block.struck]
        grids = [lay_out(after.problem, week.title, new + traces, term_days(after.problem))]
    else:
        grids = [
            lay_out(side.problem, " · ".join(filter(None, [side.title, side.note])), blocks, term_days(side.problem))
            for side, blocks in ((before, old), (after, new))
        ]
        height = max(grid.hour_height for grid in grids)
        grids = [replace(grid, hour_height=height) for grid in grids]
    kept = [(key, value) for key, values in query.lists() if key not in ("week", "layout") for value in values]
    listed = {str(OWNER_KINDS[kind]): weeks for kind, weeks in by_kind.items() if weeks}
    return MarkedWeeks(listed, week, grids, can_merge, layout if layout in ("one", "two") else "", kept)


def changes_between(before: Comparable, after: Comparable) -> list[Change]:
    """Pair each course's sessions that are in one timetable only: first those at one time, then in the week's order."""
    gone, come = _only_in(before, after), _only_in(after, before)
    return [change for course in {**gone, **come} for change in _paired(gone.get(course, []), come.get(course, []))]


def _only_in(one: Comparable, other: Comparable) -> dict[str, list[Session]]:
    found = defaultdict(list)
    own = Counter(one.sessions) - Counter(other.sessions)
    for session in sorted(own.elements(), key=lambda session: one.problem.grid.number[session.period]):
        found[session.course].append(session)
    return found


def _paired(gone: Sequence[Session], come: Sequence[Session]) -> Iterator[Change]:
    moved, left = [], list(come)
    for old in gone:
        if new := next((session for session in left if session.period == old.period), None):
            left.remove(new)
            yield Change(old, new)
        else:
            moved.append(old)
    yield from (Change(*pair) for pair in zip_longest(moved, left))


def _changed_weeks(before: Comparable, after: Comparable, kind: str, changes: list[Change]) -> list[ChangedWeek]:
    positions = defaultdict(set)
    for position, change in enumerate(changes):
        for session in change.sessions:
            positions[session.room if kind == "room" else session.course].add(position)
    titles, found = {}, defaultdict[str, set[int]](set)
    for problem in (before.problem, after.problem):
        for owner in owners(problem, kind):
            titles[owner.id] = title_of(problem, owner)
            for code in [owner.id] if kind == "room" else courses_of(problem, owner):
                found[owner.id].update(positions.get(code, ()))
    weeks = (
        ChangedWeek(kind, code, titles[code], [changes[i] for i in sorted(own)]) for code, own in found.items() if own
    )
    return sorted(weeks, key=lambda week: week.rank)


def _marked_blocks(side: Comparable, other: Comparable, week: ChangedWeek, *, is_new: bool) -> list[Block]:
    if not (owner := next((one for one in owners(side.problem, week.kind) if one.id == week.code), None)):
        return []
    unmarked = defaultdict(list)  # A list, because parallel sessions with no room are equal.
    for change in week.changes:
        unmarked[change.new if is_new else change.old].append(change)
    blocks = blocks_of(side.problem, side.sessions, owner)
    for block in blocks:
        if unmarked[block.session] and not block.taken:
            change = unmarked[block.session].pop()
            stays = change.room_only and week.kind != "room"
            marks = (_arrival if is_new else _departure)(change, other, stays)
            block.status, block.status_text, block.note = marks
    return blocks


def _arrival(change: Change, before: Comparable, stays: bool) -> tuple[str, str, str]:
    """Return the new block's status, its tag and its note. With `stays`, it keeps its place in this week."""
    if not change.old:
        return "added", gettext("New"), ""
    parts = {"period": shown_period(change.old.period, before.problem), "room": place_name(before.problem, change.old)}
    tag = gettext("Other room") if change.room_only else gettext("From %(period)s") % parts
    return "changed" if stays else "added", tag, gettext("Was %(period)s, %(room)s") % parts


def _departure(change: Change, after: Comparable, stays: bool) -> tuple[str, str, str]:
    if not change.new:
        return "removed", gettext("No place"), ""
    parts = {"period": shown_period(change.new.period, after.problem), "room": place_name(after.problem, change.new)}
    tag = gettext("Other room") if change.room_only else gettext("To %(period)s") % parts
    return "changed" if stays else "away", tag, gettext("Becomes %(period)s, %(room)s") % parts
