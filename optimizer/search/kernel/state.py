"""The search's view of a term, and its current timetable.

A period is a number, counted day by day. A set of slots or days is a bit mask. A lecturer, curriculum or rule appears
once for each kind of week that it has, with that share of the weights, so only rooms know about weeks.
"""

from __future__ import annotations

from dataclasses import dataclass, field

from optimizer.search.kernel.limit_state import Presence
from optimizer.search.kernel.walk_state import Aim, Staircase, Walk

FREE = -1
CLOSED = -2
ANY = -1
ABSENT = -1
ELECTIVES_PER_WORD = 63
MAX_MOVERS = 16
NOWHERE = 0
"""This is the room of all sessions that need none. It is never booked. The term's rooms are numbered from 1."""
PAIRS, DISTINCT_TIMES, DISTINCT_ROOMS, SEQUENCE = range(4)
"""These are the shapes of relations."""


def padded(periods: int) -> int:
    """Return a length that vector instructions cover with nothing left over."""
    return -(-periods // 16) * 16


@dataclass(eq=False, frozen=True)
class Rules:
    """The limits, relations and audiences that count a unit's sessions. `count` is their number in all."""

    limits: tuple[Presence, ...] = ()
    relations: tuple[Member, ...] = ()
    audiences: tuple[Audience, ...] = ()
    takes: tuple[Taking, ...] = ()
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
    valid_start: int = 0
    valid_room: int = 0
    """These two are its place before the current detour, if it is among `Search.strays`."""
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
    lecturer_room_cost: tuple[float, ...] = ()

    claims: tuple[int, ...] = ()
    """Adding the start to these gives the cells of `Search.holder` that the unit needs to itself."""
    footprint: tuple[int, ...] = ()
    """Adding start × rooms + room to these gives the cells of `Search.occupant` that the unit fills."""
    weeks: int = 0
    """It has a bit for each of those weeks."""
    siblings: tuple[int, ...] = ()
    """These units are of the same course, and would like to share its room."""
    colleagues: tuple[Unit, ...] = ()
    """These units have the same lecturer, and would like to share its room if they come straight before or after."""
    partners: tuple[Unit, ...] = ()
    """The periods of these units are tied to its own by a lecturer, a course or a rule. Each tie is listed."""
    companions: tuple[Unit, ...] = ()
    """A hard rule ties these so closely to the unit that it can seldom move without them."""

    teaching: tuple[Teaching, ...] = ()
    mandatory: tuple[Mandatory, ...] = ()
    elective: tuple[Elective, ...] = ()
    courses: tuple[Course, ...] = ()

    weighted: Rules = NO_RULES
    hard: Rules = NO_RULES
    demands: tuple[Demand, ...] = ()
    tutorial_plans: tuple[TutorialPlan, ...] = ()
    follow_ups: tuple[FollowUp, ...] = ()


@dataclass(eq=False, frozen=True)
class Piece:
    """One session, as a part of its unit."""

    unit: Unit
    offset: int
    length: int
    slots: int
    """It has the lowest `length` bits."""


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
    """It has the room of each period, by `Search.spaced`. A free period has NOWHERE."""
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
    away: tuple[int, ...]
    """It has the slots of each day in which the students are unavailable, if they have electives."""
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
    shape: int
    table: tuple[int, ...]
    """For PAIRS, it has the amount at one member's row, the other's column and the distance between them.

    For distinct values, it has the amount for each count, and then the least amount for that count or a higher one.
    For a SEQUENCE, it has the earliest and latest moment of the next session, at a member's row and twice its start.
    """
    other_room: int = 0
    """For PAIRS, this is added to the position in `table` if the two are in different rooms."""
    values: tuple[int, ...] = ()
    """It numbers the value of each start or each room. One that is not counted has ABSENT."""
    less_own: bool = False
    firsts_only: bool = False
    members: tuple[Member, ...] = ()
    """They stand course by course."""
    scratch: list[int] = field(default_factory=list)
    amount: list[int] = field(default_factory=lambda: [0])
    """It has the present amount, except for PAIRS."""


@dataclass(eq=False, frozen=True)
class Member:
    """One session in a relation."""

    relation: Relation
    unit: Unit
    offset: int
    rank: int
    """It is the place of its course in the rule's list, or 0 for all if a sequence goes by time alone."""
    row: int
    column: int
    """Both grow with the session's length."""


@dataclass(eq=False, frozen=True)
class Taken:
    """The slots of each day in which a group of students has a mandatory plenary session or is unavailable."""

    slots: list[int]


@dataclass(eq=False, frozen=True)
class Taking:
    """The slots of a unit that a group must attend, counted from the unit's start."""

    taken: Taken
    slots: int


@dataclass(eq=False, frozen=True)
class Audience:
    """Its amount is the number of a tutorial's sessions that none of the groups can attend, beyond those to spare."""

    pieces: tuple[Piece, ...]
    groups: tuple[Taken, ...]
    spare: int
    student_cost: float
    amount: list[int]


@dataclass(eq=False, frozen=True)
class FollowUp:
    """Without rooms, several sessions can share one follow-up. They are then units of their own, tied by this rule."""

    leaders: tuple[Piece, ...]
    followers: tuple[Piece, ...]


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
    away: tuple[int, ...]
    busy: list[int]


@dataclass(eq=False, frozen=True)
class Search:
    days: int
    slots: int
    periods: int
    day_of: tuple[int, ...]
    slot_of: tuple[int, ...]
    moment: tuple[int, ...]
    """It numbers the periods so that a difference tells both the days and the positions between two of them."""
    spaced: tuple[int, ...]
    """It numbers the periods from 1, with a number left out for each night and each long pause."""
    pauses: int
    """These slots come after a long pause."""
    joined: int
    """These slots are followed by another without a long pause."""
    windows: tuple[int, ...]
    """For each slot, it has those of the five around it that are not beyond a long pause or the day's ends."""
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
    strays: list[Unit]
    """These units have moved on the current detour."""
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
