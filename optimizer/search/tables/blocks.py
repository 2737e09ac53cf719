"""Groups a term's sessions into the units that the search moves, and translates timetables to and from them."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from optimizer.follow_ups import chain_from
from optimizer.problem import Problem
from optimizer.records import Course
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
        pieces: dict[str, list[Piece]] = {course.id: [] for course in problem.courses}
        following: Counter[str | None] = Counter()
        for course in problem.courses:
            following[course.followed_by] += course.sessions
        for course in problem.courses:
            for _ in range(course.sessions - following[course.id]):
                self.all.append(self._block(course))
                for member, piece in self.all[-1].parts:
                    pieces[member.id].append(piece)
        self.pieces = {code: tuple(own) for code, own in pieces.items()}

    def _block(self, course: Course) -> Block:
        chain = list(chain_from(course, self.problem.course))
        unit = Unit(len(self.all), sum(member.length for member in chain))
        offsets = np.cumsum([0, *(member.length for member in chain)]).tolist()
        return Block(unit, [(c, Piece(unit, at, c.length)) for c, at in zip(chain, offsets, strict=False)])

    def pieces_of(self, courses: Iterable[Course]) -> tuple[Piece, ...]:
        return tuple(piece for course in courses for piece in self.pieces[course.id])

    def sessions(self, placement: np.ndarray) -> Sessions:
        labels, rooms = self.problem.grid.labels, self.problem.rooms
        places = [divmod(place, len(rooms)) for place in placement.tolist()]
        return tuple(
            Session(code, labels[start], rooms[room].id)
            for code, pieces in self.pieces.items()
            for start, room in sorted((places[p.unit.index][0] + p.offset, places[p.unit.index][1]) for p in pieces)
        )

    def placement(self, sessions: Sessions) -> np.ndarray:
        room_number = {room.id: i for i, room in enumerate(self.problem.rooms)}
        places: dict[str, set[tuple[int, int]]] = {code: set() for code in self.pieces}
        for session in sessions:
            places[session.course].add((self.problem.grid.number[session.period], room_number[session.room]))
        placement = np.zeros(len(self.all), np.int32)
        # Longer chains go first, so that a follow-up's own units get only the sessions that follow nothing.
        for block in sorted(self.all, key=lambda block: -len(block.parts)):
            start, room = min(places[block.parts[0][0].id])
            placement[block.unit.index] = start * len(room_number) + room
            for course, piece in block.parts:
                places[course.id].remove((start + piece.offset, room))
        return placement


def share(*courses: Course) -> float:
    """Return the share of weeks in which all of these courses run."""
    return sum(all(course.runs_in(week) for course in courses) for week in ("A", "B")) / 2


def cells(piece: Piece) -> range:
    """Return the periods of a piece, counted from the start of its unit."""
    return range(piece.offset, piece.offset + piece.length)


def units_of(pieces: tuple[Piece, ...]) -> list[Unit]:
    return list(dict.fromkeys(piece.unit for piece in pieces))
