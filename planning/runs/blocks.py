"""One session or event, as a week grid shows it."""

from dataclasses import dataclass, field
from typing import Literal

from optimizer.grid import minute_of
from optimizer.records import Course
from optimizer.timetable import Session
from planning.runs.attendance import Fit
from planning.runs.session_wording import kind_of, name_of, weeks_text


@dataclass
class Block:
    """It is placed by its `day`, `start` and `end`. An event has a made-up course whose id is empty."""

    index: int
    """The session's position in the timetable's sessions."""
    session: Session
    course: Course
    day: int
    slot: int
    start: str
    end: str
    needs_time: bool
    """Whether the label of its row fails to tell when the session begins and ends."""
    room: str
    """The room's name, or else the course's location. It may be empty."""
    lecturers: list[str]
    moved: bool
    number: int | None
    """Tells the sessions of a tutorial apart, if it has several."""
    attendance: Literal["mandatory", "elective", ""] = ""
    """How the curriculum attends the course. It is empty in the week of a lecturer or a room."""
    only_for: str = ""
    """The parts of the curriculum that take the course, unless all do."""
    fit: Fit | None = None
    """It is set for a mandatory tutorial with several sessions, in the week of a curriculum."""
    fits: list[str] = field(default_factory=list)
    """The same in words. It is empty if the session fits nobody."""
    taken: str = ""
    """In the week of a room: the words for a session in another room, which shares its floor."""
    status: str = ""
    """One of "cancelled", "changed", "event", "away" (held elsewhere), "added" and "removed", or empty."""
    status_text: str = ""
    """The status in a few words, such as "Moved from Tue 10:00"."""
    note: str = ""
    url: str = ""
    """The address of a link in the block's details."""
    url_text: str = ""
    colour: int = 0
    """The number of its module's colour. `lay_out` sets it."""

    @property
    def minutes(self) -> range:
        """The minutes of the day that it takes."""
        return range(minute_of(self.start), minute_of(self.end))

    @property
    def struck(self) -> bool:
        """Whether the block stands for something that does not take place here."""
        return self.status in ("cancelled", "away", "removed")

    @property
    def title(self) -> str:
        return name_of(self.course)

    @property
    def time(self) -> str:
        return f"{self.start}–{self.end}"

    @property
    def kind(self) -> str:
        return kind_of(self.course)

    @property
    def numbered_kind(self) -> str:
        return f"{self.kind} {self.number}" if self.number else self.kind

    @property
    def group(self) -> str:
        return self.course.group or self.only_for

    @property
    def what(self) -> str:
        """Such as "Lecture", "Tutorial 3" or "Lab · Group B"."""
        return " · ".join(filter(None, [self.numbered_kind, self.group]))

    @property
    def weeks(self) -> str:
        return weeks_text(self.course.weeks)

    @property
    def letter(self) -> str:
        """It is "A" or "B" for a course that is held every other week."""
        return self.course.weeks if isinstance(self.course.weeks, str) else ""

    @property
    def suits(self) -> bool | None:
        """Whether this session of a tutorial fits any of the curriculum's students. It is None if all must come."""
        return bool(self.fits) if self.fit else None
