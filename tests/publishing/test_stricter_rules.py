"""What release 0.1.0 stored, where it let a mandatory tutorial with one session escape the rules about a day."""

import pytest
from django.urls import reverse

from optimizer import Session
from optimizer.criteria import DEFAULT_WEIGHTS, RULE_CRITERIA
from planning.publishing.feed_addresses import feed_path
from planning.publishing.models import Publication
from planning.publishing.versions import freeze
from planning.runs.models import Point, Run, Timetable
from planning.runs.starting import start_run
from planning.terms.data import term_data
from planning.terms.importing import apply_problem
from planning.terms.models import Term
from planning.terms.saving import save_term
from tests.editing.helpers import words
from tests.optimizer.small import sample

SESSIONS = Session("LEC", "Mon 08:00", "N"), Session("TUT", "Mon 10:00", "S")
NO_TIME = "Y has no time to get from one site to the other"


@pytest.fixture
def term(db):
    term = Term(code="old")
    apply_problem(term, sample("cases/tutorial-ignores-travel"))
    save_term(term, {"starts_on": "2026-10-12", "ends_on": "2027-02-05"}, None)
    return Term.objects.get(code="old")


def test_a_published_version_stays_readable_and_planners_are_warned(term, client, planner_client):
    freeze(term, term_data(term), SESSIONS, None).save()
    publication = Publication.objects.create(term=term, public=True)
    feed = feed_path(publication, "curriculum", term.curricula.get().pk, private=False)
    for url in ("/timetables/old/?by=curriculum&of=Y", "/timetables/old/timetable.csv", feed):
        page = client.get(url).text
        assert "LEC" in page and "TUT" in page and NO_TIME not in page
    assert client.get("/timetables/old/timetable.pdf?by=curriculum&of=Y").getvalue().startswith(b"%PDF")
    assert len(planner_client.get("/api/v1/terms/old/versions/1/").json()["sessions"]) == 2

    warning = words(planner_client.get("/terms/old/published/").text)
    assert "did not check when it was published" in warning and NO_TIME in warning and "Open as a draft" in warning
    draft = planner_client.post("/terms/old/published/from-version/1/draft/", follow=True)
    assert NO_TIME in words(draft.text)


def test_a_runs_timetable_shows_without_the_newer_criteria_and_is_not_called_valid(term, planner_client):
    run = start_run(term)
    Run.objects.update(state=Run.State.FINISHED, updates=1)
    criteria = {name: 0 for name in DEFAULT_WEIGHTS if name not in RULE_CRITERIA.values()}
    stored = Timetable.objects.create(
        run=run, lecturers=0, students=3, perturbations=0, criteria=criteria, sessions_data=SESSIONS
    )
    Point.objects.create(run=run, timetable=stored, role=Point.Role.BOTH_ANCHORS)
    report = reverse("choosing:report", args=["old", run.number])
    for url in (run.get_absolute_url(), stored.get_absolute_url(), report):
        said = words(planner_client.get(url).text)
        assert NO_TIME in said and "keeps every rule" not in said.lower()
        assert "today’s count: 0 for lecturers and 0 for students" in said
    for path in (f"runs/compare/?of=t{stored.pk}", f"published/from-timetable/{stored.pk}/"):
        assert NO_TIME in words(planner_client.get(f"/terms/old/{path}").text)
