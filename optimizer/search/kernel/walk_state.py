"""Where the search stands, what it is after, and the fronts that it has to beat."""

from dataclasses import dataclass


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
    breach: int = 0
    """It is the sum of the hard rules' amounts, which is 0 except on a detour."""
    daring: bool = False
    """It is set if the proposed move may break a limit."""
    strays: int = 0
    detour_moves: int = 0
    """So many more moves may be tried before the detour is given up."""
    detour_rise: float = 0
    """It is the change in cost since the detour began."""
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
    detour_chance: float = 0
    """This share of the moves may begin a detour."""
    detour_moves: int = 0
    temperature: float = 1
    cooling: float = 1
    """Each move multiplies the temperature and the least price by this."""
