"""The options of a solve."""

from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field

from optimizer import limits
from optimizer.cores import usable_cores
from optimizer.fields import Amount, Count
from optimizer.timetable import Pin

Engine = Literal["search", "cpsat", "gurobi"]
Bound = int | None
Seconds = Annotated[float, Field(gt=0, le=limits.SECONDS)]


class Settings(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    engine: Engine = "search"
    time: Seconds = 60
    moves: Annotated[int, Field(ge=1, le=10**15)] | None = None
    """A repeatable budget for the search, which replaces `time`."""
    seed: Annotated[int, Field(ge=0, lt=2**31)] = 0
    threads: Annotated[int, Field(ge=1, le=limits.THREADS)] | None = None
    bounds: Annotated[tuple[Count | None, ...], Field(min_length=1, max_length=limits.BOUNDS)] | None = None
    """Limits on perturbations, where an entry of None is no limit. By default they follow from the minimum."""
    small_steps: bool = False
    """The default bounds are the minimum, 5, 10 and 20, for improving on a timetable that is in use."""
    points: Annotated[int, Field(ge=1, le=limits.POINTS)] = 10
    weighted: tuple[Amount, Amount] | None = None
    """Weights for lecturers and students. They ask for the one timetable of least sum, under the largest bound."""
    caps: tuple[float | None, float | None] = (None, None)
    """Report only timetables that cost lecturers and students at most this much."""
    pins: tuple[Pin, ...] = ()
    keep_start: bool = False
    """The first of the starts is the timetable in use. Its periods and rooms stay unless a change gains something."""
    most_moves: Count | None = None
    """In a re-optimisation, so many sessions may leave the period that they have in the timetable in use."""
    week_of: tuple[Literal["lecturer", "curriculum"], Count] | None = None
    """Whose week `improve_week` improves, by the position in `Problem.lecturers` or `Problem.groups`."""
    gap: Annotated[float, Field(ge=0, le=1)] = 0.05
    time_per_solve: Seconds | None = None
    warm_start: bool = True
    prove: bool = False
    """The search engine works on the lower bounds for the whole time, and not only for a small share of it."""
    first: bool = False
    """Stop at the first valid timetable, whatever it costs and changes."""
    partial: bool = False
    """If there is no timetable, give the error as much of one as could be placed."""

    @property
    def cores(self) -> int:
        return self.threads or usable_cores()
