"""Groups, places, weeks, pauses and rules in the quick check, in explanations and in the reasons for a move."""

import pytest

from optimizer import Pin, Session
from optimizer.clock import Clock
from optimizer.diagnosis import check, explain, moved_courses
from optimizer.errors import Entry
from tests.mip.terms import AMPLE, sample, term

MON = [f"Mon {hour:02}:00" for hour in range(8, 13)]
ABC = [{"id": code} for code in "ABC"]
COHORT = [
    {"id": "Y", "mandatory": ["A", "B"]},
    {"id": "G1", "part_of": ["Y"], "mandatory": ["C"]},
    {"id": "G2", "part_of": ["Y"]},
]
TUTORIAL = {"id": "T", "kind": "tutorial", "sessions": 2}


def errors(problem, *pins):
    return [str(error.text) for error in check(problem, pins).errors]


def conflict(problem):
    return [str(finding.text) for finding in explain(problem, (), Clock(AMPLE))]


def with_pause(problem):
    """The first slot ends half an hour early."""
    first = problem.slots[0].model_copy(update={"end": "08:30"})
    return problem.changed(slots=(first, *problem.slots[1:]), long_pause=30)


POSSIBLE = {
    "no rooms at all": term([{"id": code, "no_room": True, "fixed": MON[:1]} for code in "AB"], rooms=[]),
    "online courses take no room": term([{"id": c, "no_room": c != "A", "sessions": 3} for c in "ABC"]),
    "an online follow-up": term([{"id": "A", "followed_by": "B", "no_room": True}, {"id": "B", "no_room": True}]),
    "groups of a module": term([{"id": c, "module": "M", "group": c, "fixed": MON[:1]} for c in "AB"], rooms="RS"),
    "tutorials of a module": term([{"id": c, "module": "M", "kind": "tutorial"} for c in "AB"], slots=1, rooms="RS"),
    "halves of the term": term([{"id": "A", "weeks": [1]}, {"id": "B", "weeks": [2]}], slots=1, curricula=COHORT[:1]),
    "a limit on other tags": term(
        ABC[:2],
        curricula=COHORT[:1],
        rules=[{"id": "r", "type": "periods_per_day", "curricula": "all", "max": 1, "tag": "lab"}],
    ),
    "the faculty": sample("faculty"),
}


@pytest.mark.parametrize("name", POSSIBLE)
def test_a_possible_term_gets_no_error(name):
    assert errors(POSSIBLE[name]) == []


def test_a_follow_up_names_the_lecturer_whose_absence_rules_it_out():
    courses = [
        {"id": "FIRST", "followed_by": "A"},
        {"id": "A", "followed_by": "B", "lecturers": ["K"]},
        {"id": "B", "lecturers": ["N", "L"]},
    ]
    lecturers = [{"id": "K", "unavailable": MON[2:3]}, {"id": "L", "unavailable": MON[1:3]}]
    (error,) = check(term(courses, lecturers=lecturers)).errors
    assert str(error.text) == (
        "“A”, “B” must follow each other at once, but there is no time for that. "
        "Lecturer “L” is unavailable on Mon 09:00, Mon 10:00."
    )
    assert {entry.id for entry in error.entries} == {"A", "B", "L"}


def test_a_follow_up_cannot_cross_a_long_pause_or_leave_its_room():
    chain = [{"id": "A", "followed_by": "B"}, {"id": "B"}]
    assert errors(with_pause(term(chain, slots=2)))[0].endswith("and no session runs across it.")
    assert errors(term([chain[0], {"id": "B", "no_room": True}]))[0].endswith("“B” is set to need no room.")


def test_a_group_is_named_only_if_its_own_entries_matter():
    assert errors(term(ABC, slots=1, rooms="RST", curricula=COHORT)) == [
        "Curriculum “Y” needs 2 periods a week for “A”, “B”, but can use only 1. No other period is available."
    ]
    assert errors(term(ABC, slots=2, rooms="RS", curricula=COHORT)) == [
        "Curriculum “G1” needs 3 periods a week for “C”, “A”, “B”, but can use only 2. No other period is available. "
        "Curriculum “G1” is part of “Y”."
    ]


def test_a_groups_absence_is_traced_to_the_course_of_its_cohort():
    curricula = [*COHORT[:2], COHORT[2] | {"unavailable": MON[:2]}]
    assert errors(term([{"id": "A", "fixed": MON[:1]}, *ABC[1:]], 2, curricula=curricula)) == [
        "“A” is fixed to Mon 08:00, but cannot start then. Students of curriculum “G2” cannot attend on Mon 08:00. "
        "Students of curriculum “Y” must attend “A”. Curriculum “G2” is part of “Y”."
    ]


def test_a_course_with_time_of_its_own_is_not_blamed_for_a_shortage():
    courses = [{"id": code, "lecturers": ["L"], "unavailable": MON[1:3]} for code in "AB"]
    (error,) = check(term([*courses, {"id": "C", "lecturers": ["L"], "unavailable": MON[::2][:2]}], rooms="RS")).errors
    assert {entry.id for entry in error.entries} == {"A", "B", "L"}


def test_placements_and_reservations_are_named():
    rules = [
        {"id": "early", "type": "starts", "periods": MON[:1], "courses": ["A", "B"]},
        {"id": "wish", "type": "starts", "periods": MON[2:3], "courses": ["A"], "weight": 1},
        {"id": "late", "type": "periods", "periods": MON[1:2], "courses": ["A"]},
    ]
    assert errors(term(ABC[:2], rules=rules)) == [
        "There is no time for a session of “A”. Rule “early”, for “A”: Starts only on Mon 08:00. "
        "Rule “late”, for “A”: Taught only on Mon 09:00."
    ]
    rooms, kept = [{"id": "R", "reserved": True}, "S"], "Room “R” is kept for courses that name it"
    there = {"id": "there", "type": "in_rooms", "rooms": ["R"], "courses": ["A"]}
    assert errors(term(ABC[:1], rooms=rooms, rules=[there]))[0].startswith("No room suits “A”. Rule “there”")
    assert kept in errors(term(ABC[:1], rooms=rooms, rules=[there]))[0]
    assert kept in errors(term(ABC[:2], slots=1, rooms=rooms))[0]
    assert kept in errors(term(ABC[:1], rooms=rooms), Pin("A", room="R"))[0]


def test_a_conflict_of_a_cohort_names_none_of_its_groups():
    rule = {"id": "one", "type": "days", "max": 1, "curricula": ["Y"]}
    assert conflict(term(ABC, 2, curricula=COHORT, different_days=[["A", "B"]], rules=[rule]))[2:] == [
        "Students of curriculum “Y” must attend “A”, “B”.",
        "“A” and “B” must be on different days.",
        "Rule “one”, for “Y”: Has classes on at most 1 day.",
    ]


def test_a_conflict_of_a_group_says_what_it_is_part_of():
    rule = {"id": "one", "type": "days", "max": 1, "curricula": "all"}
    assert conflict(term(ABC, 2, curricula=COHORT, different_days=[["A", "C"]], rules=[rule]))[2:] == [
        "Students of curriculum “Y” must attend “A”.",
        "Students of curriculum “G1” must attend “C”.",
        "Curriculum “G1” is part of “Y”.",
        "“A” and “C” must be on different days.",
        "Rule “one”, for every curriculum: Has classes on at most 1 day.",
    ]


def test_the_size_of_a_cohort_is_explained_with_each_group_that_closes_a_session():
    groups = [{"id": code, "part_of": ["Y"], "unavailable": MON[:1]} for code in ("G1", "G2")]
    curricula = [{"id": "Y", "size": 20, "mandatory": ["T"]}, *groups]
    assert conflict(term([TUTORIAL], slots=2, curricula=curricula))[2:] == [
        "Students of curriculum “Y” must attend “T”.",
        "Curriculum “Y” has 20 students.",
        "Curriculum “G1” is part of “Y”.",
        "Students of curriculum “G1” cannot attend on Mon 08:00.",
        "Curriculum “G2” is part of “Y”.",
        "Students of curriculum “G2” cannot attend on Mon 08:00.",
        "To seat the students of “Y”, 2 sessions of “T” must be at times when they are free.",
    ]


def test_a_gap_is_explained_without_the_other_absences_and_courses():
    courses = [{"id": "A", "fixed": MON[:1]}, {"id": "B", "fixed": MON[4:]}, {"id": "C"}]
    problem = term(
        [course | {"lecturers": ["L"]} for course in courses],
        days=2,
        slots=5,
        closed=["Tue 09:00"],
        lecturers=[{"id": "L", "unavailable": ["Tue 08:00"]}],
        rules=[{"id": "tight", "type": "gaps_per_day", "max": 0, "lecturers": "all"}],
    )
    assert conflict(problem) == [
        "“A” is taught by “L”.",
        "“A” is fixed to Mon 08:00.",
        "“B” is taught by “L”.",
        "“B” is fixed to Mon 12:00.",
        "Rule “tight”, for “L”: Has no gaps between classes.",
    ]


def test_a_course_that_could_fill_a_gap_is_named_if_the_gap_must_be_wide_because_of_it():
    """Without C, it would make no difference that B is ruled out at 10:00."""
    courses = [{"id": "A", "fixed": MON[:1]}, {"id": "B", "unavailable": MON[1:3]}, {"id": "C"}]
    rule = {"id": "tight", "type": "gaps_per_day", "max": 0, "lecturers": ["L"]}
    sentences = conflict(term([course | {"lecturers": ["L"]} for course in courses], slots=4, rules=[rule]))
    assert {"“B” cannot be taught on Mon 09:00, Mon 10:00.", "“C” is taught by “L”."} <= set(sentences)


def test_a_rule_is_named_although_its_only_course_seems_to_play_no_part():
    """A and B could each start with one of C's two sessions, were those not tied to one time."""
    courses = [*({"id": code, "lecturers": ["L"]} for code in "AB"), TUTORIAL | {"id": "C", "no_room": True}]
    rules = [
        {"id": "together", "type": "same_start", "courses": ["A", "B", "C"]},
        {"id": "one-time", "type": "same_slot", "courses": ["C"]},
    ]
    assert conflict(term(courses, rules=rules))[-2:] == [
        "Rule “together”, for “A”, “B”, “C”: Start together.",
        "Rule “one-time”, for “C”: Always at the same time of day.",
    ]


def test_a_rule_about_neighbours_is_named_for_its_own_course_with_those_who_attend_both():
    courses = [{"id": "A", "fixed": MON[:1], "lecturers": ["L"]}, *ABC[1:]]
    rule = {"id": "last", "type": "last_of_day", "courses": ["A"]}
    assert conflict(term(courses, rooms="RS", curricula=COHORT[:1], rules=[rule])) == [
        "“B” needs one session a week.",
        "“A” is fixed to Mon 08:00.",
        "Students of curriculum “Y” must attend “A”, “B”.",
        "Rule “last”, for “A”: The last class of its students’ day.",
    ]


def test_a_move_names_a_rule_about_neighbours_for_its_own_course():
    rule = {"id": "last", "type": "last_of_day", "courses": ["A"]}
    problem = term([{"id": "A", "previous": MON[:1]}, {"id": "B"}], curricula=COHORT[:1], rules=[rule])
    (moved,) = moved_courses(problem, [Session("A", MON[2], "R"), Session("B", MON[1], "R")])
    assert str(moved.text).endswith("Rule “last”, for “A”: The last class of its students’ day.")


RIVALS = [{"id": code, "fixed": ["Tue 08:00"], "rooms": ["S"]} for code in "XZ"]
APART = [{"id": "A", "fixed": MON[:1], "lecturers": ["L"]}, {"id": "B", "fixed": MON[2:3], "lecturers": ["L"]}]
ONLY_WITH_HELP = {
    "closed and back to back": term(
        APART + RIVALS,
        2,
        rooms="RS",
        closed=MON[1:2],
        rules=[{"id": "r", "type": "back_to_back", "courses": ["A", "B"]}],
    ),
    "an absence and gaps": term(
        APART + RIVALS,
        2,
        rooms="RS",
        lecturers=[{"id": "L", "unavailable": MON[1:2]}],
        rules=[{"id": "r", "type": "gaps_per_day", "max": 0, "lecturers": ["L"]}],
    ),
    "a pause and a distance": with_pause(
        term(APART + RIVALS, 2, rooms="RS", rules=[{"id": "r", "type": "gap", "min": 2, "courses": ["A", "B"]}])
    ),
    "a reserved room": term(
        [{"id": "A", "features": ["lab"]}, *RIVALS],
        2,
        rooms=[{"id": code, "features": ["lab"], "reserved": True} for code in "RS"],
    ),
}


@pytest.mark.parametrize("name", ONLY_WITH_HELP)
def test_what_holds_only_with_the_help_of_another_entry_is_not_blamed(name):
    findings = explain(ONLY_WITH_HELP[name], (), Clock(AMPLE))
    assert {(entry.id, entry.field) for finding in findings for entry in finding.entries} == {
        (code, field) for code in "XZ" for field in ("fixed", "rooms")
    }


def test_a_long_pause_is_named_if_it_parts_two_sessions():
    rule = {"id": "touch", "type": "touch_if_same_day", "courses": ["A", "B"]}
    assert conflict(with_pause(term(ABC[:2], slots=2, rules=[rule])))[2:] == [
        "A pause of 30 minutes or more counts as a break, and no session runs across it.",
        "Rule “touch”, for “A”, “B”: On the same day, only straight after each other.",
    ]


def seat_warnings(course, curricula):
    warnings = check(term([course], curricula=curricula)).warnings
    return [str(own.text) for own in warnings if Entry(kind="course", id=course["id"], field="seats") in own.entries]


def test_seats_are_compared_with_students_who_are_each_counted_once():
    parts = [{"id": code, "part_of": ["Y"], "size": 5, "mandatory": ["A"]} for code in ("G1", "G2")]
    whole, other = {"id": "Y", "size": 10, "mandatory": ["A"]}, {"id": "Z", "size": 3, "mandatory": ["A"]}
    assert seat_warnings({"id": "A"}, [whole, *parts, {"id": "E", "size": 9, "elective": {"A": 1}}]) == []
    assert seat_warnings({"id": "A"}, [whole, *parts, other]) == [
        "“A” is planned for 10 students, but 13 must attend it, from “Y”, “Z”."
    ]
    assert seat_warnings({"id": "A", "seats": 9}, [whole | {"size": None}, *parts]) == [
        "“A” is planned for 9 students, but 10 must attend it, from “G1”, “G2”."
    ]
    assert (
        seat_warnings({"id": "A", "seats": 5}, [{"id": "Y", "size": 10}, parts[0], {"id": "G2", "part_of": ["Y"]}])
        == []
    )


def test_a_tutorial_offers_its_seats_once_per_session():
    assert seat_warnings(TUTORIAL, [{"id": "Y", "size": 20, "mandatory": ["T"]}]) == []
    assert seat_warnings(TUTORIAL, [{"id": "Y", "size": 21, "mandatory": ["T"]}]) == [
        "The 2 sessions of “T” seat 20 students in all, but 21 must attend one, from “Y”."
    ]


@pytest.mark.parametrize(
    ("more", "reason"),
    [
        ({"curricula": COHORT}, " Curriculum “Y” has “B” then."),
        ({"different_days": [["A", "B"]]}, " It must not share that day with “B”."),
        ({"different_days": [["A", "C"]]}, ""),
        (
            {"curricula": [{"id": "Y", "mandatory": ["A"], "unavailable": MON[:2]}]},
            " Students of curriculum “Y” cannot attend on Mon 08:00.",
        ),
        (
            {"rules": [{"id": "r", "type": "starts", "periods": ["Tue 08:00"], "courses": ["A"]}]},
            " Rule “r”, for “A”: Starts only on Tue 08:00.",
        ),
        (
            {"rules": [{"id": "r", "type": "days_apart", "min": 1, "courses": ["A", "B"]}]},
            " Rule “r”, for “A”, “B”: Never twice a day.",
        ),
    ],
)
def test_the_reason_for_a_move(more, reason):
    courses = [{"id": "A", "previous": MON[:1], "weeks": [1], "no_room": True}, {"id": "B"}, {"id": "C", "weeks": [2]}]
    sessions = [Session("A", "Tue 08:00", None), Session("B", MON[0], "R"), Session("C", MON[1], "R")]
    (moved,) = moved_courses(term(courses, 2, **more), sessions)
    assert str(moved.text) == f"“A” moves from Mon 08:00 to Tue 08:00.{reason}"
