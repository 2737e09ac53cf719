import json
import re

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import timezone

from optimizer import Settings, read_problem, score
from optimizer.formats import read_timetable
from planning.runs import wording
from planning.runs.forms import OptimiseForm
from planning.runs.models import Run, Worker
from planning.runs.starting import start_run
from tests.runs.helpers import finished_run, fresh, small_term
from tests.terms.samples import imported

MINUTE = {"time": "1", "unit": "60"}


def text(response):
    assert response.status_code == 200
    return " ".join(response.text.split())


def at(run, name, *more):
    return reverse(f"runs:{name}", args=[run.term.code, run.number, *more])


def test_planners_read_but_only_optimisers_act(run, planner_client, lecturer_client, client):
    timetable, optimise = run.timetables.first(), reverse("runs:list", args=[run.term.code])
    reading = [optimise, run.get_absolute_url(), *(at(run, name) for name in ("progress", "result", "input"))]
    for url in [*reading, at(run, "timetable", timetable.pk), at(run, "timetable_file", timetable.pk)]:
        assert [c.get(url).status_code for c in (planner_client, lecturer_client, client)] == [200, 403, 302]
    for url in (optimise, at(run, "cancel"), at(run, "delete"), at(run, "polish", timetable.pk)):
        assert planner_client.post(url, MINUTE).status_code == 403
    assert Run.objects.count() == 1


def test_a_double_click_on_optimise_makes_one_run(term, optimiser_client):
    answers = [optimiser_client.post(reverse("runs:list", args=[term.code]), MINUTE) for _ in range(2)]
    run = term.runs.get()
    assert [answer.url for answer in answers] == [run.get_absolute_url()] * 2
    assert run.settings == Settings()


@pytest.mark.parametrize(
    ("entered", "message"),
    [
        ({"time": "0"}, "from one second"),
        ({"time": "1e308", "unit": "3600"}, "from one second"),
        ({"time": "nan"}, "Enter a number"),
        ({"bounds": "3, many"}, "“many” is neither"),
        ({"bounds": "-1"}, "“-1” is neither"),
        ({"bounds": " ".join(map(str, range(21)))}, "at most 20"),
        ({"lecturers": "0"}, "At least one group"),
        ({"engine": "other"}, "not available"),
    ],
)
def test_bad_settings_are_explained_and_start_nothing(db, admin_client, entered, message):
    term = small_term(courses=[{"id": "C", "seats": 1, "previous": ["Mon 08:00"]}])
    assert message in text(admin_client.post(reverse("runs:list", args=[term.code]), MINUTE | entered))
    assert not Run.objects.exists()


def test_run_again_offers_the_same_settings(db):
    settings = Settings(
        engine="cpsat", time=90, seed=4, threads=2, bounds=(3, None), weighted=(5, 0), gap=0.07, warm_start=False
    )
    form = OptimiseForm(OptimiseForm.initial_from(settings))
    assert form.is_valid()
    assert form.settings() == settings


def test_the_downloads_fit_each_other(run, planner_client):
    problem = read_problem(planner_client.get(at(run, "input")).content, "input.json").problem
    timetable = run.timetables.last()
    one = read_timetable(problem, planner_client.get(at(run, "timetable_file", timetable.pk)).content, "one.json")
    assert score(problem, one).students == timetable.students
    assert len(json.loads(planner_client.get(at(run, "result")).content)["timetables"]) == run.points.count()


def test_a_timetable_shows_its_costs_and_marks_its_moves(run, planner_client):
    timetable = run.points.first().timetable
    response = planner_client.get(timetable.get_absolute_url())
    assert [breakdown.total for breakdown in response.context["cost_breakdowns"]] == pytest.approx(
        [timetable.lecturers, timetable.students]
    )
    moves = response.context["moves"]
    assert len(moves) == timetable.perturbations == 2
    room = planner_client.get(timetable.get_absolute_url(), {"by": "room", "of": moves[0]["session"].room})
    assert 'class="week-tag moved"' in text(room)


def test_a_timetable_that_is_gone_leads_back_to_its_run(run, planner_client):
    assert "no longer kept" in text(planner_client.get(at(run, "timetable", 10**30), follow=True))


def test_an_empty_term_displays_sensibly(db, admin_client):
    run = finished_run(small_term(rooms=[]))
    assert "no courses yet" in text(admin_client.get(reverse("runs:list", args=[run.term.code])))
    assert "Nothing to schedule" in text(admin_client.get(run.get_absolute_url()))
    assert "timetable is empty" in text(admin_client.get(run.timetables.get().get_absolute_url()))


def test_a_one_point_front_is_shown_as_one_timetable(db, admin_client):
    run = finished_run(small_term(courses=[{"id": "C", "seats": 1, "previous": ["Mon 08:00"]}]))
    page = text(admin_client.get(run.get_absolute_url()))
    assert "nothing to trade off" in page
    assert run.points.first().timetable.get_absolute_url() in page
    assert "choice-chart" not in page


def test_with_no_worker_alive_the_pages_say_so(term, admin_client):
    run = start_run(term)
    pages = [reverse("runs:list", args=[term.code]), run.get_absolute_url(), at(run, "progress")]
    assert all("No worker is running" in text(admin_client.get(page)) for page in pages)
    Worker.objects.create(name="one", seen_at=timezone.now())
    assert not any("No worker is running" in text(admin_client.get(page)) for page in pages)


def test_only_an_ended_run_can_be_deleted(term, admin_client):
    run = start_run(term)
    assert "Cancel the run before" in text(admin_client.post(at(run, "delete"), follow=True))
    assert "cancelled before" in text(admin_client.post(at(run, "cancel"), follow=True))
    assert fresh(run).state == Run.State.CANCELLED
    admin_client.post(at(run, "delete"))
    assert not Run.objects.exists()


def test_the_list_takes_no_more_queries_for_more_runs(run, admin_client, admin_user):
    def queries():
        with CaptureQueriesContext(connection) as captured:
            admin_client.get(reverse("runs:list", args=[run.term.code]))
        return len(captured)

    queries()  # the first request also reads what is cached afterwards
    few = queries()
    for seed in range(5):
        start_run(run.term, admin_user, Settings(seed=seed))
    assert queries() == few


@pytest.mark.parametrize(("case", "cause"), [("no-room-large-enough", "course"), ("chain-of-three-rules", "course")])
def test_an_impossible_term_links_its_causes(db, admin_client, case, cause):
    run = finished_run(imported(f"cases/{case}"))
    page = text(admin_client.get(run.get_absolute_url()))
    assert "No timetable is possible" in page
    assert "BYSTANDER" not in page
    link = re.search(rf'href="([^"]*kind={cause}[^"#]*)', page)[1].replace("&amp;", "&")
    assert "<form" in text(admin_client.get(link, follow=True))


def test_the_check_shows_errors_before_a_run(db, admin_client):
    term = imported("cases/no-room-large-enough")
    assert "until this is mended" in text(admin_client.get(reverse("runs:list", args=[term.code])))


def test_a_limit_below_the_minimum_and_a_lack_of_time_have_their_own_messages(term, admin_client):
    tight = finished_run(term, bounds=[1])
    assert "The limit on changes is too low" in text(admin_client.get(tight.get_absolute_url()))
    hasty = finished_run(term, moves=None, time=1e-9)
    assert "Nothing was found in time" in text(admin_client.get(hasty.get_absolute_url()))


def test_a_claim_about_a_gap_is_never_rounded_down():
    assert [wording.certainty(gap) for gap in (None, 0, 1e-5, 0.05, 0.0501)] == [
        "Best found",
        "Proven optimal",
        "Within 0.1% of the optimum",
        "Within 5% of the optimum",
        "Within 5.1% of the optimum",
    ]
