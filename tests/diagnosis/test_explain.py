import pytest

from optimizer.clock import Clock
from optimizer.diagnosis import check, explain
from optimizer.diagnosis.shrinking import shrink
from optimizer.formats import parse_problem
from tests.mip.terms import AMPLE, sample, sample_data, term

CAUSES = {
    "chain-of-three-rules": {"CHEM", "LAB", "L2"},
    "fixed-periods-clash": {"CHEM", "BIO", "BSC1"},
    "lecturer-short-of-periods": {"CHEM", "BIO", "L1"},
    "no-room-large-enough": {"STATS", "H1"},
    "partition-wall": {"STATS", "SEMINAR", "H1", "S1"},
}


def named(problem):
    findings = check(problem).errors or explain(problem, (), Clock(AMPLE))
    return {entry.id for finding in findings for entry in finding.entries}


def on_campus(case):
    """The case's entries added to campus-a, with its rooms enlarged so that the campus's own are no way out."""
    campus, extra = sample_data("campus-a"), sample_data(f"cases/{case}")
    own_periods = sample(f"cases/{case}").grid.labels
    for lecturer in extra["lecturers"]:
        if case == "chain-of-three-rules":
            elsewhere = [p for p in sample("campus-a").grid.labels if not p.startswith("Tue")]
        else:
            elsewhere = [p for p in sample("campus-a").grid.labels if p not in own_periods]
        if "unavailable" in lecturer:
            lecturer["unavailable"] += elsewhere
    for thing in extra["rooms"] + extra["courses"]:
        thing["seats"] *= 10
    for key in ("rooms", "room_conflicts", "lecturers", "courses", "curricula", "different_days"):
        campus[key] += extra.get(key, [])
    return parse_problem(campus)


@pytest.mark.parametrize("case", CAUSES)
def test_a_case_names_its_cause_and_no_bystander(case):
    assert named(sample(f"cases/{case}")) == CAUSES[case]


@pytest.mark.parametrize("case", CAUSES)
def test_the_same_cause_is_found_on_a_campus(case):
    assert named(on_campus(case)) == CAUSES[case]


def test_the_sentences():
    assert [str(finding.text) for finding in explain(sample("cases/chain-of-three-rules"), (), Clock(AMPLE))] == [
        "“CHEM” is fixed to Tue 08:00.",
        "“LAB” is taught by “L2”.",
        "Lecturer “L2” is unavailable on Mon.",
        "“CHEM” and “LAB” must be on different days.",
    ]


def test_travel_between_sites_is_explained():
    courses = [{"id": code, "lecturers": ["L"], "rooms": [code]} for code in "NS"]
    problem = term(courses, slots=2, rooms=[{"id": "N", "site": "North"}, {"id": "S", "site": "South"}])
    sites = [f for f in explain(problem, (), Clock(AMPLE)) if f.entries[0].field == "site"]
    assert [finding.entries[0].id for finding in sites] == ["N", "S"]


def test_a_term_that_has_a_timetable_has_no_explanation():
    assert explain(term([{"id": "A", "fixed": ["Mon 08:00"]}, {"id": "B"}]), (), Clock(AMPLE)) == []


def test_without_time_no_entry_is_blamed():
    assert explain(sample("cases/partition-wall"), (), Clock(0)) == []


def test_shrinking_takes_few_tries():
    tries = []
    assert shrink(list(range(1000)), lambda kept: tries.append(1) or {7, 500}.issubset(kept)) == [7, 500]
    assert len(tries) < 40
