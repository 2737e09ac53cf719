import pytest

from optimizer import Session, score
from planning.editing.drafting import draft_from
from planning.publishing.versions import publish
from planning.runs.models import Timetable
from planning.runs.worker.polling import work_off
from planning.terms.data import problem_of

T = "/api/v1/terms/t/"


@pytest.fixture
def optimiser(api_as, optimiser_user):
    return api_as(optimiser_user)


def test_from_a_run_to_its_published_timetable(term, optimiser, api):
    request = {"label": "first", "settings": {"time": 20, "threads": 1, "bounds": [None], "weighted": [1, 1]}}
    assert [optimiser.post(f"{T}runs/", request).json()["number"] for _ in range(2)] == [1, 1]
    assert "No worker" in api.get(f"{T}runs/1/").json()["progress"]["obstacle"]
    run = term.runs.get()
    run.settings_data |= {"moves": 5_000}  # so that the test does not depend on the clock
    run.save()
    work_off()
    assert api.get(f"{T}runs/").json()["results"][0]["state"] == "finished"
    (summary,) = api.get(f"{T}runs/1/timetables/").json()["results"]
    timetable = api.get(f"{T}runs/1/timetables/{summary['id']}/").json()
    sessions = [Session(**session) for session in timetable["sessions"]]
    scored = score(problem_of(term), sessions)
    assert (scored.violations, scored.students) == ([], pytest.approx(summary["students"]))

    draft_from(Timetable.objects.get(pk=summary["id"]), None)
    publish(term, sessions, None, revision=term.revision)
    for address in ("drafts", "versions"):
        assert api.get(f"{T}{address}/").json()["count"] == 1
        assert {Session(**s) for s in api.get(f"{T}{address}/1/").json()["sessions"]} == set(sessions)
    assert api.get(f"{T}drafts/1/").json()["valid"]


def test_a_run_is_cancelled_before_it_is_deleted(term, optimiser):
    optimiser.post(f"{T}runs/")
    assert optimiser.delete(f"{T}runs/1/").status_code == 409
    assert optimiser.post(f"{T}runs/1/cancel/").json()["state"] == "cancelled"
    assert optimiser.delete(f"{T}runs/1/").status_code == 204


@pytest.mark.parametrize("settings", [{"time": 0}, {"engine": "magic"}, {"weighted": [0, 0]}, {"bounds": []}])
def test_bad_settings_start_nothing(term, optimiser, settings):
    assert optimiser.post(f"{T}runs/", {"settings": settings}).json()["settings"].keys() == settings.keys()
    assert not term.runs.exists()
