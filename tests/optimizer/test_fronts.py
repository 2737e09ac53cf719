import itertools
import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from optimizer.fronts import default_bounds, hypervolume, nadir_of, non_dominated, prune, thin
from optimizer.result import role_at
from tests.optimizer.small import DATA

fronts = st.lists(st.tuples(st.integers(0, 40), st.integers(0, 40)), min_size=1, max_size=30).map(
    lambda points: non_dominated(points, lambda point: point)
)


def test_the_papers_hypervolumes_are_reproduced():
    instances = json.loads((DATA / "paper-fronts.json").read_text())
    pairs = [
        (hypervolume(map(tuple, front["points"]), instance["nadir"]) / 1e5, front["hypervolume_1e5"])
        for instance in instances
        for front in instance["fronts"]
    ]
    assert len(pairs) == 18
    assert all(ours == pytest.approx(theirs, abs=0.01) for ours, theirs in pairs)


@pytest.mark.parametrize(
    ("minimum", "bounds"),
    [
        (0, [0, 2, 4, 20, 25, 30]),
        (15, [15, 17, 19, 20, 25, 30]),
        (16, [16, 18, 20, 25, 30]),
        (17, [17, 19, 22, 26, 34, 43]),
        (50, [50, 55, 63, 75, 100, 125]),
    ],
)
def test_default_bounds(minimum, bounds):
    assert default_bounds(minimum) == bounds


def test_a_difference_in_the_last_digits_is_no_trade_off():
    assert non_dominated([(0.3, 5), (0.1 + 0.2, 4), (1, 4 - 1e-12)], lambda point: point) == [(0.1 + 0.2, 4)]


@given(fronts, st.integers(2, 5))
def test_thinning_keeps_the_anchors_and_the_most_hypervolume(front, count):
    kept = [front[i] for i in thin(front, count)]
    assert (kept[0], kept[-1], len(kept)) == (front[0], front[-1], min(count, len(front)))
    choices = itertools.combinations(front[1:-1], max(0, len(kept) - 2))
    assert hypervolume(kept, nadir_of(front)) == max(hypervolume(choice, nadir_of(front)) for choice in choices)


def test_pruning_drops_the_point_that_adds_least():
    assert prune([(0, 9), (1, 5), (2, 4.9), (5, 1), (9, 0)], 4) == [0, 1, 3, 4]


def test_the_ends_of_a_front_are_its_anchors():
    assert [[role_at(position, size) for position in range(size)] for size in (1, 2, 4)] == [
        ["both_anchors"],
        ["lecturers_anchor", "students_anchor"],
        ["lecturers_anchor", "compromise", "compromise", "students_anchor"],
    ]
