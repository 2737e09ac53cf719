"""Steers a solve towards a timetable that FET can keep locked.

FET treats a limit below 100% as a reason to try again. If all activities are locked and miss such a limit for many
people, it tries almost for ever. So a timetable that is written for FET keeps these limits wherever that can be done.
"""

from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

from optimizer.clock import Clock
from optimizer.formats.fet.reading import is_wished_limit
from optimizer.problem import Problem
from optimizer.settings import Settings
from optimizer.timetable import Sessions

TIME_SHARE = 1 / 4
STEPS_PER_UNIT = 1000
"""One attempt to keep some of the limits takes at most so many steps of placing."""
HASTY_STEPS_PER_UNIT = 200
"""With `first`, there is only one attempt, of so many steps."""


class Plan(NamedTuple):
    """These are the arguments for the solve."""

    problem: Problem
    settings: Settings
    starts: list[Sessions]


def keeping_wished_limits(problem: Problem, settings: Settings) -> Plan:
    """Make the wished limits hard. While placing finds no timetable with that, the lighter half is let go."""
    from optimizer.search.placers import Placers

    clock = Clock(float("inf") if settings.moves else TIME_SHARE * settings.time)
    threads = 1 if settings.moves else settings.cores
    steps = HASTY_STEPS_PER_UNIT if settings.first else STEPS_PER_UNIT
    wishes = [rule for rule in problem.rules if is_wished_limit(rule)]
    weights = sorted({rule.weight or 0 for rule in wishes})
    starts: list[Sessions] = []
    while weights and problem.courses and not starts and not clock.expired:
        hard = {rule.id: rule.model_copy(update={"weight": None}) for rule in wishes if rule.weight in weights}
        strict = problem.changed(rules=tuple(hard.get(rule.id, rule) for rule in problem.rules))
        placers = Placers(strict, settings)
        with ThreadPoolExecutor(threads) as pool:
            for work in [pool.submit(placers.work, thread, clock, steps) for thread in range(threads)]:
                work.result()
        if placers.complete:
            problem, starts = strict, [placers.sessions()]
        weights = [] if settings.first else weights[(len(weights) + 1) // 2 :]
    left = max(settings.time - clock.elapsed, (1 - TIME_SHARE) * settings.time)
    return Plan(problem, settings.model_copy(update={"time": left}), starts)
