import pytest

from planning.choosing.suggestion import first_worthwhile_limit, joint_cost, most_balanced, usual_maximum

KNEE = [(100, 900), (110, 600), (130, 520), (200, 505), (300, 500)]


@pytest.mark.parametrize(
    ("front", "expected"),
    [(KNEE, 2), ([(5, 5)], 0), ([(0, 30), (10, 20), (20, 10), (30, 0), (15, 15)], 4), ([(10, 1000), (20, 990)], 0)],
)
def test_the_balanced_point(front, expected):
    assert most_balanced(front) == expected


def test_the_suggestion_does_not_depend_on_the_scale_of_the_weights():
    assert most_balanced([(lecturers * 1000, students) for lecturers, students in KNEE]) == most_balanced(KNEE)


def test_an_outlier_does_not_drag_the_suggestion_to_its_end():
    assert most_balanced([(99, 1_000_000), *KNEE]) in (2, 3)


@pytest.mark.parametrize(
    ("values", "expected"), [([1, 2, 3, 100], 3), ([1, 2, 3, 6], 6), ([1, 100], 100), ([5, 5, 5, 9], 9), ([7], 7)]
)
def test_outliers(values, expected):
    assert usual_maximum(values) == expected


def test_the_suggested_limit_is_the_lowest_that_brings_most_of_the_gain():
    assert [first_worthwhile_limit(savings) for savings in ([0, 5, 16, 19, 20], [0, 0, 0], [0])] == [2, 0, 0]


def test_a_group_without_costs_does_not_hide_the_other():
    assert joint_cost([(0, 50)]) < joint_cost([(0, 100)])
