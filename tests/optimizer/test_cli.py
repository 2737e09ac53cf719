import csv
import json
import subprocess
import sys

import pytest

from optimizer.cli import main
from tests.optimizer.small import DATA, term_data

DEPARTMENT = str(DATA / "department.json")
QUICK = ["--moves", "20000", "--threads", "1"]


def test_solve_writes_a_result_that_score_agrees_with(tmp_path, capsys):
    out = tmp_path / "result.json"
    assert main(["solve", DEPARTMENT, "--out", str(out), "--bounds", "3,none", "--points", "4", *QUICK]) == 0
    assert "Fewest changes: 2 (proven)" in capsys.readouterr().out
    timetables = json.loads(out.read_text())["timetables"]
    assert [t["perturbation_bound"] for t in timetables] == [3] * 4 + [None] * 4
    assert set(timetables[0]["sessions"][0]) == {"course", "period", "room"}
    assert main(["score", DEPARTMENT, str(out)]) == 0
    keys = ("criteria", "lecturers", "students", "perturbations")
    assert json.loads(capsys.readouterr().out) == {"broken": []} | {key: timetables[0][key] for key in keys}


def test_a_sol_file_that_breaks_a_rule_exits_1(tmp_path, capsys):
    out = tmp_path / "one.sol"
    assert main(["solve", DEPARTMENT, "--out", str(out), "--weighted", "1,1", *QUICK]) == 0
    assert main(["score", DEPARTMENT, str(out)]) == 0
    out.write_text(out.read_text().split("\n", 1)[1])
    capsys.readouterr()
    assert main(["score", DEPARTMENT, str(out)]) == 1
    assert json.loads(capsys.readouterr().out)["broken"][0].startswith("session_count")


@pytest.mark.parametrize(
    ("arguments", "code", "message"),
    [
        (["missing.json"], 2, "missing.json: Cannot read this file"),
        (["bad.json"], 2, "bad.json, courses[a].seats: -1 is too small"),
        (["empty.json"], 2, "empty.json: The file is empty."),
        (["cut.json"], 2, "cut.json, line 1, column 2: This is not valid JSON"),
        ([DEPARTMENT, "--time", "0"], 2, "--time: 0.0 is too small"),
        ([DEPARTMENT, "--out", "x.sol"], 2, "Add --weighted"),
        ([DEPARTMENT, "--out", "nowhere/x.json"], 2, "The folder does not exist."),
        (["good.json", "--out", "good.json"], 2, "This is the input file"),
        ([DEPARTMENT, "--bounds", "1"], 3, "each has at least 2"),
        ([str(DATA / "cases" / "chain-of-three-rules.json")], 3, "“CHEM” and “LAB” must be on different days."),
        ([DEPARTMENT, "--time", "1e-9"], 4, "allow more time"),
    ],
)
def test_a_failure_has_its_exit_code_and_writes_nothing(arguments, code, message, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    good, bad = (json.dumps(term_data({"a": {"seats": seats}})) for seats in (1, -1))
    files = {"good.json": good, "bad.json": bad, "empty.json": "", "cut.json": "{"}
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    assert main(["solve", "--out", "result.json", *arguments]) == code
    assert message in capsys.readouterr().err
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == files


def test_scoring_loads_no_solver_and_no_django():
    code = "import sys, optimizer.cli; print({'numba', 'ortools', 'gurobipy', 'django'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True, cwd=DATA.parent.parent).strip() == "set()"


def test_the_competitions_validator_is_reproduced(shared, capsys):
    with (shared / "itc/solutions/costs.tsv").open() as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    assert rows
    for row in rows:
        assert (
            main(["score", str(shared / "itc" / row["instance"]), str(shared / "itc/solutions" / row["solution"])]) == 0
        )
        scored = json.loads(capsys.readouterr().out)
        for name, weight in {"over_capacity": 1, "too_few_days": 5, "isolated_period": 2, "extra_room": 1}.items():
            assert weight * scored["criteria"][name] == int(row[name])
        assert scored["lecturers"] + scored["students"] == int(row["total"])


@pytest.mark.parametrize("name", ["campus-b", "campus-extended"])
def test_the_independent_checker_accepts_every_timetable(name, shared, tmp_path):
    instance, out = str(shared / "instances" / f"{name}.json"), str(tmp_path / "result.json")
    assert main(["solve", instance, "--out", out, "--bounds", "30", "--moves", "200000"]) == 0
    assert subprocess.run([sys.executable, shared / "tools/check_timetable.py", instance, out]).returncode == 0
