"""Placing a first timetable, and what is left to offer when there is none."""

import json
import math
import shutil

import pytest

from optimizer import Impossible, NothingFound, Pin, Settings, score, solve
from optimizer.cli import main
from optimizer.clock import Clock
from optimizer.mip import fewest_changes
from optimizer.partial import keeping_the_rules
from optimizer.search.placers import Placers
from tests.optimizer.small import DATA, sample, term, term_data
from tests.optimizer.tiny import all_timetables, random_term, tiny_term


def placed(problem, steps, **settings):
    placers = Placers(problem, Settings(**settings))
    placers.work(0, Clock(math.inf), steps)
    return placers


def test_placing_solves_the_tiny_terms_that_have_a_timetable():
    possible = [problem for seed in range(60) if all_timetables(problem := tiny_term(seed, most=150))]
    assert len(possible) > 20
    for problem in possible:
        placers = placed(problem, 2000)
        assert placers.complete
        assert score(problem, placers.sessions()).violations == []


def test_what_is_placed_of_any_term_breaks_no_rule():
    """Many of these terms are impossible. In a few, a least number of something rules out every single session."""
    kept = []
    for seed in range(40):
        problem = random_term(seed, 3, 5, 14, 4)
        sessions = keeping_the_rules(problem, placed(problem, 100).sessions())
        assert {case.name for case in score(problem, sessions).violations} <= {"session_count", "fixed_period"}
        kept.append(len(sessions))
    assert sorted(kept)[4] > 3


@pytest.mark.parametrize("name", ["campus-extended", "faculty"])
def test_the_first_timetable_of_a_real_size_needs_no_mip(name, monkeypatch):
    monkeypatch.delattr(fewest_changes, "find_minimum")
    problem = sample(name)
    [timetable] = solve(problem, Settings(first=True)).timetables
    assert score(problem, timetable.sessions).violations == []


def test_days_without_gaps_are_found_where_every_period_is_needed():
    """Five cohorts fill 14 of 20 periods each, in four rooms, and no cohort or lecturer may have a gap."""
    courses = {f"c{k}-{i}": {"lecturers": [f"L{(k + i) % 7}"], "sessions": 2} for k in range(5) for i in range(7)}
    problem = term(
        courses,
        days=["Mon", "Tue", "Wed", "Thu"],
        rooms=[{"id": f"R{i}", "seats": 40} for i in range(4)],
        lecturers=[{"id": f"L{i}"} for i in range(7)],
        curricula=[{"id": f"K{k}", "mandatory": [f"c{k}-{i}" for i in range(7)]} for k in range(5)],
        rules=[{"id": "compact", "type": "gaps_per_day", "lecturers": "all", "curricula": "all", "max": 0}],
    )
    placers = placed(problem, 20_000)
    assert placers.complete
    assert score(problem, placers.sessions()).violations == []


def test_pins_and_fixed_periods_get_a_session_each():
    problem = term({"a": {"sessions": 4, "fixed": ["Tue 09:00"]}})
    pins = (Pin("a", "Fri 12:00", "S"), Pin("a", room="S"), Pin("a", room="S"), Pin("a", "Wed 08:00"))
    assert score(problem, placed(problem, 10, pins=pins).sessions(), pins).violations == []


def test_last_years_periods_are_kept_where_nothing_is_in_the_way():
    problem = term({"a": {"previous": ["Thu 11:00"]}, "b": {"previous": ["Mon 09:00"]}})
    assert score(problem, placed(problem, 10).sessions()).perturbations == 0


def test_a_term_without_last_year_has_no_stage_about_changes(tmp_path, capsys):
    (tmp_path / "term.json").write_text(json.dumps(term_data({"a": {}})))
    assert main(["solve", str(tmp_path / "term.json"), "--out", str(tmp_path / "out.json"), "--moves", "100"]) == 0
    assert "changes" not in "".join(capsys.readouterr()).lower()


def test_an_impossible_term_gives_what_can_be_placed(tmp_path):
    shutil.copy(DATA / "cases" / "one-course-too-big.json", tmp_path / "term.json")
    command = ["solve", str(tmp_path / "term.json"), "--out", str(tmp_path / "out.json")]
    assert main(command) == 3
    assert not (tmp_path / "out.json").exists()
    assert main([*command, "--partial"]) == 3
    written = json.loads((tmp_path / "out.json").read_text())
    assert [session["course"] for session in written["sessions"]] == ["OK"]
    assert len(written["unplaced"]) == 1


def overfull():
    """One lecturer teaches three sessions on days of their own, but on only two days."""
    rules = [
        {"id": "two", "type": "days", "lecturers": ["L"], "max": 2},
        {"id": "apart", "type": "days_apart", "courses": ["a"], "min": 1},
    ]
    return term({"a": {"lecturers": ["L"], "sessions": 3}, "BYSTANDER": {}}, rules=rules)


def test_a_proven_conflict_comes_with_the_rest_of_the_timetable():
    with pytest.raises(Impossible) as error:
        solve(overfull(), Settings(partial=True))
    assert (len(error.value.partial.sessions), error.value.partial.unplaced) == (3, ("a",))


def test_running_out_of_time_names_what_was_hardest(monkeypatch):
    monkeypatch.setattr(fewest_changes, "find_minimum", lambda *_: None)
    monkeypatch.setattr("optimizer.diagnosis.check", lambda *_: type("Nothing", (), {"errors": []}))
    with pytest.raises(NothingFound) as error:
        solve(overfull(), Settings(time=0.5, first=True))
    assert "hard to keep for “L”: Teaches on at most 2 days" in str(error.value)
    assert "BYSTANDER" not in str(error.value)


def test_a_run_that_counts_moves_goes_back_to_placing_when_the_mip_finds_nothing(monkeypatch):
    turns = []

    def in_vain(run, clock, *_):
        turns.append(clock.seconds)
        assert not clock.stop.wait(clock.seconds)
        assert clock.expired

    monkeypatch.setattr(fewest_changes, "find_minimum", in_vain)
    monkeypatch.setattr("optimizer.first_timetable.HEAD_START", 0.01)
    monkeypatch.setattr("optimizer.search.placers.STEPS", 1)
    result = solve(term({name: {} for name in "abcdef"}), Settings(moves=100, time=0.006))
    assert len(result.timetables[0].sessions) == 6
    assert turns[1] == pytest.approx(4 * turns[0])


def test_a_course_that_fits_nowhere_is_named_first_even_if_the_time_is_already_up():
    problem = overfull()
    huge = problem.courses[1].model_copy(update={"id": "HUGE", "seats": 10_000, "module": None})
    problem = problem.changed(courses=(*problem.courses, huge))
    with pytest.raises(Impossible) as error:
        solve(problem, Settings(partial=True, time=1e-6))
    assert len(error.value.partial.sessions) == 3
    assert error.value.partial.hardest[0].entries[0].id == "HUGE"


@pytest.mark.parametrize(
    ("leader", "more"),
    [
        ({}, {"different_days": [["a", "b"]]}),
        ({}, {"rules": [{"id": "pause", "type": "gap", "courses": ["a", "b"], "min": 1}]}),
        ({"no_room": True}, {}),
    ],
)
def test_a_course_that_cannot_be_together_with_its_follow_up_is_not_placed(leader, more):
    placers = placed(term({"a": {"followed_by": "b", **leader}, "b": {}, "c": {}}, **more), 10)
    assert not placers.complete
    assert [session.course for session in placers.sessions()] == ["c"]
