"""The overview's main button follows the work."""

import re
from datetime import timedelta

import pytest
from django.utils import timezone

from planning.demo.loading import load_demo
from planning.editing.drafting import draft_from, make_draft
from planning.editing.moving import pin_sessions
from planning.runs.models import Point, Run
from planning.runs.starting import start_run
from planning.terms.saving import create_term, save_entry
from preferences.models import Round
from tests.preferences.helpers import opened
from tests.publishing.helpers import SESSIONS, moved, published, small_term

pytestmark = pytest.mark.django_db


def step(client, term):
    """The current stage and the words on the main button. The overview has no other main button."""
    page = client.get(term.get_absolute_url()).text
    [button] = re.findall(r'class="button primary"[^>]*>([^<]+)', page)
    return re.search(r'aria-current="step">.*?<span>(.*?)</span>', page)[1], button


def finish(run):
    timetable = run.timetables.create(lecturers=0, students=0, perturbations=0, criteria={}, sessions_data=SESSIONS)
    run.points.create(timetable=timetable, role=Point.Role.BOTH_ANCHORS)
    Run.objects.update(state=Run.State.FINISHED)
    return timetable


def test_from_an_empty_term_to_the_running_semester(admin_client, admin_user):
    assert step(admin_client, create_term("empty")) == ("Data", "Add courses")
    term = small_term()
    save_entry(term.lecturers.get(code="BO"), {"within_day": None}, None)
    save_entry(term.courses.get(code="ALG"), {"preferred": []}, None)
    assert step(admin_client, term) == ("Wishes", "Ask the lecturers")
    opened(term, admin_user)
    assert step(admin_client, term) == ("Wishes", "See who has answered")
    Round.objects.update(deadline=timezone.now() - timedelta(days=1))
    assert step(admin_client, term) == ("Optimise", "Go on to optimise")
    run = start_run(term)
    assert step(admin_client, term) == ("Optimise", "Watch the result")
    timetable = finish(run)
    assert step(admin_client, term) == ("Choose", "See the result")
    draft = draft_from(timetable, None)
    assert step(admin_client, term) == ("Adjust", "Adjust the draft")
    pin_sessions(draft, draft.version, draft.state.sessions[:1], "both", None)
    assert step(admin_client, term) == ("Publish", "Publish the draft")
    published(term, SESSIONS)
    assert step(admin_client, term) == ("Run the semester", "Change single dates")


def test_a_draft_that_the_term_came_with_is_to_be_improved_and_a_failed_run_is_named(admin_client):
    term = small_term()
    make_draft(term, SESSIONS, term.revision, None)
    assert step(admin_client, term) == ("Optimise", "Go on to optimise")
    start_run(term)
    Run.objects.update(state=Run.State.FAILED)
    assert "“Run 1” ended without a timetable" in admin_client.get(term.get_absolute_url()).text


def test_after_publishing_only_a_draft_that_differs_is_work_in_hand(admin_client):
    term = small_term()
    published(term, SESSIONS)
    make_draft(term, SESSIONS, term.revision, None)
    assert step(admin_client, term)[0] == "Run the semester"
    make_draft(term, moved("ALG", "Thu 10:15", period="Thu 14:15"), term.revision, None)
    assert step(admin_client, term)[0] == "Adjust"


def test_a_published_timetable_that_no_longer_fits_is_shown_with_the_way_to_mend_it(admin_client):
    term = small_term()
    published(term, SESSIONS)
    assert "no longer fits" not in admin_client.get(term.get_absolute_url()).text
    save_entry(term.lecturers.get(code="CY"), {"unavailable": ["Tue 08:15"]}, None)
    page = admin_client.get(term.get_absolute_url())
    assert "no longer fits" in page.text
    assert "Cy Specimen is not available for Statistics at Tue 08:15." in page.text
    admin_client.post(page.context["progress"].next_step.main.url)
    assert step(admin_client, term) == ("Adjust", "Adjust the draft")
    assert "cannot be published until" in admin_client.get(term.get_absolute_url()).text


@pytest.mark.slow
def test_the_demo_opens_on_its_result_until_there_is_another_term(planner_client, lecturer_client):
    result = load_demo().runs.filter(kind=Run.Kind.OPTIMISE).first().get_absolute_url()
    assert planner_client.get("/").url == result != lecturer_client.get("/").url
    create_term("own")
    assert planner_client.get("/").url == "/terms/"
