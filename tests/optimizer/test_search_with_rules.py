"""The compiled search knows no type of rule, so each type must come out right from its tables alone."""

import random

import numpy as np
import pytest

from optimizer import Impossible, Settings, score, solve
from optimizer.archive import Candidate
from optimizer.formats import parse_problem
from optimizer.rules import RULE_TYPES
from optimizer.rules.limit import Mark
from optimizer.search.kernel import limit_state
from tests.mip.rule_terms import with_rule
from tests.optimizer.random_rules import random_rule
from tests.optimizer.test_search import solvable_term, wander
from tests.optimizer.tiny import true_front


@pytest.mark.parametrize(("days", "slots", "courses"), [(2, 4, 5), (5, 6, 14), (3, 12, 12), (3, 64, 16)])
@pytest.mark.parametrize("seed", range(3))
@pytest.mark.slow
def test_incremental_costs_with_many_rules_of_every_type(days, slots, courses, seed):
    """The hard rules are those that the start happens to keep, so that many of them bind."""
    problem, start = solvable_term(seed, days, slots, courses)
    rng, data, sessions = random.Random(seed), problem.model_dump(mode="json"), start.sessions()
    for i, name in enumerate(list(RULE_TYPES) * 4):
        rule = random_rule(rng, data, f"more{i}", name, hard=i % 4 < 2)
        if not score(parse_problem(data | {"rules": [rule]}), sessions).violations:
            data["rules"].append(rule)
    problem = parse_problem(data)
    scored = score(problem, sessions)
    start = Candidate(scored.lecturers, scored.students, scored.perturbations, lambda: sessions)
    assert wander(problem, start, seed)


@pytest.mark.parametrize("type_name", RULE_TYPES)
@pytest.mark.parametrize("hard", [True, False], ids=["hard", "weighted"])
@pytest.mark.slow
def test_the_front_under_each_type_of_rule_is_the_true_one(type_name, hard):
    problem, timetables = with_rule(type_name, hard, seed=0)
    settings = Settings(moves=10_000, points=200, threads=1)
    if timetables:
        found = [(own.lecturers, own.students) for own in solve(problem, settings).timetables]
        assert np.array(found) == pytest.approx(np.array(true_front(timetables)))
    else:
        with pytest.raises(Impossible):
            solve(problem, settings)


def test_the_kernel_numbers_the_marks_as_the_rules_do():
    assert {mark: getattr(limit_state, f"{mark.name}_MARK") for mark in Mark} == {mark: mark.value for mark in Mark}
