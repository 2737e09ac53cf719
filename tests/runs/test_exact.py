"""The exact engines, polishing and repair, as the pages show them."""

import sys

import pytest
from django.urls import reverse
from django.utils import timezone

from optimizer import Session, Settings
from planning.runs.models import Part, Run, Worker
from planning.runs.results import result_of
from planning.runs.starting import start_run
from planning.runs.worker.claims import Claim
from planning.runs.worker.polling import work_off
from planning.terms.revising import revising
from tests.runs.helpers import assert_valid, finished_run, fresh, small_term
from tests.terms.samples import imported


@pytest.fixture
def term(db):
    """The lecturer wants the period that students like least, and one course has lost last year's period."""
    return small_term(
        lecturers=[{"id": "L"}],
        courses=[
            {"id": "wish", "seats": 9, "lecturers": ["L"], "preferred": ["Mon 08:00"]},
            {"id": "ousted", "seats": 9, "previous": ["Tue 08:00"], "unavailable": ["Tue 08:00"]},
        ],
        period_penalties={"Mon 08:00": 5},
    )


def optimise(client, term, **entered):
    client.post(reverse("runs:list", args=[term.code]), {"time": 10, "unit": 60, "threads": 1, **entered})
    work_off()
    return term.runs.first()


@pytest.mark.parametrize("engine", ["cpsat", "gurobi"])
def test_an_exact_run_shows_its_solves_and_what_is_proven(term, admin_client, engine):
    run = optimise(admin_client, term, engine=engine, gap=0, bounds="1", cold_start="on")
    result = result_of(run)
    assert [(t.lecturers, t.students, t.gap) for t in result.timetables] == [(0, 30, 0), (4, 0, 0)]
    page = admin_client.get(run.get_absolute_url()).text
    assert [t.front_gap for t in result.timetables] == [0, 0]
    assert f"{len(result.solves)} steps" in admin_client.get(f"{run.get_absolute_url()}details/").text
    assert "Proven optimal" in page
    assert "kind=course&amp;code=ousted" in page.partition("had to move, and why")[2]


def report(name, *engines):
    Worker.objects.create(name=name, seen_at=timezone.now(), engines=["search", "cpsat", *engines])


def test_gurobi_is_offered_if_a_worker_has_a_licence_and_the_web_process_never_loads_it(
    term, admin_client, monkeypatch
):
    monkeypatch.setitem(sys.modules, "gurobipy", None)
    url = reverse("runs:list", args=[term.code])
    assert 'value="gurobi"' in admin_client.get(url).text, "Without a worker nothing is known."
    report("plain")
    page = admin_client.get(url).text
    assert 'value="gurobi"' not in page
    assert "no valid licence" in page
    request = {"path": f"/api/v1/terms/{term.code}/runs/", "content_type": "application/json"}
    assert admin_client.post(data={"settings": {"engine": "gurobi"}}, **request).status_code == 400
    report("licensed", "gurobi")
    assert 'value="gurobi"' in admin_client.get(url).text
    assert admin_client.post(data={"settings": {"engine": "gurobi"}}, **request).json()["state"] == "queued"


def test_a_run_on_gurobi_is_left_to_the_worker_that_has_a_licence(term):
    report("plain")
    report("licensed", "gurobi")
    exact, plain = (start_run(term, settings=Settings(engine=name)).parts.get() for name in ("gurobi", "cpsat"))
    assert Claim.take(exact.pk, "plain") is None
    assert list(Part.objects.waiting_for("plain")) == [plain]
    assert list(Part.objects.waiting_for("licensed")) == [exact, plain]
    Worker.objects.filter(name="licensed").delete()
    assert Claim.take(exact.pk, "plain"), "It then fails with the reason, and does not wait for ever."


def test_a_licence_that_is_too_small_leads_to_another_engine(db, admin_client):
    run = optimise(admin_client, imported("campus-a"), engine="gurobi", seed=7, cold_start="on")
    page = admin_client.get(run.get_absolute_url()).text
    assert "too large for the size-limited Gurobi licence" in page
    assert "?like=1&amp;engine=cpsat" in page
    form = admin_client.get(reverse("runs:list", args=[run.term.code]), {"like": 1, "engine": "cpsat"}).context["form"]
    assert (form["engine"].value(), form["seed"].value()) == ("cpsat", 7)


def test_polishing_reports_the_bound_and_keeps_the_runs_data(term, admin_client):
    start = finished_run(term).points.first().timetable
    with revising(term, None) as new:
        new.data["closed"] = ["Mon 08:00"]
    admin_client.post(reverse("runs:polish", args=[term.code, 1, start.pk]), {"time": 10, "unit": 60})
    work_off()
    run = term.runs.first()
    point = run.points.get()
    assert (run.origin, point.bound, point.gap, point.timetable.students) == (start, 1, 0, start.students)
    page = admin_client.get(run.get_absolute_url()).text
    assert all(words in page for words in ("nothing better", "Proven optimal", "has been edited since"))
    assert "Proven floor" in admin_client.get(f"{run.get_absolute_url()}details/").text


def test_a_repair_moves_only_what_it_must(term, admin_client):
    current = [Session("wish", "Tue 10:00", "R"), Session("ousted", "Tue 08:00", "R")]
    run = start_run(term, settings=Settings(threads=1), kind=Run.Kind.REPAIR, starts=[current])
    work_off()
    assert_valid(fresh(run))
    assert current[0] in run.points.get().timetable.sessions
    assert "See the weeks" in admin_client.get(run.get_absolute_url()).text
