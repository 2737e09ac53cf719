"""The search's view of a term, and its current timetable.

A period is a number, counted day by day. A set of slots or days is a bit mask. A lecturer or curriculum whose weeks A
and B differ appears twice, at half the weights, so only rooms know about weeks.
"""

from __future__ import annotations

from dataclasses import dataclass

from optimizer.search.kernel.limit_state import Presence

FREE = -1
CLOSED = -2
ANY = -1
ABSENT = -1
ELECTIVES_PER_WORD = 63
MAX_MOVERS = 16


def padded(periods: int) -> int:
    """Return a length that vector instructions cover with nothing left over."""
    return -(-periods // 16) * 16


@dataclass(eq=False, frozen=True)
class Rules:
    """The limits and relations that count a unit's sessions."""

    limits: tuple[Presence, ...] = ()
    relations: tuple[Member, ...] = ()
    count: int = 0


NO_RULES = Rules()


@dataclass(eq=False)
class Unit:
    """A unit moves as one. It is a session with its follow-ups, in one room."""

    index: int
    span: int
    start: int = 0
    room: int = 0
    new_start: int = 0
    """The proposed move would put the unit here. It equals `start` if the move leaves the unit alone."""
    new_room: int = 0
    moving: bool = False
    absent: bool = False
    """It is set while the unit has been taken out of the timetable to be regrouped."""

    starts: tuple[int, ...] = ()
    """The unit may start in these periods."""
    homes: tuple[int, ...] = ()
    """These starts have the fewest perturbations. It is empty if all starts are equal in that."""
    perturbations: tuple[int, ...] = ()
    """It has the perturbations for each start, and CLOSED where the unit may not start."""
    lecturer_cost: tuple[float, ...] = ()
    student_cost: tuple[float, ...] = ()
    rooms: tuple[int, ...] = ()
    """These rooms suit the unit. The cheapest come first, and among those the smallest."""
    room_cost: tuple[float, ...] = ()
    """It has what each room costs the students, and a negative number where the room does not suit."""

    claims: tuple[int, ...] = ()
    """Adding the start to these gives the cells of `Search.holder` that the unit needs to itself."""
    footprint: tuple[int, ...] = ()
    """Adding start × rooms + room to these gives the cells of `Search.occupant` that the unit fills."""
    siblings: tuple[int, ...] = ()
    """These units are of the same course, and would like to share its room."""
    colleagues: tuple[Unit, ...] = ()
    """These units have the same lecturer, and would like to share its room if they come straight before or after."""
    partners: tuple[Unit, ...] = ()
    """The periods of these units are tied to its own by a lecturer, a course or a rule. Each tie is listed."""

    teaching: tuple[Teaching, ...] = ()
    mandatory: tuple[Mandatory, ...] = ()
    elective: tuple[Elective, ...] = ()
    courses: tuple[Course, ...] = ()

    weighted: Rules = NO_RULES
    hard: Rules = NO_RULES
    demands: tuple[Demand, ...] = ()
    tutorial_plans: tuple[TutorialPlan, ...] = ()


@dataclass(eq=False, frozen=True)
class Piece:
    """One session, as a part of its unit."""

    unit: Unit
    offset: int
    length: int


@dataclass(eq=False, frozen=True)
class Room:
    site: int
    rivals: tuple[int, ...]
    """These rooms cannot be used in the same period as this one."""
    daily_rivals: tuple[int, ...]


@dataclass(eq=False, frozen=True)
class Lecturer:
    busy: list[int]
    """It has the busy slots of each day, and at the end the set of busy days."""
    rooms: list[int]
    """It has 1 + the room for each period that is taught, and 0 for the others."""
    adjacent_cost: float
    load_cost: tuple[float, ...]
    """It has the cost of a day for each number of periods taught."""
    days_cost: tuple[float, ...]
    """It has the cost of each set of teaching days."""
    room_change_cost: float


@dataclass(eq=False, frozen=True)
class Teaching:
    lecturer: Lecturer
    offset: int


@dataclass(eq=False, frozen=True)
class Curriculum:
    mandatory: list[int]
    """It has the mandatory slots of each day."""
    elective: list[int]
    mandatory_flip_cost: tuple[float, ...]
    """It has the cost of turning a slot on or off, by the five mandatory and the five elective slots around it."""
    elective_flip_cost: tuple[float, ...]
    idle_cost: float
    words: int
    present: list[int]
    """Each period has `words` words, with a bit for each elective that is taught then. The heaviest comes first."""
    overlap_cost: tuple[float, ...]
    """It has the cost of missing each bit's elective, and 0 at the end."""
    threshold: list[float]
    """This and `entry_cost` keep the two `elective_terms` of each period ready for rating."""
    entry_cost: list[float]


@dataclass(eq=False, frozen=True)
class Mandatory:
    curriculum: Curriculum
    offset: int


@dataclass(eq=False, frozen=True)
class Elective:
    curriculum: Curriculum
    offset: int
    word: int
    bit: int
    overlap_cost: float


DAYS, FIRST, ROOMS = range(3)


@dataclass(eq=False)
class Course:
    pieces: tuple[Piece, ...]
    summary: list[int]
    """It has the DAYS, the FIRST period and the number of ROOMS. FIRST is ABSENT while the course is regrouped."""
    min_days: int
    missing_day_cost: float
    extra_room_cost: float
    links: tuple[Link, ...] = ()
    apart: tuple[Course, ...] = ()
    """These courses must be on other days."""


@dataclass(eq=False, frozen=True)
class Link:
    """A course's wishes about another."""

    other: Course
    same_day_cost: float
    earlier_cost: float
    later_cost: float


@dataclass(eq=False)
class Relation:
    """A rule about the sessions of some courses, in one class of weeks."""

    lecturer_cost: float
    student_cost: float
    """These are the costs of an amount of 1."""
    amounts: tuple[int, ...]
    """It has the amount of a pair of members, at the first's row, the second's column and the distance between them."""
    other_room: int
    """This is added to the position in `amounts` if the two are in different rooms."""
    members: tuple[Member, ...] = ()


@dataclass(eq=False, frozen=True)
class Member:
    """One session in a relation."""

    relation: Relation
    unit: Unit
    offset: int
    row: int
    column: int


@dataclass(eq=False, frozen=True)
class Demand:
    """A fixed period or a pin: so many of these sessions must have this start and room, either of which may be ANY."""

    pieces: tuple[Piece, ...]
    start: int
    room: int
    count: int


@dataclass(eq=False)
class Tutorial:
    pieces: tuple[Piece, ...]
    pick: int = 0


@dataclass(eq=False, frozen=True)
class TutorialPlan:
    """A curriculum's students must fit one session of each tutorial around its mandatory plenary ones."""

    plenary: tuple[Piece, ...]
    tutorials: tuple[Tutorial, ...]
    busy: list[int]


@dataclass(eq=False)
class Staircase:
    """The front under one bound, by rising cost to lecturers."""

    bound: int
    lecturers: list[float]
    students: list[float]
    shelf: list[int]
    """It tells where each point's timetable is stored, and has FREE for one that was known before."""
    count: int = 0


@dataclass(eq=False)
class Walk:
    """The numbers that change with each move."""

    lecturers: float = 0
    students: float = 0
    perturbations: int = 0
    random: int = 0
    turn: int = 0
    movers: int = 0
    move_perturbations: int = 0
    weighed: float = 0
    """The cost increase that was weighed already when the move's period was drawn. Acceptance leaves it out."""
    journal: int = 0
    shelves: int = 0
    stamp: int = 0
    samples: int = 0
    lecturers_sum: float = 0
    """The costs are added up over all moves tried, to give their mean."""
    students_sum: float = 0


@dataclass(eq=False)
class Aim:
    """What the walk is after."""

    lecturer_weight: float = 1
    student_weight: float = 1
    perturbation_price: float = 0
    least_price: float = 0
    wanted_perturbations: float = 0
    """The price rises while there are more than these, and falls while there are fewer."""
    most_perturbations: int = 0
    temperature: float = 1
    cooling: float = 1
    """Each move multiplies the temperature and the least price by this."""


@dataclass(eq=False, frozen=True)
class Search:
    days: int
    slots: int
    periods: int
    day_of: tuple[int, ...]
    slot_of: tuple[int, ...]
    moment: tuple[int, ...]
    """By period, a number such that the difference of two tells both the days and the slots between them."""
    units: tuple[Unit, ...]
    homed: tuple[Unit, ...]
    rooms: tuple[Room, ...]
    holder: list[int]
    """It has the unit that holds each lecturer, module or curriculum in each period, or FREE."""
    occupant: list[int]
    """It has a unit, FREE or CLOSED for each week, period and room."""
    aim: Aim
    walk: Walk
    movers: list[Unit]
    stretch: list[Unit]
    """One room is being sought for these colleagues, which are taught in a row."""
    room_change_cost: float
    journal: list[int]
    """It has the address and the old value of each word that pricing the move has changed."""
    room_stamps: list[int]
    options: list[int]
    """These starts are being rated."""
    ratings: list[float]
    by_period: list[float]
    noise: tuple[float, ...]
    """These are draws from the Gumbel distribution. Taking them from ratings turns the least into a Boltzmann draw."""
    staircases: tuple[Staircase, ...]
    shelves: list[int]
    """Each stored timetable has its perturbations, and then start × rooms + room for each unit."""
    mix: tuple[int, ...]
    """It lists each kind of move as often as it should be tried."""
    rises: list[float]
    """It collects the costs of the first moves that would have made things worse."""
