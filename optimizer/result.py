"""What a solve returns. The fields are the keys of a result file."""

from typing import Literal

from pydantic import BaseModel, ConfigDict, field_serializer

from optimizer.errors import Finding
from optimizer.settings import Bound, Engine
from optimizer.text import Text
from optimizer.timetable import Sessions

Role = Literal["lecturers_anchor", "students_anchor", "both_anchors", "compromise", "weighted"]


def role_at(position: int, size: int) -> Role:
    """Return the role of a point on a whole front of this size, which is ordered by rising cost to lecturers.

    The two ends of a front are its anchors (the paper's Section 5.1).
    """
    if size == 1:
        return "both_anchors"
    if position == 0:
        return "lecturers_anchor"
    return "students_anchor" if position == size - 1 else "compromise"


class Record(BaseModel):
    model_config = ConfigDict(frozen=True)


class Minimum(Record):
    """The fewest perturbations found. If `proven`, no valid timetable has fewer, and `value` is the paper's ω."""

    value: int
    proven: bool
    moved: tuple[Finding, ...] = ()
    """The courses that gave up their period to reach it, with the reason where there is a simple one."""


class Timetable(Record):
    perturbation_bound: Bound = None
    lecturers: float
    students: float
    perturbations: int
    role: Role = "compromise"
    gap: float | None = None
    """The share by which the timetable may miss the optimum: 0 if it is proven optimal, None if nothing is proven."""
    front_gap: float | None = None
    """No timetable within the bound is cheaper by more than this share for both sides. None if nothing is proven."""
    criteria: dict[str, float] = {}
    sessions: Sessions

    @field_serializer("sessions")
    def _sessions_as_objects(self, sessions: Sessions) -> list[dict[str, str | None]]:
        return [session._asdict() for session in sessions]


class Proof(Record):
    """Every valid timetable whose two costs are within `caps` has a weighted sum of at least `lower_bound`."""

    weights: tuple[float, float]
    lower_bound: float
    caps: tuple[float | None, float | None] = (None, None)


class Front(Record):
    perturbation_bound: Bound
    hypervolume: float
    lecturers_lower_bound: float | None = None
    students_lower_bound: float | None = None
    proofs: tuple[Proof, ...] = ()


class Solve(Record):
    """One call of a MIP solver, or one that was skipped because its answer was known."""

    objective: Literal["perturbations", "lecturers", "students", "weighted"]
    perturbation_bound: Bound = None
    lecturers_cap: float | None = None
    students_cap: float | None = None
    status: Literal["optimal", "within_gap", "feasible", "infeasible", "nothing_found", "skipped"]
    relaxed: bool = False
    """The solve looked only for a lower bound. Its timetable is the best that the search has found for its goal."""
    weights: tuple[float, float] | None = None
    """The weights of a weighted sum."""
    lecturers: float | None = None
    students: float | None = None
    seconds: float = 0
    value: float | None = None
    lower_bound: float | None = None
    gap: float | None = None


class Result(Record):
    format: Literal["timetable-result/1"] = "timetable-result/1"
    min_perturbations: Minimum | None = None
    engine: Engine = "search"
    seed: int = 0
    seconds: float = 0
    moves: int = 0
    stopped: bool = False
    """Whether the run was interrupted before its budget was spent."""
    warnings: tuple[Text, ...] = ()
    nadir: tuple[float, float] | None = None
    fronts: tuple[Front, ...] = ()
    solves: tuple[Solve, ...] = ()
    timetables: tuple[Timetable, ...]
