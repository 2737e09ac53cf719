"""One curriculum's, lecturer's or room's week, laid out for `runs/week_grid.html`. Nothing here reads the database."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from typing import Literal

from django.utils.translation import gettext_lazy as _

from optimizer.fields import Named
from optimizer.problem import Problem
from optimizer.records import Course, Curriculum, Lecturer, Room, Slot, WeekName
from optimizer.scoring import tutorial_picks
from optimizer.timetable import Session
from planning.terms.models import Course as CourseRow

Owner = Curriculum | Lecturer | Room
OWNER_KINDS = {"curriculum": _("Curricula"), "lecturer": _("Lecturers"), "room": _("Rooms")}


def name_of(thing: Named) -> str:
    return thing.name or thing.id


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
    time: str
    room: str
    lecturers: list[str]
    attendance: Literal["mandatory", "elective", ""]
    """How the curriculum attends the course. It is empty in the week of a lecturer or a room."""
    moved: bool
    suits: bool | None = None
    """For a mandatory tutorial with several sessions: whether this is the one that fits the curriculum."""
    suits_week: WeekName | None = None
    """The week, A or B, if the session fits the curriculum in that week only."""

    @property
    def title(self) -> str:
        return name_of(self.course)

    @property
    def kind(self) -> str:
        return str(CourseRow.Kind(self.course.kind).label)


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
    length: int = 0
    stacks: list[Stack] = field(default_factory=list)


@dataclass
class Cell:
    period: str
    closed: bool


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

    @property
    def marks(self) -> set[str]:
        """The kinds of mark that occur in the grid, which the legend has to explain."""
        marks: set[str] = {block.attendance for block in self.blocks}
        marks |= {"moved" for block in self.blocks if block.moved}
        marks |= {"suits" for block in self.blocks if block.suits}
        return marks | {"weeks" for block in self.blocks if block.course.weeks}


def week_grid(
    problem: Problem, sessions: Sequence[Session], owner: Owner | None, moved: Collection[Session] = ()
) -> WeekGrid:
    """Lay out the owner's sessions, or all sessions if there is no owner. Those in `moved` are marked."""
    marked = set(moved)
    blocks = [
        _block(problem, index, session, owner, session in marked)
        for index, session in enumerate(sessions)
        if belongs(problem, session, owner)
    ]
    blocks.sort(key=lambda b: (b.day, b.slot, -b.course.length, b.attendance == "elective", b.title, b.room))
    if isinstance(owner, Curriculum):
        _mark_tutorials(problem, owner, blocks)
    labels = problem.grid.labels
    days = [
        Day(
            name,
            [Cell(labels[period], labels[period] in problem.closed) for period in problem.grid.periods_on(day)],
            _bands([block for block in blocks if block.day == day]),
        )
        for day, name in enumerate(problem.days)
    ]
    return WeekGrid(name_of(owner) if owner else problem.name, problem.slots, days, blocks)


def belongs(problem: Problem, session: Session, owner: Owner | None) -> bool:
    if isinstance(owner, Curriculum):
        return session.course in owner.elective or session.course in owner.mandatory
    if isinstance(owner, Lecturer):
        return owner.id in problem.course[session.course].lecturers
    return owner is None or session.room == owner.id


def _block(problem: Problem, index: int, session: Session, owner: Owner | None, moved: bool) -> Block:
    course = problem.course[session.course]
    day, slot = divmod(problem.grid.number[session.period], problem.grid.slots)
    slots = problem.slots[slot : slot + course.length]
    return Block(
        index=index,
        session=session,
        course=course,
        day=day,
        slot=slot,
        time=f"{slots[0].start}–{slots[-1].end}",
        room=name_of(problem.room[session.room]),
        lecturers=[name_of(problem.lecturer[lecturer]) for lecturer in course.lecturers],
        attendance=("mandatory" if course.id in owner.mandatory else "elective")
        if isinstance(owner, Curriculum)
        else "",
        moved=moved,
    )


def _mark_tutorials(problem: Problem, curriculum: Curriculum, blocks: list[Block]) -> None:
    choices = [b for b in blocks if b.attendance == "mandatory" and not b.course.attended_by_all]
    if not choices:
        return
    own = [block.session for block in blocks]
    picks = {week: tutorial_picks(problem, own, curriculum, week) for week in problem.weeks}
    for block in choices:
        held = [week for week in picks if block.course.runs_in(week)]
        fitting = [week for week in held if picks[week].get(block.course.id) == block.session.period]
        block.suits = bool(fitting)
        block.suits_week = fitting[0] if fitting and fitting != held else None


def _bands(blocks: list[Block]) -> list[Band]:
    together = defaultdict(list)
    for block in blocks:
        # Long sessions below each other would look as if they followed each other.
        own_stack = block.index if block.course.length > 1 else None
        together[block.slot + 1, block.course.length, own_stack].append(block)
    bands: list[Band] = []
    for (row, length, _index), stack in together.items():
        if not bands or row >= bands[-1].row + bands[-1].length:
            bands.append(Band(row))
        band = bands[-1]
        band.stacks.append(Stack(row - band.row + 1, length, stack))
        band.length = max(band.length, row - band.row + length)
    return bands
