"""Hard rules that planners state, in the quick check and in explanations."""

import pytest

from optimizer import score
from optimizer.clock import Clock
from optimizer.diagnosis import check, explain
from optimizer.diagnosis.conflict import find_conflict
from optimizer.diagnosis.demands import demands_of, with_courses, with_demands
from optimizer.errors import Entry
from optimizer.mip.model.options import Options
from tests.mip.rule_terms import TYPES, with_rule
from tests.mip.terms import AMPLE, term

TAUGHT = [{"id": code, "lecturers": ["L"]} for code in "AB"]


def sentences(problem):
    return [str(finding.text) for finding in explain(problem, (), Clock(AMPLE))]


@pytest.mark.parametrize("type_name", TYPES)
@pytest.mark.slow
def test_a_reduced_term_is_never_stricter(type_name):
    """Otherwise an explanation could blame entries that can all hold."""
    for seed in range(3):
        problem, timetables = with_rule(type_name, True, seed)
        options = Options(problem)
        demands = list(demands_of(options))
        reduced = [with_demands(options, [other for other in demands if other != dropped]) for dropped in demands]
        reduced += [with_courses(options, codes) for codes in ("AB", "AC", "BC", "A", "B", "C")]
        for smaller in reduced:
            assert not (timetables and check(smaller.problem).errors)
            for sessions, _ in timetables[:: 1 + len(timetables) // 3]:
                own = [session for session in sessions if session.course in smaller.problem.course]
                assert not score(smaller.problem, own).violations


def test_rooms_that_must_be_the_same_are_named():
    courses = [{"id": "A", "fixed": ["Mon 08:00"], "rooms": ["R"]}, {"id": "B", "fixed": ["Mon 09:00"], "rooms": ["S"]}]
    rule = {"id": "stay", "type": "same_room_if_touching", "courses": ["A", "B"]}
    assert sentences(term(courses, rooms="RS", rules=[rule]))[-1].startswith("Rule “stay”, for “A”, “B”")


# The random terms always leave a way around the rule that is tested above.
@pytest.mark.parametrize("type_name", [name for name in TYPES if name != "same_room_if_touching"])
@pytest.mark.slow
def test_a_rule_that_leaves_no_timetable_is_named(type_name):
    cases = (with_rule(type_name, True, seed) for seed in range(100))
    problem = next(problem for problem, timetables in cases if not timetables)
    assert find_conflict(Options(problem), Clock(AMPLE)).minimal
    assert any(Entry(kind="rule", id="rule") in own.entries for own in explain(problem, (), Clock(AMPLE)))


def test_a_limit_on_everybody_is_named_for_the_one_who_cannot_keep_it():
    courses = [TAUGHT[0] | {"fixed": ["Mon 08:00"]}, TAUGHT[1] | {"fixed": ["Tue 08:00"]}]
    rules = [
        {"id": "short", "type": "periods_per_day", "lecturers": "all", "max": 2},
        {"id": "wish", "type": "days", "lecturers": "all", "max": 1, "weight": 5},
        {"id": "one-day", "type": "days", "lecturers": "all", "curricula": "all", "max": 1},
    ]
    assert sentences(term([*courses, {"id": "C", "lecturers": ["M"]}], 2, rules=rules)) == [
        "“A” is taught by “L”.",
        "“A” is fixed to Mon 08:00.",
        "“B” is taught by “L”.",
        "“B” is fixed to Tue 08:00.",
        "Rule “one-day”, for “L”: Teaches on at most 1 day.",
    ]


def test_a_relation_is_named_only_for_the_courses_that_conflict():
    courses = [{"id": "A", "fixed": ["Mon 08:00"]}, {"id": "C"}, {"id": "B", "fixed": ["Mon 09:00"]}]
    rule = {"id": "apart", "type": "gap", "min": 1, "courses": ["A", "B", "C"]}
    assert sentences(term(courses, 2, rules=[rule])) == [
        "“A” is fixed to Mon 08:00.",
        "“B” is fixed to Mon 09:00.",
        "Rule “apart”, for “A”, “B”: On the same day, at least one period apart.",
    ]


def test_a_minimum_is_not_blamed_for_what_a_part_of_the_courses_cannot_reach():
    """Alone, A could not fill two days. With B it can, and the true conflict lies elsewhere."""
    others = [{"id": code, "fixed": ["Mon 08:00", "Tue 08:00"], "sessions": 2} for code in "XY"]
    rule = {"id": "two-days", "type": "days", "lecturers": ["L"], "min": 2}
    problem = term([TAUGHT[0] | {"fixed": ["Mon 09:00"]}, TAUGHT[1], *others], 2, rules=[rule])
    assert {entry.id for own in explain(problem, (), Clock(AMPLE)) for entry in own.entries} == {"X", "Y"}


def test_the_quick_check_counts_what_a_limit_leaves():
    rule = {"id": "one-day", "type": "days", "curricula": ["K"], "max": 1}
    courses = [{"id": "A", "sessions": 3}, {"id": "T", "kind": "tutorial"}]
    (error,) = check(term(courses, 2, curricula=[{"id": "K", "mandatory": ["A", "T"]}], rules=[rule])).errors
    assert str(error.text) == (
        "Curriculum “K” needs 4 periods a week for “A”, “T”, but can use only 3. "
        "Rule “one-day”, for “K”: Has classes on at most 1 day."
    )
    assert Entry(kind="rule", id="one-day") in error.entries
