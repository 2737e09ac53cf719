"""The fewest perturbations of any valid timetable, and with it the first timetable of a run."""

import math

from optimizer.clock import Clock
from optimizer.errors import Impossible
from optimizer.mip.fewest_changes import Fewest
from optimizer.mip.model.formulation import perturbations
from optimizer.mip.model.options import Options
from optimizer.result import Minimum
from optimizer.run import Run
from optimizer.text import say

PROVEN_IMPOSSIBLE = say("No timetable can meet all the rules. This is proven: more time would not help.")


def find_minimum(run: Run, clock: Clock, enough: int | None = None) -> None:
    """Archive what is found and set `run.minimum`, unless the clock expires before there is any timetable.

    It stops early at a timetable with at most `enough` perturbations. Raises a bare Impossible if none exists.
    """
    search = Fewest(Options(run.problem, run.settings.pins), run.settings, clock, perturbations)
    if run.archive:
        search.know(run.archive.front(run.archive.fewest_perturbations)[0].sessions())
    if enough is None or search.upper > enough:
        for sessions in search.timetables():
            run.offer(sessions)
            if enough is not None and search.upper <= enough:
                break
    if search.lower == math.inf:
        raise Impossible(PROVEN_IMPOSSIBLE)
    if search.best is not None:
        run.minimum = Minimum(value=int(search.upper), proven=search.lower >= search.upper)
