"""Terms and runs for the tests of the exact methods."""

import json
import random
from collections import Counter
from functools import cache
from itertools import product
from pathlib import Path

from optimizer import Pin, Settings, score
from optimizer.archive import Candidate
from optimizer.clock import Clock
from optimizer.formats import parse_problem
from optimizer.mip.epsilon_constraint import run_mip
from optimizer.mip.fewest_changes import QUICK, find_minimum
from optimizer.mip.goals import ALONE, Goal
from optimizer.mip.lower_bounds import find_lower_bounds
from optimizer.mip.solvers import cpsat
from optimizer.proofs import front_gap
from optimizer.run import Reporter, Run
from tests.optimizer.tiny import DAYS, all_timetables, tiny_term, true_front

DATA = Path(__file__).parents[1] / "data"
AMPLE = 600
"""Seconds. Every solve here ends by itself long before."""


def sample_data(name):
    return json.loads((DATA / f"{name}.json").read_text(encoding="utf-8"))


def sample(name):
    return parse_problem(sample_data(name))


def term(courses, days=1, slots=3, rooms=("R",), **more):
    """Periods are "Mon 08:00", "Mon 09:00" and so on. Courses need 10 seats, and rooms have 20."""
    named = {code for course in courses for code in course.get("lecturers", ())}
    lecturers = {code: {"id": code} for code in sorted(named)} | {t["id"]: t for t in more.pop("lecturers", ())}
    return parse_problem(
        {
            "format": "timetable-instance/1",
            "days": DAYS[:days],
            "slots": [{"start": f"{8 + i:02}:00", "end": f"{9 + i:02}:00"} for i in range(slots)],
            "rooms": [{"seats": 20, **({"id": room} if isinstance(room, str) else room)} for room in rooms],
            "courses": [{"seats": 10, **course} for course in courses],
            "lecturers": list(lecturers.values()),
            **more,
        }
    )


@cache
def enumerated(seed):
    """A tiny term, pins for every third one, and all valid timetables with their scores."""
    problem, rng = tiny_term(seed, most=600), random.Random(seed)
    timetables = all_timetables(problem)
    pins = ()
    if seed % 3 == 0 and timetables:
        places = [rng.choice(rng.choice(timetables)[0]) for _ in range(2)]
        pins = tuple(Pin(c, *rng.choice([(period, None), (None, room), (period, room)])) for c, period, room in places)
    return problem, pins, [(s, scored) for s, scored in timetables if not (pins and score(problem, s, pins).violations)]


def new_run(problem, **settings):
    return Run(problem, Settings(**{"time": AMPLE, "threads": 1, **settings}), Clock(AMPLE))


def first_timetable(problem):
    run = new_run(problem)
    find_minimum(run, run.clock)
    return run.archive.front(run.minimum.value)[0].sessions()


def solved_exactly(problem, bounds=(None,), **settings):
    run = new_run(problem, **{"engine": "cpsat", "gap": 0, **settings})
    find_minimum(run, run.clock)
    run.bounds = list(bounds)
    run_mip(run)
    return Reporter(run).result()


def check_proofs(proofs, points, front):
    """No timetable of the true front breaks a proof, or undercuts a point by more than its gap on both sides."""
    for proof, (x, y) in product(proofs, front):
        if all(cap is None or cost <= cap for cost, cap in zip((x, y), proof.caps, strict=True)):
            assert proof.weights[0] * x + proof.weights[1] * y >= proof.lower_bound - 1e-9
    for (lecturers, students), gap in points:
        share = 1 - (1 if gap is None else gap)
        assert not any(x < share * lecturers - 1e-6 and y < share * students - 1e-6 for x, y in front)


def check_result(result, timetables):
    for front in result.fronts:
        own = [t for t in result.timetables if t.perturbation_bound == front.perturbation_bound]
        points = [((t.lecturers, t.students), t.front_gap) for t in own]
        check_proofs(front.proofs, points, true_front(timetables, front.perturbation_bound))


def proven_by_relaxing(problem, timetables, bounds, **settings):
    """Check what a run proves that has the true fronts, and what it would say of every other timetable."""
    run = new_run(problem, **settings)
    run.bounds = bounds
    run.archive.add(Candidate(s.lecturers, s.students, s.perturbations, tuple) for _, s in timetables)
    find_lower_bounds(run, run.clock)
    for bound in bounds:
        points = {(s.lecturers, s.students) for _, s in timetables}
        gaps = [(point, front_gap(point, run.proofs[bound])) for point in points]
        check_proofs(run.proofs[bound], gaps, true_front(timetables, bound))
    return run


def modelled_cost(objectives, sessions, objective):
    """None if the model refuses the timetable."""
    variables = objectives.variables
    model, amount = objectives.model_for(Goal(ALONE[objective], None), Clock(AMPLE))
    places = Counter((code, variables.grid.number[p], variables.pools.booked(code, room)) for code, p, room in sessions)
    for (code, period, room), count in places.items():
        model.exactly(variables.in_room(code, period, room), count)
    values = cpsat.solve(model, amount, Clock(AMPLE), QUICK).values
    return None if values is None else amount.value(values)
