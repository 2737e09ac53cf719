"""A version's sessions as people know them, and how they are recognised from one version to the next."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count

from optimizer.grid import period_label
from optimizer.records import Course, Room
from planning.publishing.models import Version
from planning.runs.grids import name_of


@dataclass(frozen=True)
class Meeting:
    """One weekly session."""

    course: Course
    course_id: int
    day: str
    start: str
    end: str
    room: Room
    room_id: int
    lecturers: dict[int, str]
    """The lecturers' names, by primary key."""
    serial: int
    """A number that tells the course's sessions apart, and stays with a session when it moves."""
    changed_in: int
    """The number of the last version in which anything about it was new."""

    @property
    def key(self) -> tuple[int, int]:
        return self.course_id, self.serial

    @property
    def title(self) -> str:
        return name_of(self.course)

    @property
    def place(self) -> str:
        return name_of(self.room)

    @property
    def period(self) -> str:
        return period_label(self.day, self.start)

    @property
    def when(self) -> tuple[object, ...]:
        return self.day, self.start, self.end, self.course.weeks

    @property
    def substance(self) -> tuple[object, ...]:
        """The facts whose change people have to be told about. A corrected spelling is not among them."""
        return self.when, self.room_id, set(self.lecturers)

    @property
    def wording(self) -> tuple[object, ...]:
        return self.title, self.course.id, self.course.kind, self.place, self.room.site, self.lecturers


def meetings_of(version: Version | None) -> list[Meeting]:
    """Return the version's meetings, in the order of `version.sessions`."""
    if version is None:
        return []
    problem, ids = version.problem, version.entry_ids
    meetings = []
    for code, period, room, serial, changed_in in version.sessions_data:
        course = problem.course[code]
        day, slot = divmod(problem.grid.number[period], problem.grid.slots)
        meetings.append(
            Meeting(
                course=course,
                course_id=ids["course"][code],
                day=problem.days[day],
                start=problem.slots[slot].start,
                end=problem.slots[slot + course.length - 1].end,
                room=problem.room[room],
                room_id=ids["room"][room],
                lecturers={ids["lecturer"][who]: name_of(problem.lecturer[who]) for who in course.lecturers},
                serial=serial,
                changed_in=changed_in,
            )
        )
    return meetings


_LIKENESSES: tuple[Callable[[Meeting], object], ...] = (
    lambda meeting: (meeting.period, meeting.room_id),
    lambda meeting: meeting.period,
    lambda meeting: meeting.day,
    lambda meeting: meeting.room_id,
    lambda meeting: None,
)


def pair_up(before: Sequence[Meeting], after: Sequence[Meeting]) -> Iterator[tuple[Meeting | None, Meeting | None]]:
    """Pair each session of one version with the one that it has become in the next.

    A course's sessions are interchangeable, so the most alike are paired first.
    """
    old, new = list(before), list(after)
    for likeness in _LIKENESSES:
        waiting = defaultdict(list)
        for meeting in old:
            waiting[meeting.course_id, likeness(meeting)].append(meeting)
        unpaired = []
        for meeting in new:
            if alike := waiting[meeting.course_id, likeness(meeting)]:
                yield alike.pop(0), meeting
            else:
                unpaired.append(meeting)
        old, new = [meeting for left in waiting.values() for meeting in left], unpaired
    yield from ((meeting, None) for meeting in old)
    yield from ((None, meeting) for meeting in new)


def identified(before: Sequence[Meeting], after: Sequence[Meeting]) -> Iterator[Meeting]:
    """Yield the sessions of a new version, each with the serial of the one that it continues, or else a free one."""
    taken = {meeting.key for meeting in before}
    for old, new in pair_up(before, after):
        if old and new:
            same = (old.substance, old.wording) == (new.substance, new.wording)
            yield replace(new, serial=old.serial, changed_in=old.changed_in if same else new.changed_in)
        elif new:
            serial = next(serial for serial in count() if (new.course_id, serial) not in taken)
            taken.add((new.course_id, serial))
            yield replace(new, serial=serial)
