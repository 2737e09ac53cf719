from itertools import count

import pytest
from django.test import Client
from django.urls import reverse

from optimizer import Settings
from optimizer.criteria import DEFAULT_WEIGHTS
from planning.runs.worker.polling import work_off
from planning.terms.data import problem_of
from preferences.models import Response
from preferences.surveys.calibrating import calibrate, sizes_of
from preferences.surveys.proposal import propose
from preferences.surveys.topics import PAIRS, SURVEYED, TOPICS
from preferences.surveys.weighting import Kept, inconsistent, weightings
from tests.preferences.helpers import small_term
from timetable_site.throttle import Throttle

URL = "/terms/winter/surveys/"
TIGHT = {"lecturers": [{"id": "L"}], "courses": [{"id": "C", "seats": 1, "sessions": 3, "lecturers": ["L"]}]}


@pytest.fixture
def term(db):
    return small_term(period_penalties={"Tue 08:00": 5}, weights={"idle_period": 7})


def survey_url(term, audience):
    return reverse("preferences:survey", args=[term.surveys.get_or_create(audience=audience)[0].token])


def answers(audience, scores, worse=None, periods=None):
    """Scores in the catalogue's order. The ranking follows them, and pairs are equal but for those in `worse`."""
    scored = dict(zip((topic.name for topic in TOPICS[audience]), scores, strict=True))
    data = {f"score-{name}": score for name, score in scored.items()}
    data |= dict(zip((f"rank-{name}" for name in sorted(scored, key=scored.get, reverse=True)), count(1)))
    data |= {f"pair-{a}-{b}": (worse or {}).get((a, b), "equal") for a, b in PAIRS[audience]}
    return data | {f"period-{period}": level for period, level in (periods or {}).items()}


def respond(term, audience, *args, **options):
    assert Client().post(survey_url(term, audience), answers(audience, *args, **options)).status_code == 302


def test_a_survey_worked_out_by_hand(term):
    respond(term, "students", [8, 10, 2, 4, 6, 9, 1, 7, 3], periods={"Mon 08:00": "extreme", "Fri 18:00": "extreme"})
    respond(term, "students", [6, 8, 3, 4, 5, 9, 0, 7, 2], periods={"Mon 08:00": "moderate", "Fri 16:00": "minimal"})
    # The third scores same_day above wrong_order, but calls wrong_order worse. Those two scores are dropped.
    respond(
        term,
        "students",
        [10, 9, 1, 4, 4, 6, 2, 7, 1],
        worse={("same_day", "wrong_order"): "wrong_order"},
        periods={"Mon 08:00": "minimal", "Fri 18:00": "significant"},
    )
    respond(term, "lecturers", [9, 3, 6, 5, 2, 2, 4, 8, 1, 0])
    lecturer_sizes = [90, 6, 8, 2, 4, 3, 0, 16, 30, 5]
    student_sizes = [4, 3, 40, 12, 8, 32, 1.5, 700, 90]
    proposal = propose(term, dict(zip(SURVEYED, lecturer_sizes + student_sizes, strict=True)))

    students = proposal.groups["students"]
    assert [row.mean for row in students] == [7, 9, 2, 4, 5, 8, 1, 7, 2]
    assert [row.dropped for row in students] == [1, 1, 0, 0, 0, 0, 0, 0, 0]
    # Mean / size is 7/4, 3, 1/20, 1/3, 5/8, 1/4, 2/3, 1/100 and 1/45. They share the 319 that they had.
    assert [row.new for row in students] == [83.23, 142.68, 2.38, 15.85, 29.73, 11.89, 31.71, 0.48, 1.06]
    # Here it is 1/10, 1/2, 3/4, 5/2, 1/2, 2/3, none, 1/2, 1/30 and 0. The size of 0 keeps its 14, and 110 remain.
    lecturers = proposal.groups["lecturers"]
    assert [row.new for row in lecturers] == [1.98, 9.91, 14.86, 49.55, 9.91, 13.21, 14, 9.91, 0.66, 0.0]
    assert [row.kept for row in lecturers if row.kept] == [Kept.ZERO_SIZE]
    assert proposal.penalties == {"Mon 08:00": 10 + 3 + 1, "Fri 18:00": 10 + 6, "Fri 16:00": 1}


@pytest.mark.parametrize(
    ("scores", "choices", "dropped"),
    [
        ((9, 5, 1), [["a", "c"]], ""),
        ((5, 5, 5), [], ""),
        ((5, 9, 1), [], "ab"),
        ((1, 5, 9), [], "abc"),
        ((9, 5, 5), [["c", "b"]], "bc"),
    ],
)
def test_only_the_criteria_of_a_disagreeing_pair_are_dropped(scores, choices, dropped):
    response = Response(ranking=list("abc"), scores=dict(zip("abc", scores, strict=True)), choices=choices)
    assert inconsistent(response) == set(dropped)


@pytest.mark.parametrize(
    ("scores", "sizes", "expected"),
    [
        ((1, 2, 0), {"a": 1, "b": 1}, [(5, Kept.NO_ANSWERS), (5, Kept.NO_ANSWERS), (5, Kept.NO_SIZE)]),
        ((0, 0, 0), {"a": 1, "b": 1, "c": 0}, [(5, Kept.ALL_ZERO), (5, Kept.ALL_ZERO), (5, Kept.ZERO_SIZE)]),
        ((7, 1, 0), {"a": 1, "b": 1, "c": 1}, [(13.13, None), (1.88, None), (0, None)]),  # 13.125 rounds up
    ],
)
def test_weights_that_cannot_be_derived_are_kept_with_the_reason(scores, sizes, expected):
    response = Response(ranking=list("abc"), scores=dict(zip("abc", scores, strict=True)))
    rows = weightings("abc", [response], sizes, dict.fromkeys("abc", 5))
    assert [(row.new, row.kept) for row in rows] == expected


def test_calibrating_previewing_and_applying(term, planner_client):
    other = small_term("other", days=["Mon", "Wed", "Fri"], slots=[{"start": "18:00", "end": "20:00"}], **TIGHT)
    respond(term, "students", [8, 10, 2, 4, 6, 9, 1, 7, 3], periods={"Mon 08:00": "minimal", "Fri 18:00": "extreme"})
    runs = calibrate(term, [term, other], None, Settings(moves=20_000, threads=1))
    assert (runs[0].settings.bounds, runs[0].settings.weighted) == ((None,), (1, 1))
    assert runs[0].problem.weight == DEFAULT_WEIGHTS | dict.fromkeys(SURVEYED, 1) | {"idle_period": 7}
    assert runs[1].problem.period_penalties == {"Fri 18:00": 10}
    assert sizes_of(term).typical == {}
    work_off()
    # The first term avoids both periods, and the other has to use Friday evening.
    assert sizes_of(term).typical["unpopular_period"] == (0 + 10) / 2

    preview = planner_client.get(URL + "result/")
    assert "did not occur in the calibration" in preview.text and "there is no valid answer" in preview.text
    assert problem_of(term).weights == {"idle_period": 7}
    respond(term, "students", [8, 10, 2, 4, 6, 9, 1, 7, 3], periods={"Mon 08:00": "minimal"})
    again = planner_client.post(URL + "result/", {"key": preview.context["proposal"].key}, follow=True)
    assert "Nothing was applied" in again.text and "Calibrate again" in again.text
    planner_client.post(URL + "result/", {"key": again.context["proposal"].key})
    # The only criterion that occurred keeps the sum, which is its own weight.
    assert problem_of(term).weight == DEFAULT_WEIGHTS | {"idle_period": 7}
    assert problem_of(term).period_penalties == {"Mon 08:00": 2, "Fri 18:00": 10}


def test_the_page_starts_a_calibration(term, optimiser_client):
    assert "required" in optimiser_client.post(URL + "calibrate/", {"time": 10}).text
    page = optimiser_client.post(URL + "calibrate/", {"terms": [term.pk], "time": 10}, follow=True)
    assert "Check again" in page.text
    assert (term.runs.get().kind, term.runs.get().settings.time) == ("calibration", 10)


def test_a_browser_answers_once_and_a_closed_survey_not_at_all(client, term, planner_client):
    url, data = survey_url(term, "students"), answers("students", range(9))
    for _double_click in range(2):
        assert "Thank you" in client.post(url, data, follow=True).text
    planner_client.post(URL, {"audience": "students", "action": "close"})
    assert Client().post(url, data).status_code == 403
    assert Response.objects.count() == 1
    planner_client.post(URL, {"audience": "students", "action": "restart"})
    assert (Response.objects.count(), client.get(url).status_code) == (0, 404)


def test_a_ranking_needs_each_place_once(client, term):
    page = client.post(survey_url(term, "students"), answers("students", range(9)) | {"rank-same_day": 1})
    assert "a place of its own" in page.text
    assert not Response.objects.exists()


def test_a_flood_of_responses_is_throttled_for_its_address_only(term, monkeypatch):
    monkeypatch.setattr("preferences.views.surveys.RESPONSES", Throttle("test", limit=2, seconds=600))
    url, data = survey_url(term, "students"), answers("students", range(9))
    codes = [Client(REMOTE_ADDR=f"192.0.2.{host}").post(url, data).status_code for host in (1, 1, 1, 2)]
    assert codes == [302, 302, 429, 302]


def test_every_criterion_is_in_a_pair():
    assert {name for pairs in PAIRS.values() for pair in pairs for name in pair} == set(SURVEYED)
