"""FET can hang on a locked timetable that misses a limit below 100%, so those are kept where they can be."""

import pytest

from optimizer import Session, Settings, read_problem, score
from optimizer.cli import main
from optimizer.cli.lockable import keeping_wished_limits
from optimizer.formats import read_timetable
from tests.fet.files import activity, constraint, fet_file, read, times

FOUR = [activity(number, students="Y1") for number in range(1, 5)]


def hours_daily(percentage, most):
    return constraint("StudentsMaxHoursDaily", percentage, Maximum_Hours_Daily=most)


def test_a_wished_limit_costs_its_weight_for_each_subgroup():
    """All three subgroups of the year have one hour too many, at 20 each."""
    problem = read(FOUR, hours_daily(90, 3)).problem
    sessions = [(course.id, f"Mon {8 + i:02}:00", None) for i, course in enumerate(problem.courses)]
    assert score(problem, [Session(*session) for session in sessions]).students == pytest.approx(60)


def test_the_heavier_limit_is_kept_if_both_cannot_be():
    """Four hours do not fit into three days at one a day, but they do at two."""
    problem = read(FOUR, hours_daily(50, 1), hours_daily(99, 2)).problem
    plan = keeping_wished_limits(problem, Settings(moves=1))
    assert [rule.max for rule in plan.problem.rules if rule.hard] == [2]
    assert not score(plan.problem, plan.starts[0]).violations


def test_a_file_for_fet_keeps_a_limit_that_other_wishes_outweigh(tmp_path):
    monday = times("Preferred_Time_Slot", "Mon 8, Mon 9, Mon 10, Mon 11", "Preferred_")
    wishes = [constraint("ActivityPreferredTimeSlots", 99.9, Activity_Id=n, **monday) for n in range(1, 5)]
    data = fet_file(FOUR, hours_daily(50, 3), *wishes)
    (tmp_path / "term.fet").write_bytes(data)
    assert main(["solve", str(tmp_path / "term.fet"), "--out", str(tmp_path / "out.fet"), "--moves", "5000"]) == 0
    problem = read_problem(data, "term.fet").problem
    sessions = read_timetable(problem, (tmp_path / "out.fet").read_bytes(), "out.fet", fet_file=data)
    assert sum(session.period.startswith("Mon") for session in sessions) == 3
