"""Each constraint allows the timetables that FET allows, and no others."""

import pytest

from optimizer import read_problem, score
from optimizer.errors import Unsupported
from optimizer.formats import write_fet
from tests.fet.cases import BUILDINGS, CASES, MONDAY_SLOTS, NO_FILTER, STRANGERS, THREE
from tests.fet.files import ROOMS, activity, constraint, is_valid, read, run_fet, sessions_at, some_rooms, split, times

FET_7 = {
    "Teacher_Name": "Teacher",
    "Students_Name": "Students",
    "Subject_Name": "Subject",
    "Activity_Tag_Name": "Activity_Tag",
    **{f"{old}_{new}": new for old in ("Preferred_Starting", "Preferred", "Selected") for new in ("Day", "Hour")},
}


def in_version_7(data):
    text = data.decode().replace('version="6.8.5"', 'version="7.0.0"')
    for old, new in FET_7.items():
        text = text.replace(f"<{old}>", f"<{new}>").replace(f"</{old}>", f"</{new}>")
    return text.replace("</Name>", "</Name><Long_Name></Long_Name><Code></Code>").encode()


@pytest.mark.parametrize("name", CASES)
def test_a_constraint_parts_the_good_timetable_from_the_bad_in_either_spelling(name):
    data, good, bad = CASES[name]
    problem, _ = read_problem(data, "term.fet")
    assert (is_valid(problem, good), is_valid(problem, bad)) == (True, False)
    assert read_problem(in_version_7(data), "term.fet").problem.model_dump() == problem.model_dump()


def test_fet_accepts_the_good_timetables(fet, tmp_path):
    """The bad ones are not tried here, because FET mostly answers them by searching for ever."""
    refused = []
    for name, (data, good, _) in CASES.items():
        if not name.startswith(("Teachers", "StudentsSetM")):
            sessions = sessions_at(read_problem(data, "term.fet").problem, good)
            (tmp_path / "locked.fet").write_text(write_fet(data, sessions), encoding="utf-8")
            if not run_fet(tmp_path / "locked.fet", tmp_path):
                refused.append(name)
    assert refused == []


def test_a_limit_for_one_teacher_or_group_leaves_the_others_free():
    one_day = {"Max_Days_Per_Week": 1}
    limits = (
        constraint("TeacherMaxDaysPerWeek", Teacher="T2", **one_day),
        constraint("StudentsSetMaxDaysPerWeek", Students="S3", **one_day),
    )
    assert is_valid(read(THREE, *limits).problem, "Mon 8, Tue 8, Wed 8")


@pytest.mark.parametrize(("percentage", "weight"), [(50, 7), (90, 20), (95, 27), (99, 40), (99.9999999, 100), (0.1, 1)])
def test_a_wish_weighs_more_with_each_nine(percentage, weight):
    wish = constraint("MinDaysBetweenActivities", percentage, Activity_Id=[1, 2], MinDays=1)
    problem = read(split(1, 2), wish).problem
    scored = score(problem, sessions_at(problem, "Mon 8, Mon 9"))
    assert (scored.violations, scored.lecturers, scored.students) == ([], 0, weight)


@pytest.mark.parametrize(("chosen", "costs"), [({"Teacher_Name": "T1"}, (20, 0)), ({"Students_Name": "Y1"}, (0, 20))])
def test_those_pay_for_a_wish_about_times_whom_it_picks(chosen, costs):
    problem = read(
        THREE[:1], constraint("ActivitiesPreferredTimeSlots", 90, **NO_FILTER | chosen, **MONDAY_SLOTS)
    ).problem
    scored = score(problem, sessions_at(problem, "Tue 8"))
    assert (scored.lecturers, scored.students) == costs


@pytest.mark.parametrize(("students", "cost"), [("S1", 20), ("Y1", 60)])
def test_a_wished_limit_costs_its_weight_for_each_subgroup_that_misses_it(students, cost):
    wish = constraint("StudentsMaxHoursDaily", 90, Maximum_Hours_Daily=1)
    problem = read(split(1, 2, students=students), wish).problem
    assert score(problem, sessions_at(problem, "Mon 8, Mon 9")).students == pytest.approx(cost)


def test_gaps_cost_each_side_even_if_the_file_has_no_wishes():
    problem = read([activity(1, "T1", "Y2"), activity(2, "T2", "Y2"), activity(3, "T1", "G1")]).problem
    first, second = (
        score(problem, sessions_at(problem, at)) for at in ("Mon 8, Mon 9, Mon 11", "Mon 8, Mon 11, Mon 9")
    )
    assert (first.lecturers, first.students, second.lecturers, second.students) == (8, 0, 0, 8)


def test_a_home_room_is_for_activities_with_only_that_teacher_or_set_and_no_preferred_room():
    activities = [
        activity(1),
        activity(2, ["T1", "T2"], "Y1"),
        activity(3, subject="Physics"),
        activity(4, "T2"),
        activity(5, "T1", "Y2"),
    ]
    problem = read(
        activities,
        constraint("TeacherHomeRooms", Teacher="T1", **some_rooms("R1", "R2")),
        constraint("StudentsSetHomeRooms", Students="G1", **some_rooms("R2", "R3")),
        constraint("SubjectPreferredRoom", Subject="Physics", Room="R1"),
    ).problem
    assert [course.rooms for course in problem.courses] == [("R2",), (), ("R1",), ("R2", "R3"), ("R1", "R2")]
    assert [course.no_room for course in problem.courses] == [False, True, False, False, False]


def test_an_activity_whose_room_is_only_a_wish_may_go_without_at_a_cost():
    wishes = (constraint("ActivityPreferredRoom", 90, Activity_Id=number, Room="R1") for number in (1, 2))
    problem, notes = read(STRANGERS, *wishes)
    scored = score(problem, sessions_at(problem, "Mon 8 R1, Mon 8 No room (Y2)"))
    assert (scored.violations, scored.lecturers) == ([], 20)
    assert not is_valid(problem, "Mon 8 R1, Mon 8 R2")
    assert any("“No room”" in str(note) for note in notes)


def test_a_wished_room_falls_back_on_a_hard_home_room():
    wish = constraint("ActivityPreferredRoom", 90, Activity_Id=1, Room="R1")
    problem = read(THREE[:1], wish, constraint("TeacherHomeRoom", Teacher="T1", Room="R2")).problem
    assert problem.courses[0].rooms == ("R1", "R2")


@pytest.mark.parametrize(
    "constraints",
    [
        [constraint("ActivityPreferredRoom", Activity_Id=1, Room=room) for room in ("R1", "R2")],
        [
            *BUILDINGS,
            *(
                constraint("ActivityPreferredStartingTime", Activity_Id=1, Day=day, Hour="8:00")
                for day in ("Mon", "Tue")
            ),
        ],
        [*BUILDINGS, constraint("ActivityPreferredStartingTimes", Activity_Id=1)],
    ],
)
def test_constraints_that_leave_nothing_do_not_allow_everything(constraints):
    problem = read(THREE[:1], *constraints).problem
    assert not any(is_valid(problem, f"{day} 8 {room}") for day in ("Mon", "Tue", "Wed") for room in ROOMS)


def test_what_cannot_be_expressed_is_refused_by_name_and_count_unless_the_user_goes_on():
    choice = {"Virtual": "true", "Set_of_Real_Rooms": {"Real_Room": ["R1", "R2"]}}
    arguments = (
        THREE,
        *[constraint("TeachersMinRestingHours", Minimum_Resting_Hours=2)] * 2,
        constraint("TeachersMinRestingHours", Active="false"),
        constraint("ActivityPreferredRoom", Activity_Id=1, Room="Either"),
        constraint("RoomNotAvailableTimes", 80, Room="R1", **times("Not_Available_Time", "Mon 8")),
    )
    with pytest.raises(Unsupported) as refusal:
        read(*arguments, rooms=ROOMS | {"Either": choice})
    assert refusal.value.lines() == [
        "ConstraintTeachersMinRestingHours: Fairweek has no rule for this hard constraint. The file has 2 of them.",
        "ConstraintActivityPreferredRoom <Virtual>: Fairweek has no rule for this hard constraint. "
        "The file has 1 of them.",
    ]
    notes = "\n".join(map(str, read(*arguments, rooms=ROOMS | {"Either": choice}, skip_unsupported=True).notes))
    assert "Left out, although it is hard: ConstraintTeachersMinRestingHours (2)." in notes
    assert "no rule for this wish: ConstraintRoomNotAvailableTimes (1)." in notes
    assert "Inactive constraints are left out: 1." in notes


def test_a_gap_for_one_subgroup_is_not_imposed_on_its_whole_group():
    gap = {"First_Activity_Tag": "Lecture", "Second_Activity_Tag": "Lab", "MinGaps": 1}
    with pytest.raises(Unsupported):
        read(THREE, constraint("StudentsSetMinGapsBetweenOrderedPairOfActivityTags", Students="S1", **gap))
