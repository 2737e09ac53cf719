"""Groups, any weeks, sessions without a room, long pauses and every shape of rule, in all the exact methods."""

import random

import pytest

from optimizer import Impossible, Pin, Session, Settings, score
from optimizer.clock import Clock
from optimizer.mip.fewest_changes import find_minimum
from optimizer.mip.goals import Goal
from optimizer.mip.model.formulation import whole_model
from optimizer.mip.model.objective_model import ObjectiveModel
from optimizer.mip.model.options import Options
from optimizer.mip.model.room_counts import enough_rooms
from optimizer.mip.polish import polish
from optimizer.mip.repair import repair
from tests.mip.rule_terms import TYPES
from tests.mip.semester_terms import missed, semester_with_rule
from tests.mip.terms import AMPLE, first_timetable, modelled_cost, new_run, sample, term
from tests.optimizer.tiny import all_timetables

SETTINGS = Settings(time=AMPLE, threads=1)
ONLINE = {"no_room": True}
PARALLEL = {"kind": "tutorial", "sessions": 2}


def assert_judged_alike(problem, timetables):
    objectives = ObjectiveModel(whole_model(Options(problem), None))
    for sessions, scored in timetables:
        if scored.violations:
            assert modelled_cost(objectives, sessions, "students") is None
        else:
            assert modelled_cost(objectives, sessions, "lecturers") == pytest.approx(scored.lecturers)
            assert modelled_cost(objectives, sessions, "students") == pytest.approx(scored.students)


def size(problem):
    variables = whole_model(Options(problem), None)
    enough_rooms(variables)
    model, _ = ObjectiveModel(variables).model_for(Goal((1, 1), None), Clock(AMPLE))
    return len(model.upper), len(model.rows)


@pytest.mark.parametrize("type_name", TYPES)
@pytest.mark.parametrize("hard", [True, False], ids=["hard", "weighted"])
@pytest.mark.slow
def test_the_model_and_the_scorer_agree_on_each_amount_of_a_rule(type_name, hard):
    problem, timetables = semester_with_rule(type_name, hard, seed=0)
    assert_judged_alike(problem, {missed(own[1]): own for own in timetables}.values())


@pytest.mark.parametrize(
    "rule", [{"type": "before"}, {"type": "back_to_back"}, {"type": "back_to_back", "ordered": True}]
)
def test_sequences_on_a_grid_of_64_slots(rule):
    courses = [{"id": "A", "sessions": 2, "length": 4, **ONLINE}, {"id": "B", "length": 6, **ONLINE}]
    grid = [{"start": f"{i // 4:02}:{i % 4 * 15:02}", "end": f"{i // 4:02}:{i % 4 * 15 + 14}"} for i in range(64)]
    plain = term(courses, 2, rooms=(), rules=[{"id": "rule", "courses": ["A", "B"], "weight": 1, **rule}])
    problem = plain.changed(slots=tuple(type(plain.slots[0])(**slot) for slot in grid))
    starts = [(10, 14, 18), (10, 14, 4), (10, 70, 13), (10, 70, 14), (100, 110, 3), (0, 60, 64)]
    timetables = [
        [Session(c, problem.grid.labels[at], None) for c, at in zip("AAB", own, strict=True)] for own in starts
    ]
    assert_judged_alike(problem, [(sessions, score(problem, sessions)) for sessions in timetables])


@pytest.mark.parametrize("length", [1, 2])
def test_a_tutorial_session_is_open_if_any_group_is_free(length):
    courses = [
        {"id": "T", "length": length, **PARALLEL, **ONLINE},
        {"id": "ALL", "weeks": [1, 2], **ONLINE},
        {"id": "LAB1", "weeks": [2, 3], **ONLINE},
        {"id": "LAB2", **ONLINE},
    ]
    groups = [
        {"id": "G1", "part_of": ["K"], "mandatory": ["LAB1"], "unavailable": ["Mon 08:00"]},
        {"id": "G2", "part_of": ["K"], "mandatory": ["LAB2"]},
    ]
    free, seated = (
        term(
            courses,
            slots=3 + length,
            curricula=[{"id": "K", "size": students, "mandatory": ["T", "ALL"]}, *groups],
            teaching_weeks=["A", "B", "A"],
            weights={"unattendable_tutorial": 7},
        )
        for students in (None, 20)
    )
    timetables = all_timetables(free)
    random.Random(0).shuffle(timetables)
    by_count = {(scored.criteria["unattendable_tutorial"], i % 4): own for i, (own, scored) in enumerate(timetables)}
    assert len({count for count, _ in by_count}) > 2
    for problem in (free, seated):
        assert_judged_alike(problem, [(sessions, score(problem, sessions)) for sessions in by_count.values()])


def test_the_faculty_gets_its_fewest_perturbations_proven():
    run = new_run(sample("faculty"))
    find_minimum(run, run.clock)
    assert (run.minimum.value, run.minimum.proven) == (11, True)


def test_weeks_that_differ_only_elsewhere_add_no_rows():
    """The courses that stop early share no room, lecturer or student with the others."""

    def with_weeks(weeks):
        courses = [{"id": code, "lecturers": ["L"], "sessions": 2, "rooms": ["R", "S"]} for code in "ABC"]
        courses += [{"id": f"X{i}", "weeks": own, "rooms": [f"R{i}"]} for i, own in enumerate(weeks)]
        return term(
            courses,
            days=3,
            rooms=["R", "S", "R0", "R1", "R2"],
            room_conflicts=[["R", "S"]],
            curricula=[{"id": "K", "mandatory": ["A", "B"], "elective": {"C": 1}}],
            order=[["A", "B"]],
            teaching_weeks=["A", "B", "A"],
            rules=[{"id": "rule", "type": "same_slot", "courses": ["A"], "weight": 1}],
        )

    variables, rows = size(with_weeks([[1], [1], [1]]))
    more_variables, more_rows = size(with_weeks([[1], [2], [3]]))
    # Only the count of all rooms together sees each week's own course, with a row per period.
    assert more_variables == variables
    assert more_rows <= rows + 2 * 9


def test_rooms_that_a_placement_names_are_pooled_only_with_each_other():
    rule = {"id": "rule", "type": "in_rooms", "courses": ["A"], "rooms": ["R", "S"], "weight": 1}
    pools = whole_model(Options(term([{"id": "A"}], rooms="RSTU", rules=[rule])), None).pools
    assert (pools.merged, pools.indifferent) == ([["R", "S"], ["T", "U"]], {"A"})


def test_a_term_without_rooms_has_follow_ups_and_parallel_sessions():
    courses = [{"id": "A", "followed_by": "B", **PARALLEL, **ONLINE}, {"id": "B", **ONLINE}]
    sessions = first_timetable(term(courses, slots=2, rooms=()))
    assert sorted(sessions) == [("A", "Mon 08:00", None), ("A", "Mon 08:00", None), ("B", "Mon 09:00", None)]


@pytest.mark.parametrize(
    ("courses", "pins"),
    [
        ([{"id": "A", "followed_by": "B", **ONLINE}, {"id": "B", "sessions": 2}], ()),
        ([{"id": "A", "followed_by": "B"}, {"id": "B", "sessions": 2, **ONLINE}], ()),
        ([{"id": "A", **ONLINE}], (Pin("A", None, "R"),)),
    ],
)
def test_a_course_without_a_room_cannot_be_tied_to_one(courses, pins):
    run = new_run(term(courses), pins=pins)
    with pytest.raises(Impossible):
        find_minimum(run, run.clock)


def test_repair_keeps_the_periods_of_courses_that_lose_or_gain_a_room():
    problem = term([{"id": "A", **ONLINE}, {"id": "B"}, {"id": "T", **PARALLEL, **ONLINE}])
    stays = [Session("T", "Mon 10:00", None)] * 2
    result = repair(problem, [Session("A", "Mon 09:00", "R"), Session("B", "Mon 10:00", None), *stays], SETTINGS)
    assert sorted(result.timetables[0].sessions) == [("A", "Mon 09:00", None), ("B", "Mon 10:00", "R"), *stays]
    assert not result.warnings


def test_polish_moves_a_session_without_a_room():
    problem = term([{"id": "A", "preferred": ["Mon 10:00"], **ONLINE}], rooms=())
    (polished,) = polish(problem, [Session("A", "Mon 08:00", None)], None, SETTINGS).timetables
    assert list(polished.sessions) == [("A", "Mon 10:00", None)]


def test_pins_with_neither_period_nor_room_ask_for_nothing():
    """Pinning the room of a session that has none gives such a pin."""
    run = new_run(term([{"id": "A", **ONLINE}]), pins=(Pin("A"), Pin("A")))
    find_minimum(run, run.clock)
    assert not score(run.problem, run.archive.front(None)[0].sessions(), run.settings.pins).violations
