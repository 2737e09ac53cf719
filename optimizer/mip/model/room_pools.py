"""Merges identical rooms, so that a solver need not tell apart timetables that differ only in which of them is used."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from optimizer.mip.model.options import Options
from optimizer.rules.placement import Placement
from optimizer.timetable import Session, Sessions


class Pools:
    """A course to which it makes no difference books a pool, under its first room's id, and gets a room afterwards."""

    def __init__(self, options: Options, merge: bool) -> None:
        self._problem = options.problem
        self.indifferent = _indifferent(options) if merge else set()
        groups = _identical_rooms(options) if self.indifferent else [[room] for room in options.problem.room]
        self.of = {room: group for group in groups for room in group}
        self.merged = [group for group in groups if len(group) > 1]

    def booked(self, course: str, room: str) -> str:
        return self.of[room][0] if course in self.indifferent else room

    def size(self, course: str, room: str) -> int:
        return len(self.of[room]) if course in self.indifferent else 1

    def hand_out(self, bookings: Sequence[Session]) -> Sessions:
        grid = self._problem.grid
        taken = {
            (grid.labels[grid.number[booking.period] + offset], booking.room)
            for booking in bookings
            if booking.room and booking.course not in self.indifferent
            for offset in range(self._problem.course[booking.course].length)
        }
        sessions = []
        for session in bookings:
            if session.room and session.course in self.indifferent:
                room = next(room for room in self.of[session.room] if (session.period, room) not in taken)
                taken.add((session.period, room))
                session = session._replace(room=room)
            sessions.append(session)
        return tuple(sessions)


def _indifferent(options: Options) -> set[str]:
    """Return the courses whose room no rule or criterion ties to another session or week.

    A limit that needs rooms ties none, because it sees only their sites, and all rooms of a pool have the same site.
    Nor does a placement, because it treats all rooms of a pool alike.
    """
    problem = options.problem
    followers = {course.followed_by for course in problem.courses}
    related = options.sharing_rooms
    sessions = {code: sum(course.sessions for course in own) for code, own in problem.taught_by.items()}
    return {
        course.id
        for course in problem.courses
        if len(problem.weeks) == course.length == 1
        and not course.no_room
        and not (course.followed_by or course.id in followers or course.id in related or options.pins_of[course.id])
        and not (problem.weight["extra_room"] and course.sessions > 1)
        and not (problem.weight["room_change"] and any(sessions[code] > 1 for code in course.lecturers))
    }


def _identical_rooms(options: Options) -> Iterable[list[str]]:
    """Group the rooms that share no floor space, have the same qualities, and are alike to courses and rules."""
    problem = options.problem
    shared = {room for pair in problem.room_conflicts for room in pair}
    kinds = set(options.suitable.values())
    placements = [rule for rule in problem.relations if isinstance(rule, Placement) and rule.needs_rooms]
    groups = defaultdict(list)
    for room in problem.rooms:
        suits = frozenset(kind for kind in kinds if room.id in kind)
        amounts = tuple(rule.room_amount(room.id) for rule in placements)
        groups[room.id if room.id in shared else (room.qualities(), suits, amounts)].append(room.id)
    return groups.values()
