"""Groups a term's sessions into the units that the search moves, and translates timetables to and from them."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from optimizer.attendees import Attendee
from optimizer.follow_ups import chain_from
from optimizer.problem import Problem
from optimizer.records import Course
from optimizer.rules import Rule
from optimizer.search.kernel.limit_state import Limit
from optimizer.search.kernel.state import Piece, Unit
from optimizer.timetable import Session, Sessions


@dataclass(frozen=True)
class Block:
    """A session and its chain of follow-ups."""

    unit: Unit
    parts: list[tuple[Course, Piece]]


class Blocks:
    """The term must have a valid timetable, so that follow-ups form no circle and have sessions enough."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.all: list[Block] = []
        self.limit_names: dict[Limit, tuple[Rule, Attendee]] = {}
        """It tells what each of the search's limits stands for, once the tables are built."""
        pieces: dict[str, list[Piece]] = {course.id: [] for course in problem.courses}
        self.loose_follow_ups = _shared_follow_ups(problem)
        """The follow-ups of these courses are units of their own."""
        loose = {course.id: course.model_copy(update={"followed_by": None}) for course in self.loose_follow_ups}
        self._chained = problem.course | loose
        self.rooms = (None, *problem.room)
        """It has the id of each of the search's rooms, of which the first is NOWHERE."""
        self.room_number = {room: i for i, room in enumerate(self.rooms)}
        following: Counter[str | None] = Counter()
        for course in self._chained.values():
            following[course.followed_by] += course.sessions
        for course in self._chained.values():
            for _ in range(course.sessions - following[course.id]):
                self.all.append(self._block(course))
                for member, piece in self.all[-1].parts:
                    pieces[member.id].append(piece)
        self.pieces = {code: tuple(own) for code, own in pieces.items()}

    def _block(self, course: Course) -> Block:
        chain = list(chain_from(course, self._chained))
        unit = Unit(len(self.all), sum(member.length for member in chain))
        offsets = np.cumsum([0, *(member.length for member in chain)]).tolist()
        parts = zip(chain, offsets, strict=False)
        return Block(unit, [(one, Piece(unit, at, one.length, (1 << one.length) - 1)) for one, at in parts])

    def pieces_of(self, courses: Iterable[Course]) -> tuple[Piece, ...]:
        return tuple(piece for course in courses for piece in self.pieces[course.id])

    def sessions(self, placement: np.ndarray) -> Sessions:
        """A unit with a negative place has none, and is left out."""
        labels, places = self.problem.grid.labels, placement.tolist()
        sessions = []
        for code, pieces in self.pieces.items():
            own = (places[p.unit.index] + p.offset * len(self.rooms) for p in pieces if places[p.unit.index] >= 0)
            for start, room in (divmod(place, len(self.rooms)) for place in sorted(own)):
                sessions.append(Session(code, labels[start], self.rooms[room]))
        return tuple(sessions)

    def placement(self, sessions: Sessions) -> np.ndarray:
        places: dict[str, list[tuple[int, int]]] = {code: [] for code in self.pieces}
        for session in sessions:
            places[session.course].append((self.problem.grid.number[session.period], self.room_number[session.room]))
        placement = np.zeros(len(self.all), np.int32)
        # Longer chains go first, so that a follow-up's own units get only the sessions that follow nothing.
        for block in sorted(self.all, key=lambda block: -len(block.parts)):
            start, room = min(places[block.parts[0][0].id])
            placement[block.unit.index] = start * len(self.rooms) + room
            for course, piece in block.parts:
                places[course.id].remove((start + piece.offset, room))
        return placement


def _shared_follow_ups(problem: Problem) -> list[Course]:
    """Return the courses that need no room, and of which several sessions may end before one session of a follow-up."""
    leaders = Counter(course.followed_by for course in problem.courses)
    return [
        course
        for course in problem.courses
        if course.followed_by and course.no_room and (leaders[course.followed_by] > 1 or not course.attended_by_all)
    ]


def slots_by_unit(pieces: Iterable[Piece]) -> dict[Unit, int]:
    """Return the slots that the pieces hold in each unit, counted from its start."""
    slots: dict[Unit, int] = {}
    for piece in pieces:
        if not piece.unit.starts:
            continue  # It can go nowhere, and may be longer than a mask.
        slots[piece.unit] = slots.get(piece.unit, 0) | piece.slots << piece.offset
    return slots


def cells(piece: Piece) -> range:
    """Return the periods of a piece, counted from the start of its unit."""
    return range(piece.offset, piece.offset + piece.length)


def units_of(pieces: tuple[Piece, ...]) -> list[Unit]:
    return list(dict.fromkeys(piece.unit for piece in pieces))
