"""Every type of rule, hard and weighted, against a list of all timetables. A new type is tested by being there."""

import math

import pytest

from optimizer import Impossible, Session, Settings, score
from optimizer.clock import Clock
from optimizer.mip.fewest_changes import QUICK, find_minimum
from optimizer.mip.goals import ALONE, Goal
from optimizer.mip.model.formulation import partial_model, period_model, room_model, whole_model
from optimizer.mip.model.linear import ZERO
from optimizer.mip.model.objective_model import ObjectiveModel
from optimizer.mip.model.options import Options
from optimizer.mip.model.variables import starts_of
from optimizer.mip.polish import polish
from optimizer.mip.repair import repair
from optimizer.mip.solvers import cpsat
from tests.mip.rule_terms import TYPES, AnyAmounts, with_rule
from tests.mip.terms import AMPLE, check_result, modelled_cost, new_run, proven_by_relaxing, solved_exactly, term
from tests.optimizer.tiny import true_front

SEEDS = range(4)
every_type = pytest.mark.parametrize("type_name", TYPES)
hard_and_weighted = pytest.mark.parametrize("hard", [True, False], ids=["hard", "weighted"])


def solve(variables):
    return cpsat.solve(variables.model, ZERO, Clock(AMPLE), QUICK).values


@every_type
@hard_and_weighted
@pytest.mark.slow
def test_both_solvers_find_the_anchors_and_no_lower_bound_exceeds_them(type_name, hard):
    for seed in SEEDS:
        problem, timetables = with_rule(type_name, hard, seed)
        run = new_run(problem)
        if not timetables:
            with pytest.raises(Impossible):
                find_minimum(run, run.clock)
            continue
        front = true_front(timetables)
        for engine in ("cpsat", "gurobi"):
            result = solved_exactly(problem, engine=engine, points=2)
            check_result(result, timetables)
            found = result.timetables
            assert [(own.lecturers, own.students) for own in (found[0], found[-1])] == [
                pytest.approx(front[0]),
                pytest.approx(front[-1]),
            ]
            assert {own.gap for own in found} == {0}
        run = proven_by_relaxing(problem, timetables, [None])
        assert run.lower_bounds[None, "lecturers"] <= front[0][0] + 1e-9
        assert run.lower_bounds[None, "students"] <= front[-1][1] + 1e-9


@every_type
@pytest.mark.slow
def test_the_model_gives_each_timetable_the_scorers_costs(type_name):
    for seed in SEEDS:
        problem, timetables = with_rule(type_name, False, seed)
        objectives = ObjectiveModel(whole_model(Options(problem), None))
        by_amount = {(own.criteria["lecturer_rules"], own.criteria["student_rules"]): s for s, own in timetables}
        for sessions in by_amount.values():
            scored = score(problem, sessions)
            assert modelled_cost(objectives, sessions, "lecturers") == pytest.approx(scored.lecturers)
            assert modelled_cost(objectives, sessions, "students") == pytest.approx(scored.students)


@every_type
@pytest.mark.slow
def test_a_hard_rule_cuts_no_valid_timetable_from_a_relaxation_and_holds_when_only_rooms_are_chosen(type_name):
    for seed in SEEDS:
        problem, timetables = with_rule(type_name, True, seed)
        options = Options(problem)
        for sessions, _ in timetables[:: math.ceil(len(timetables) / 4) or 1]:
            starts = starts_of(options, sessions)
            for variables in (period_model(options, None), partial_model(options, None, {"A", "B"})):
                for (code, period), count in starts.items():
                    variables.model.exactly(variables.start[code][period], count)
                assert solve(variables) is not None
            rooms = room_model(options, None, starts, options.rooms_at)
            assert not score(problem, rooms.sessions_in(solve(rooms))).violations


def test_a_relation_on_rooms_keeps_its_courses_out_of_pools():
    """In a pool, the model could not tell whether two sessions share a room."""
    problem = term([{"id": "A"}, {"id": "B"}, {"id": "C"}], rooms="RS")
    rule = AnyAmounts(id="rule", type="any_amounts", seed=0, courses=("A", "B"), weight=1)
    assert whole_model(Options(problem.changed(rules=(rule,))), None).pools.indifferent == {"C"}


def test_the_rows_of_a_relation_do_not_grow_with_its_courses():
    def added_rows(count):
        courses = [{"id": f"C{i}"} for i in range(count)]
        rule = {"id": "apart", "type": "gap", "min": 1, "courses": [course["id"] for course in courses]}
        without, with_it = (period_model(Options(term(courses, 5, 6, rules=own)), None) for own in ([], [rule]))
        return len(with_it.model.rows) - len(without.model.rows)

    assert added_rows(3) == added_rows(12) == 5 * 5


@pytest.mark.parametrize("first", ALONE)
def test_an_objective_does_not_rely_on_rows_that_only_the_other_has(first):
    """The lecturer and the curriculum have the same courses, so both costs ask on which days these meet."""
    courses = [{"id": "A", "lecturers": ["L"], "fixed": ["Mon 08:00"]}]
    courses.append({"id": "B", "lecturers": ["L"], "fixed": ["Tue 08:00", "Wed 08:00"], "sessions": 3})
    rule = {"id": "few", "type": "days", "lecturers": "all", "curricula": "all", "max": 1, "weight": 100}
    problem = term(courses, 3, 3, curricula=[{"id": "K", "mandatory": ["A", "B"]}], rules=[rule])
    objectives, clock = ObjectiveModel(period_model(Options(problem), None)), Clock(AMPLE)
    for weights in (ALONE[first], ALONE[first][::-1]):
        assert cpsat.solve(*objectives.model_for(Goal(weights, None), clock), clock, QUICK).bound == 200


def test_repair_and_polish_follow_the_rules():
    courses = [{"id": code, "lecturers": ["L"]} for code in "AB"]
    rule = {"id": "one-day", "type": "days", "lecturers": ["L"], "max": 1}
    apart, settings = (Session("A", "Mon 08:00", "R"), Session("B", "Tue 08:00", "R")), Settings(time=AMPLE, threads=1)
    (repaired,) = repair(term(courses, 2, rules=[rule]), apart, settings).timetables
    assert len({session.period[:3] for session in repaired.sessions}) == 1
    assert len(set(apart) - set(repaired.sessions)) == 1
    (polished,) = polish(term(courses, 2, rules=[rule | {"weight": 9}]), apart, None, settings).timetables
    assert polished.lecturers == 0
