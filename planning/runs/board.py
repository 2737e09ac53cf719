"""The whole term's rooms, lecturers or curricula against time. `runs/board.js` draws what is in view from this data."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext, ngettext

from optimizer import Problem, Session
from optimizer.grid import minute_of
from optimizer.records import Course, Curriculum, Room
from planning.runs.attendance import attendance_of
from planning.runs.blocks import Block
from planning.runs.grids import OWNER_KINDS, Owner, blocks_of, courses_of, owners, title_of
from planning.runs.week_layout import colours_of, term_days
from planning.runs.week_picker import choose_owner

Json = dict[str, Any]
NOBODY = ""
"""The code of the row for sessions that have no room, no lecturer or no curriculum."""


@dataclass(frozen=True)
class Board:
    kinds: dict[str, str]
    kind: str
    days: Sequence[str]
    sites: list[str]
    data: Json


def kind_asked(problem: Problem, query: Mapping[str, object]) -> str:
    """Return the kind of row that a query string names with `by`, or else the first of which the term has any."""
    return str(query.get("by")) if query.get("by") in _kinds(problem) else next(iter(_kinds(problem)), "room")


def _kinds(problem: Problem) -> dict[str, str]:
    return {kind: str(OWNER_KINDS[kind]) for kind in reversed(OWNER_KINDS) if owners(problem, kind)}


def board_of(
    problem: Problem,
    sessions: Sequence[Session],
    query: Mapping[str, object],
    more: Callable[[Session], Json] = lambda session: {},
) -> Board:
    """The editor uses `more` to add a session's `token`, its `tags` and whether it is `mine`."""
    kind, colours = kind_asked(problem, query), colours_of(problem)
    blocks = blocks_of(problem, sessions, None)
    days = [day.name for day in term_days(problem)]
    data = {
        "days": days,
        "slots": [
            {"start": slot.start, "minutes": minute_of(slot.end) - minute_of(slot.start)} for slot in problem.slots
        ],
        "pauses": sorted(problem.grid.pauses),
        "periods": problem.grid.labels,
        "closed": sorted(problem.grid.numbers(problem.closed)),
        "sessions": [_session(problem, block, colours[block.course.id]) | more(block.session) for block in blocks],
        "rows": _rows(problem, sessions, kind),
    }
    sites = sorted({room.site for room in problem.rooms if room.site}) if kind == "room" else []
    return Board(_kinds(problem), kind, days, sites if len(sites) > 1 else [], data)


def rows_for(problem: Problem, course: Course, kind: str) -> list[str]:
    """Return the codes of the rows in which a session of the course may stand."""
    if kind == "room":
        return [NOBODY] if course.no_room else [room.id for room in problem.rooms if problem.may_use(course, room)]
    if kind == "lecturer":
        return [*course.lecturers] or [NOBODY]
    return [one.id for one in problem.curricula if course.id in courses_of(problem, one)] or [NOBODY]


def _session(problem: Problem, block: Block, colour: int) -> Json:
    return {
        "course": block.course.id,
        "title": block.title,
        "period": block.day * problem.grid.slots + block.slot,
        "length": min(block.course.length, problem.grid.slots - block.slot),
        "time": block.time,
        "what": block.what,
        "room": block.room,
        "people": ", ".join(block.lecturers),
        "weeks": block.weeks,
        "colour": colour,
    }


def _rows(problem: Problem, sessions: Sequence[Session], kind: str) -> list[Json]:
    """A row lists its sessions by their positions in `sessions`."""
    positions: dict[str | None, list[int]] = defaultdict(list)
    for position, session in enumerate(sessions):
        positions[session.room if kind == "room" else session.course].append(position)
    sharing: dict[str, list[int]] = defaultdict(list)
    for one, other in problem.room_conflicts if kind == "room" else ():
        sharing[one] += positions[other]
        sharing[other] += positions[one]
    listed = choose_owner(problem, {"by": kind}).options if owners(problem, kind) else []
    rows = [_row(problem, owner, positions) | {"taken": sharing[owner.id]} for owner in listed]
    left = set(range(len(sessions))).difference(*(row["sessions"] + row["electives"] for row in rows))
    if left:
        names = {"room": gettext("No room"), "lecturer": gettext("No lecturer"), "curriculum": gettext("No curriculum")}
        rows.append({"id": NOBODY, "name": names[kind], "sessions": sorted(left), "electives": [], "taken": []})
    return rows


def _row(problem: Problem, owner: Owner, positions: Mapping[str | None, list[int]]) -> Json:
    row: Json = {"id": owner.id, "name": title_of(problem, owner), "sessions": [], "electives": []}
    row["closed"] = sorted(problem.grid.numbers(owner.unavailable))
    if isinstance(owner, Room):
        seats = ngettext("%(count)s seat", "%(count)s seats", owner.seats) % {"count": owner.seats}
        note = " · ".join(filter(None, [seats if owner.seats else "", owner.site, *owner.features]))
        return row | {"sessions": positions[owner.id], "note": note, "seats": owner.seats, "site": owner.site}
    attendance = attendance_of(problem, owner) if isinstance(owner, Curriculum) else {}
    for code in sorted(courses_of(problem, owner)):
        row["electives" if attendance and attendance[code][0] == "elective" else "sessions"] += positions[code]
    return row
