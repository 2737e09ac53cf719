"""The exact engines and the explanations, as a user of the command line meets them."""

import json

import pytest

from optimizer.cli import main
from tests.diagnosis.test_explain import CAUSES
from tests.mip.terms import AMPLE, DATA


def solve(name, out, *options):
    return main(["solve", str(DATA / f"{name}.json"), "--out", str(out), "--time", str(AMPLE), *options])


@pytest.mark.parametrize(("weights", "objective", "optimum"), [("1,0", "lecturers", 4), ("0,1", "students", 97.41)])
def test_the_optima_of_the_department_are_proven(tmp_path, weights, objective, optimum):
    options = ("--engine", "cpsat", "--no-warm-start", "--gap", "0", "--bounds", "none", "--weighted", weights)
    assert solve("department", tmp_path / "out.json", *options) == 0
    result = json.loads((tmp_path / "out.json").read_text(encoding="utf-8"))
    (timetable,) = result["timetables"]
    assert (timetable[objective], timetable["gap"]) == (pytest.approx(optimum, abs=0.005), 0)
    assert result["solves"][-1]["lower_bound"] == pytest.approx(optimum, abs=0.005)


@pytest.mark.parametrize("case", CAUSES)
def test_an_impossible_term_names_its_cause_and_no_bystander(tmp_path, capsys, case):
    assert solve(f"cases/{case}", tmp_path / "out.json") == 3
    said = capsys.readouterr().err
    assert all(f"“{code}”" in said for code in CAUSES[case])
    assert "BYSTANDER" not in said
    assert "L4" not in said
