"""A class as a list describes it, and the report that grows while the list is read."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple, TypeVar

from optimizer.text import Text
from optimizer.weeks import WeekName

Thing = TypeVar("Thing")
Key = TypeVar("Key", bound=Hashable)
StatedWeeks = WeekName | tuple[int, ...] | None
MOST_AT_ONCE = 60


@dataclass(frozen=True, slots=True)
class Meeting:
    """A class on one weekday. At first it stands for one row, and later for all the rows that describe it."""

    rows: tuple[int, ...]
    code: str
    module: str
    name: str
    section: str
    kind: str
    lecturers: tuple[str, ...]
    groups: tuple[str, ...]
    students: int
    weekday: int
    """Monday is 0."""
    start: int
    """Times are minutes since midnight."""
    end: int
    room: str
    """It is empty for a class that takes none of the term's rooms."""
    location: str
    seats: int
    weeks: StatedWeeks
    dates: frozenset[date]
    """It is empty if the list gives no dates."""
    is_dated: bool
    """Whether each of its rows gives a single date, and not a range of dates or none."""

    @property
    def what(self) -> tuple[str, str, str]:
        return self.code, self.section, self.kind

    @property
    def when(self) -> tuple[int, int, int]:
        return self.weekday, self.start, self.end

    @property
    def where(self) -> tuple[str, str]:
        return self.room, self.location

    def shares_weeks_with(self, other: "Meeting") -> bool:
        """The letters alternate from A, so the A weeks are those with odd numbers."""
        if self.weeks is None or other.weeks is None:
            return True
        if isinstance(self.weeks, tuple) and isinstance(other.weeks, tuple):
            return not set(self.weeks).isdisjoint(other.weeks)
        return not _letters(self.weeks).isdisjoint(_letters(other.weeks))


def _letters(weeks: WeekName | tuple[int, ...]) -> set[str]:
    return {"BA"[number % 2] for number in weeks} if isinstance(weeks, tuple) else {weeks}


def grouped(things: Iterable[Thing], key: Callable[[Thing], Key]) -> dict[Key, list[Thing]]:
    groups = defaultdict(list)
    for thing in things:
        groups[key(thing)].append(thing)
    return dict(groups)


def overlapping(meetings: Iterable[Meeting]) -> Iterator[tuple[Meeting, Meeting]]:
    """Yield each two meetings that run at the same moment in some week.

    Each is compared with at most `MOST_AT_ONCE` others, so that a list with everything at one time is still quick.
    """
    running: list[Meeting] = []
    for meeting in sorted(meetings, key=lambda meeting: meeting.when):
        running = [
            other for other in running[-MOST_AT_ONCE:] if other.weekday == meeting.weekday and other.end > meeting.start
        ]
        yield from ((other, meeting) for other in running if other.shares_weeks_with(meeting))
        running.append(meeting)


class Question(NamedTuple):
    """Something that the list leaves open. The preview asks it, and the command takes the default."""

    key: str
    text: Text
    options: Mapping[str, Text]
    answer: str


@dataclass
class Report:
    answers: Mapping[str, str] = field(default_factory=dict)
    """What the planner has answered, by the question's key."""
    questions: list[Question] = field(default_factory=list)
    guesses: list[Text] = field(default_factory=list)
    unused: dict[int, Text] = field(default_factory=dict)
    """The rows that are not in the timetable, each with the reason."""
    remarks: dict[int, Text] = field(default_factory=dict)
    """The rows that are in the timetable, but not just as they are written."""
    events: list[Meeting] = field(default_factory=list)
    """The classes that have a date of their own, in place of a weekly meeting."""
    exceptions: list[Meeting] = field(default_factory=list)
    """The single dates on which a weekly meeting has another room or other lecturers."""

    def ask(self, key: str, text: Text, options: Mapping[str, Text], default: str) -> str:
        """Record a question, and return the planner's answer to it or else the default."""
        given = self.answers.get(key, default)
        self.questions.append(Question(key, text, options, given if given in options else default))
        return self.questions[-1].answer

    def leave_out(self, rows: Iterable[int], reason: Text) -> None:
        self.unused.update(dict.fromkeys(rows, reason))

    def remark(self, rows: Iterable[int], text: Text) -> None:
        self.remarks.update(dict.fromkeys(rows, text))
