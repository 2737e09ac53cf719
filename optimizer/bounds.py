"""The fewest perturbations, and from them the bounds that a run works under."""

import math
import sys

from optimizer.errors import BoundsTooTight, NothingFound
from optimizer.fronts import default_bounds
from optimizer.mip.minimum import find_minimum
from optimizer.result import Minimum
from optimizer.run import Run
from optimizer.settings import Bound
from optimizer.text import Text, say

PROOF_SHARE = 1 / 3
"""Of the time, for finding and proving the minimum. One weighted timetable hardly needs it, and spends less."""
WEIGHTED_PROOF_SHARE = 1 / 20


def settle_bounds(run: Run) -> None:
    """Set `run.minimum` and `run.bounds`, unless time runs out before there is any timetable."""
    asked = sorted(set(run.settings.bounds or ()), key=lambda bound: math.inf if bound is None else bound)
    if run.settings.weighted:
        asked = asked[-1:] or [None]
    if not (run.minimum and run.archive and run.archive.fewest_perturbations <= run.minimum.value):
        _find_minimum(run, asked)
    if run.minimum:
        run.bounds = _bounds(run, run.minimum, asked) if run.problem.has_previous else [None]


def _find_minimum(run: Run, asked: list[Bound]) -> None:
    run.minimum = None
    find_minimum(
        run, run.clock.part(run.clock.seconds * (WEIGHTED_PROOF_SHARE if run.settings.weighted else PROOF_SHARE))
    )
    loosest = sys.maxsize if not asked or asked[-1] is None else asked[-1]
    if not run.minimum or (run.minimum.value > loosest and not run.minimum.proven):
        find_minimum(run, run.clock, enough=loosest)


def _bounds(run: Run, minimum: Minimum, asked: list[Bound]) -> list[Bound]:
    if not asked:
        return [*default_bounds(minimum.value)]
    too_tight = [bound for bound in asked if bound is not None and bound < minimum.value]
    if too_tight == asked:
        raise (BoundsTooTight if minimum.proven else NothingFound)(_why_not(too_tight[-1], minimum))
    run.warnings += [say("%(reason)s That limit is left out.", reason=_why_not(b, minimum)) for b in too_tight]
    return asked[len(too_tight) :]


def _why_not(bound: int, minimum: Minimum) -> Text:
    if minimum.proven:
        return say(
            "A limit of %(limit)s changes is too tight: timetables exist, but each has at least %(fewest)s.",
            limit=bound,
            fewest=minimum.value,
        )
    return say(
        "No timetable within a limit of %(limit)s changes was found in time. The fewest found is %(fewest)s.",
        limit=bound,
        fewest=minimum.value,
    )
