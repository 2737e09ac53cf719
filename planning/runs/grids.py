"""One curriculum's, lecturer's or room's week, laid out for `runs/week_grid.html`. Nothing here reads the database."""

from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from typing import Literal

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from optimizer.problem import Problem
from optimizer.records import Course, Curriculum, Lecturer, Room, Slot
from optimizer.timetable import Session
from planning.runs.attendance import Fit, attendance_of, tutorial_fits
from planning.runs.session_wording import fit_texts, kind_of, place_of, times_of, weeks_text
from planning.runs.session_wording import name_of as name_of

Owner = Curriculum | Lecturer | Room
OWNER_KINDS = {"curriculum": _("Curricula"), "lecturer": _("Lecturers"), "room": _("Rooms")}
MANY_SLOTS = 16
"""A grid with more slots than this has low rows."""


def title_of(problem: Problem, owner: Owner) -> str:
    """Return the owner's name. A group's follows that of its cohort, unless it says that already."""
    name = name_of(owner)
    if isinstance(owner, Curriculum) and len(owner.part_of) == 1:
        whole = name_of(problem.curriculum[owner.part_of[0]])
        return name if whole in name else f"{whole} · {name}"
    return name


def owners(problem: Problem, kind: str) -> Sequence[Owner]:
    """Return the term's curricula, lecturers or rooms. `kind` is one of `OWNER_KINDS`."""
    kinds: dict[str, Sequence[Owner]] = {
        "curriculum": problem.curricula,
        "lecturer": problem.lecturers,
        "room": problem.rooms,
    }
    return kinds[kind]


@dataclass
class Block:
    """One session, as the grid shows it."""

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


@dataclass
class Stack:
    """A long session, or a period's short ones. Those stand below each other, with weeks A and B side by side."""

    row: int
    """The first row of the stack, counted from 1 within its band."""
    length: int
    blocks: list[Block]


@dataclass
class Band:
    """Stacks that overlap, and so share the day's width."""

    row: int
    """The first row of the band, counted from 1 within the day."""
    after_pause: bool
    length: int = 0
    stacks: list[Stack] = field(default_factory=list)


@dataclass
class Cell:
    period: str
    closed: bool
    after_pause: bool


@dataclass
class Day:
    name: str
    cells: list[Cell]
    bands: list[Band]


@dataclass
class WeekGrid:
    title: str
    slots: Sequence[Slot]
    days: list[Day]
    blocks: list[Block]
    """All the sessions, in the order of the week."""
    pauses: dict[int, str]
    """The times of each long pause, by the slot that follows it."""

    @property
    def fine(self) -> bool:
        return len(self.slots) > MANY_SLOTS

    @property
    def rows(self) -> list[tuple[Slot, str]]:
        """Each slot, with the times of the long pause before it, if there is one."""
        return [(slot, self.pauses.get(index, "")) for index, slot in enumerate(self.slots)]

    @property
    def marks(self) -> set[str]:
        """The kinds of mark that occur in the grid, which the legend has to explain."""
        marks: set[str] = {block.attendance for block in self.blocks}
        marks |= {"moved" for block in self.blocks if block.moved}
        marks |= {"choice" for block in self.blocks if block.number and block.attendance}
        marks |= {"unfit" for block in self.blocks if block.suits is False}
        marks |= {"taken" for block in self.blocks if block.taken}
        return marks | {"weeks" for block in self.blocks if block.letter}


def week_grid(
    problem: Problem,
    sessions: Sequence[Session],
    owner: Owner | None,
    moved: Collection[Session] = (),
    numbers: Sequence[int] | None = None,
) -> WeekGrid:
    """Lay out the owner's sessions, or all sessions if there is no owner. Those in `moved` are marked.

    `numbers` has each session's number within its course. Without it, they are counted in the order of the week.
    """
    marked, grid = set(moved), problem.grid
    shown = _shown(problem, sessions, owner)
    number = numbers or _numbers(problem, sessions, shown)
    blocks = [_block(problem, index, sessions[index], sessions[index] in marked, number[index]) for index in shown]
    if isinstance(owner, Curriculum):
        _mark_attendance(problem, owner, blocks)
    elif isinstance(owner, Room):
        _mark_taken(problem, owner, blocks)
    blocks.sort(key=lambda b: (b.title, b.group, b.number or 0, b.room))
    blocks.sort(key=lambda b: (b.day, b.slot, -b.course.length, b.attendance == "elective"))
    days = [
        Day(
            name,
            [
                Cell(grid.labels[period], grid.labels[period] in problem.closed, grid.slot(period) in grid.pauses)
                for period in grid.periods_on(day)
            ],
            _bands([block for block in blocks if block.day == day], grid.pauses),
        )
        for day, name in enumerate(problem.days)
    ]
    pauses = {slot: f"{problem.slots[slot - 1].end}–{problem.slots[slot].start}" for slot in grid.pauses}
    return WeekGrid(title_of(problem, owner) if owner else problem.name, problem.slots, days, blocks, pauses)


def belongs(problem: Problem, session: Session, owner: Owner | None) -> bool:
    """Tell whether the session is the owner's own. One that only takes a room's floor is not."""
    if isinstance(owner, Curriculum):
        return any(session.course in g.elective or session.course in g.mandatory for g in problem.groups_in[owner.id])
    if isinstance(owner, Lecturer):
        return owner.id in problem.course[session.course].lecturers
    return owner is None or session.room == owner.id


def _shown(problem: Problem, sessions: Sequence[Session], owner: Owner | None) -> list[int]:
    """Return the positions of the sessions in the owner's week."""
    if isinstance(owner, Room):
        rooms = {owner.id, *(room for pair in problem.room_conflicts if owner.id in pair for room in pair)}
        return [index for index, session in enumerate(sessions) if session.room in rooms]
    courses: Collection[str] = problem.course
    if isinstance(owner, Curriculum):
        courses = {code for group in problem.groups_in[owner.id] for code in (*group.mandatory, *group.elective)}
    elif owner:
        courses = {course.id for course in problem.taught_by[owner.id]}
    return [index for index, session in enumerate(sessions) if session.course in courses]


def in_week_order(problem: Problem, session: Session) -> tuple[int, str]:
    return problem.grid.number[session.period], session.room or ""


def _numbers(problem: Problem, sessions: Sequence[Session], shown: list[int]) -> dict[int, int]:
    """Number the sessions of the courses that are shown. Those in other rooms count too."""
    courses = {sessions[index].course for index in shown}
    related = [index for index, session in enumerate(sessions) if session.course in courses]
    counts: Counter[str] = Counter()
    numbers = {}
    for index in sorted(related, key=lambda index: in_week_order(problem, sessions[index])):
        counts[sessions[index].course] += 1
        numbers[index] = counts[sessions[index].course]
    return numbers


def _block(problem: Problem, index: int, session: Session, moved: bool, number: int) -> Block:
    course = problem.course[session.course]
    day, slot = divmod(problem.grid.number[session.period], problem.grid.slots)
    start, end = times_of(course, problem.slots, slot)
    return Block(
        index=index,
        session=session,
        course=course,
        day=day,
        slot=slot,
        start=start,
        end=end,
        needs_time=course.length > 1 or bool(course.minutes) or problem.grid.slots > MANY_SLOTS,
        room=place_of(course, problem.room[session.room] if session.room else None),
        lecturers=[name_of(problem.lecturer[lecturer]) for lecturer in course.lecturers],
        moved=moved,
        number=None if course.attended_by_all else number,
    )


def _mark_attendance(problem: Problem, curriculum: Curriculum, blocks: list[Block]) -> None:
    attendance = attendance_of(problem, curriculum)
    fits = tutorial_fits(problem, [block.session for block in blocks], curriculum)
    for block in blocks:
        block.attendance, only = attendance[block.course.id]
        block.only_for = ", ".join(map(name_of, only))
        block.fit = fits.get((block.course.id, block.session.period))
        block.fits = fit_texts(problem, block.fit) if block.fit else []


def _mark_taken(problem: Problem, room: Room, blocks: list[Block]) -> None:
    for block in blocks:
        if block.session.room and block.session.room != room.id:
            all_day = room.daily_setup or problem.room[block.session.room].daily_setup
            text = gettext("Taken all day: %(room)s is in use") if all_day else gettext("Taken: %(room)s is in use")
            block.taken = text % {"room": block.room}


def _bands(blocks: list[Block], pauses: Collection[int]) -> list[Band]:
    together = defaultdict(list)
    for block in blocks:
        # Long sessions below each other would look as if they followed each other.
        own_stack = block.index if block.course.length > 1 else None
        together[block.slot + 1, block.course.length, own_stack].append(block)
    bands: list[Band] = []
    for (row, length, _index), stack in together.items():
        if not bands or row >= bands[-1].row + bands[-1].length:
            bands.append(Band(row, after_pause=row - 1 in pauses))
        band = bands[-1]
        band.stacks.append(Stack(row - band.row + 1, length, stack))
        band.length = max(band.length, row - band.row + length)
    return bands
