"""A version's sessions as people know them, and how they are recognised from one version to the next."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count

from optimizer.grid import period_label
from optimizer.records import Course, Room
from optimizer.weeks import numbers_of
from planning.publishing.models import Version
from planning.runs.grids import Owner, WeekGrid, week_grid
from planning.runs.session_wording import kind_of, name_of, place_of, times_of, weeks_text


@dataclass(frozen=True)
class Meeting:
    """One weekly session."""

    course: Course
    course_id: int
    day: str
    start: str
    end: str
    held: tuple[int, ...]
    """The teaching weeks of a course that is not held every week."""
    room: Room | None
    room_id: int | None
    lecturers: dict[int, str]
    """The lecturers' names, by primary key."""
    serial: int
    """A number that tells the course's sessions apart, and stays with a session when it moves."""
    changed_in: int
    """The number of the last version in which anything about it was new."""
    days: tuple[str, ...] = ()
    """All days of its term, by which its own is shown in the reader's language."""

    @property
    def key(self) -> tuple[int, int]:
        return self.course_id, self.serial

    @property
    def title(self) -> str:
        return name_of(self.course)

    @property
    def place(self) -> str:
        return place_of(self.course, self.room)

    @property
    def kind(self) -> str:
        return kind_of(self.course)

    @property
    def number(self) -> int | None:
        """The number by which students know a session of a tutorial that has several."""
        return None if self.course.attended_by_all else self.serial + 1

    @property
    def what(self) -> str:
        """Such as "Tutorial 3" or "Lab · Group B". It is empty if the course has nothing but its kind to add."""
        if not (self.number or self.course.label or self.course.group):
            return ""
        return " · ".join(filter(None, [f"{self.kind} {self.number or ''}".strip(), self.course.group]))

    @property
    def weeks(self) -> str:
        return weeks_text(self.course.weeks)

    @property
    def where(self) -> int | str:
        return self.room_id or self.course.location

    @property
    def period(self) -> str:
        return period_label(self.day, self.start)

    @property
    def when(self) -> tuple[object, ...]:
        return self.day, self.start, self.end, self.course.weeks

    @property
    def substance(self) -> tuple[object, ...]:
        """The facts whose change people have to be told about. A corrected spelling is not among them."""
        return self.when, self.where, set(self.lecturers)

    @property
    def wording(self) -> tuple[object, ...]:
        course, site = self.course, self.room and self.room.site
        return (
            self.title,
            course.id,
            course.kind,
            course.label,
            course.group,
            self.held,
            self.place,
            site,
            self.lecturers,
        )


def meetings_of(version: Version | None) -> list[Meeting]:
    """Return the version's meetings, in the order of `version.sessions`."""
    return [meeting_at(version, index) for index in range(len(version.sessions_data))] if version else []


def meeting_at(version: Version, index: int) -> Meeting:
    problem, ids = version.problem, version.entry_ids
    code, period, room, serial, changed_in = version.sessions_data[index]
    course = problem.course[code]
    day, slot = divmod(problem.grid.number[period], problem.grid.slots)
    start, end = times_of(course, problem.slots, slot)
    return Meeting(
        course=course,
        course_id=ids["course"][code],
        day=problem.days[day],
        start=start,
        end=end,
        held=numbers_of(course.weeks, problem.teaching_weeks) if course.weeks else (),
        room=problem.room[room] if room else None,
        room_id=ids["room"][room] if room else None,
        lecturers={ids["lecturer"][who]: name_of(problem.lecturer[who]) for who in course.lecturers},
        serial=serial,
        changed_in=changed_in,
        days=problem.days,
    )


def grid_of(version: Version, owner: Owner | None) -> WeekGrid:
    """Return the owner's week. A tutorial's session has the same number in every version, wherever it moves."""
    return week_grid(version.problem, version.sessions, owner, numbers=version.session_numbers)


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
