"""Small terms that once went wrong, each with the entry that mends it."""

import pytest

from optimizer import Impossible, Settings, solve
from optimizer.diagnosis import check
from optimizer.errors import Entry
from optimizer.formats import parse_problem
from tests.mip.terms import AMPLE, sample, sample_data

EXACT = Settings(time=AMPLE, engine="cpsat", warm_start=False, threads=1, gap=0, weighted=(1, 1))


def timetables(data):
    return [timetable.sessions for timetable in solve(parse_problem(data), EXACT).timetables]


def causes(problem):
    with pytest.raises(Impossible) as raised:
        solve(problem, EXACT)
    return [str(cause.text) for cause in raised.value.causes]


def test_students_must_reach_a_tutorial_that_has_one_session():
    assert causes(sample("cases/tutorial-ignores-travel")) == [
        "“LEC” may use only these rooms: “N”.",
        "“TUT” may use only these rooms: “S”.",
        "Students of curriculum “Y” must attend “LEC”, “TUT”.",
        "Room “N” is at site “North”.",
        "Room “S” is at site “South”.",
        "Nobody can change sites without a break.",
    ]
    assert timetables(sample_data("cases/tutorial-ignores-travel") | {"travel": False})


@pytest.mark.parametrize("cure", ["size", "weight"])
def test_no_group_lies_on_its_cohorts_lecture(cure):
    data = sample_data("cases/group-on-a-lecture")
    if cure == "size":
        data["curricula"][0]["size"] = 40
    else:
        data["weights"] = {"unattendable_tutorial": 100}
    (sessions,) = timetables(data)
    assert len({session.period for session in sessions}) == 3


def test_parallel_labs_get_a_hint_and_a_timetable_once_they_name_their_groups():
    data = sample_data("cases/parallel-labs")
    (error,) = check(parse_problem(data)).errors
    assert str(error.text).endswith("If that is meant, fill in “Group” for “LAB-A”, “LAB-B”.")
    assert Entry(kind="course", id="LAB-A", field="group") in error.entries
    for lab in data["courses"][1:]:
        lab["group"] = lab["id"]
    (sessions,) = timetables(data)
    assert len({session.period for session in sessions if session.course != "LEC"}) == 1


@pytest.mark.parametrize("cure", ["no_room", "reserved"])
def test_a_lab_is_not_sent_online(cure):
    """The real room has a penalty, so that the lab would go online if it could."""
    data = sample_data("cases/lab-sent-online")
    data["rooms"][0]["penalty"] = 5
    if cure == "no_room":
        data["courses"][0]["no_room"] = True
        del data["rooms"][1]
    else:
        data["rooms"][1]["reserved"] = True
    (sessions,) = timetables(data)
    assert {s.course: s.room for s in sessions} == {"CHEM": "R", "WEB": None if cure == "no_room" else "Online"}


def test_a_lab_across_the_pause_is_a_warning_and_with_a_long_pause_impossible():
    data = sample_data("cases/lab-across-the-pause")
    errors, (warning,) = check(parse_problem(data))
    assert errors == []
    assert str(warning.text).startswith("A session of “LAB” may be put across the pause from 12:00 to 14:00.")
    assert causes(parse_problem(data | {"long_pause": 60})) == [
        "There is no time for a session of “LAB”, which lasts 2 periods. "
        "A pause of 60 minutes or more counts as a break, and no session runs across it. "
        "“LAB” cannot be taught on Mon 10:00, Mon 15:00."
    ]


def test_a_course_that_is_too_big_is_the_only_cause():
    assert causes(sample("cases/one-course-too-big")) == [
        "“BIG” needs 500 seats, but the largest possible room, “R1”, has 100."
    ]
