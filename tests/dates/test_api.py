import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection
from rest_framework.test import APIClient

from planning.editing.drafting import make_draft
from planning.terms.saving import save_entry
from tests.dates.helpers import entry, in_api
from tests.publishing.helpers import SESSIONS, moved, published, small_term

T = "/api/v1/terms/winter/"
STAT = {"course": "STAT", "date": "2026-11-10", "start": "08:15"}
EXAM = {"name": "Exam", "date": "2026-11-14", "start": "09:00", "end": "12:00", "room": "HALL"}
WEEK = {"from": "2026-11-09", "to": "2026-11-15"}


def post(api, route, values):
    response = api.post(f"{T}{route}/", values, format="json")
    return response.status_code, response.json()


def test_meetings_are_filtered_and_paged_and_go_by_todays_codes(term, api):
    save_entry(entry(term, "room", "HALL"), {"id": "H1"}, None)
    (found,) = in_api(api, term, lecturer="CY", room="H1", curriculum="Y1", **WEEK)
    wanted = STAT | {"end": "09:45", "room": "H1", "lecturers": ["CY"], "cancelled": False, "event": None}
    assert {key: found[key] for key in wanted} == wanted
    page = api.get(f"{T}meetings/", WEEK | {"page_size": 4}).json()
    assert (page["count"], len(page["results"])) == (6, 4) and page["next"]
    for bad in ({"room": "NONE"}, {"from": "soon"}, {"from": "2026-12-01", "to": "2026-11-01"}):
        assert api.get(f"{T}meetings/", bad).status_code == 400


def test_a_moved_meeting_is_listed_once_changed_further_and_undone(term, api):
    status, first = post(api, "exceptions", STAT | {"new_date": "2026-11-16", "new_start": "12:15", "note": "Later"})
    assert (status, first["planned"]) == (201, {"date": "2026-11-10", "start": "08:15"})
    assert not in_api(api, term, lecturer="CY", **WEEK)
    assert post(api, "exceptions", STAT | {"date": "2026-11-16", "start": "12:15", "new_room": "LAB"})[0] == 201
    assert post(api, "exceptions", STAT | {"new_lecturers": ["BO"]})[0] == 201
    (now,) = api.get(f"{T}exceptions/").json()["results"]
    assert [now[key] for key in ("id", "date", "end", "room", "lecturers", "note")] == [
        *(first["id"], "2026-11-16", "13:45", "LAB", ["BO"], "Later")
    ]
    assert api.delete(f"{T}exceptions/{now['id']}/").status_code == 204
    assert [m["exception"] for m in in_api(api, term, lecturer="CY", **WEEK)] == [None]


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"new_room": "LAB"}, "LAB is taken by “Algebra”"),
        ({"new_date": "2026-12-22"}, "despite_warnings"),
        ({"date": "2026-11-11", "cancelled": True}, "has no meeting on 2026-11-11 at 08:15"),
        ({"new_room": "NONE"}, "new_room"),
        ({"new_start": "8"}, "new_start"),
        ({"new_start": "23:30"}, "midnight"),
        ({"cancelled": True, "new_room": "LAB"}, "not both"),
        ({}, "Say what is to change"),
    ],
)
def test_a_bad_exception_says_why(term, api, values, words):
    status, answer = post(api, "exceptions", STAT | values)
    assert status == 400 and words in str(answer) and not term.date_changes.exists()


def test_an_event_holds_its_room_lecturers_and_groups_until_it_is_deleted(term, api):
    more = [{"date": "2026-11-21", "start": "09:00", "end": "12:00"}]
    status, event = post(api, "events", EXAM | {"lecturers": ["ADA"], "curricula": ["Y1"], "more_dates": more})
    assert (status, len(event["meetings"])) == (201, 2)
    assert in_api(api, term, curriculum="Y1", **WEEK)[-1]["event"] == "Exam"
    for values in ({}, {"room": None, "lecturers": ["ADA"]}, {"room": "LAB", "curricula": ["Y1"]}):
        status, answer = post(api, "events", EXAM | {"name": "Party", "start": "11:59", "end": "13:00"} | values)
        assert status == 400 and "“Exam”" in answer["non_field_errors"][0]
    assert post(api, "events", EXAM | {"start": "12:00", "end": "24:00"})[0] == 201
    assert api.delete(f"{T}events/{event['id']}/").status_code == 204
    assert post(api, "events", EXAM)[0] == 201


def test_a_draft_is_published_from_a_date_and_withdrawn(term, api):
    make_draft(term, moved("STAT", "Tue 08:15", period="Wed 12:15"), term.revision, None, "Next")
    post(api, "events", EXAM | {"date": "2026-12-02", "end": "13:00"})
    request = {"draft": 1, "valid_from": "2026-12-01"}
    status, answer = post(api, "versions", request)
    assert status == 400 and "“Exam”" in answer["cancel_clashing"][0]
    status, version = post(api, "versions", request | {"cancel_clashing": True})
    assert (status, version["valid_from"], version["state"]) == (201, "2026-12-01", "scheduled")
    assert api.delete(f"{T}versions/2/").status_code == 204
    assert [v["state"] for v in api.get(f"{T}versions/").json()["results"]] == ["withdrawn", "in_force"]
    assert api.delete(f"{T}versions/1/").status_code == 400
    for bad in ({}, {"draft": 9}, {"timetable": 9}, {"draft": 1, "valid_from": "2026-11-01"}):
        assert post(api, "versions", bad)[0] == 400


@pytest.mark.slow
@pytest.mark.parametrize("database", ["sqlite", pytest.param("postgresql", marks=pytest.mark.services)])
def test_of_planners_who_book_one_room_at_the_same_moment_only_one_succeeds(transactional_db, planner_user, database):
    """They ask through an event, a moved meeting, and an event of another term that has the same hall."""
    assert connection.vendor == database
    published(small_term(), SESSIONS)
    small_term("other")
    together = threading.Barrier(4)

    def send(request):
        client = APIClient()
        client.force_authenticate(planner_user)
        try:
            together.wait()
            return client.post(*request, format="json").status_code
        finally:
            connection.close()

    for tuesday, saturday in (("11-10", "11-14"), ("11-17", "11-21"), ("11-24", "11-28")):
        exam = EXAM | {"date": f"2026-{saturday}"}
        move = STAT | {"date": f"2026-{tuesday}", "new_date": exam["date"]}
        requests = [(f"{T}events/", exam)] * 2 + [(f"{T}exceptions/", move), ("/api/v1/terms/other/events/", exam)]
        with ThreadPoolExecutor(4) as pool:
            assert sorted(pool.map(send, requests)) == [201, 400, 400, 400]
