"""The board's data, the verdicts for one room, and drafts that start empty."""

import html
import json
import re

import pytest

from optimizer import Session
from planning.editing.drafting import empty_draft, make_draft
from planning.editing.moving import move_session, pin_sessions
from planning.runs.board import board_of, rows_for
from planning.runs.grids import owners, week_grid
from planning.runs.worker.polling import work_off
from tests.editing.helpers import ALGEBRA, BIOLOGY, crowded_draft, fetch, now, post, small_draft, words
from tests.editing.test_real_semesters import draft_of, semester
from tests.optimizer.small import timetable
from tests.runs.helpers import small_problem, small_term


def board_data(page):
    return json.loads(re.search(r'id="board-data"[^>]*>(.*?)</script>', page.text, re.S)[1])


def tones(page):
    return {period: tone for tone, period in re.findall(r'class="target (\w+)[^>]*data-at="([^"]*)"', page.text)}


@pytest.mark.parametrize("kind", ["room", "lecturer", "curriculum"])
def test_each_row_has_what_its_week_has_and_no_session_is_left_out(db, kind):
    state = draft_of(semester(room_conflicts=[["R", "S"]])).state
    problem, sessions = state.problem, state.sessions
    rows = {row["id"]: row for row in board_of(problem, sessions, {"by": kind}).data["rows"]}
    for owner in owners(problem, kind):
        shown = [index for part in ("sessions", "electives", "taken") for index in rows[owner.id][part]]
        assert sorted(shown) == sorted(block.index for block in week_grid(problem, sessions, owner).blocks)
    for index, session in enumerate(sessions):
        within = {code for code, row in rows.items() if index in row["sessions"] + row["electives"]}
        assert within and within <= set(rows_for(problem, problem.course[session.course], kind))


def test_a_term_with_nothing_has_an_empty_board():
    assert board_of(small_problem(rooms=[]), [], {"by": "nonsense"}).data["rows"] == []


def test_a_drafts_board_has_its_marks_and_names_stay_text(planner_client):
    draft = small_draft()
    move_session(draft, 0, BIOLOGY, "Mon 14:00", None, None)
    pin_sessions(draft, 1, [ALGEBRA], "room", None)
    page = planner_client.get(f"{draft.get_absolute_url()}?view=board&by=curriculum")
    data = board_data(page)
    assert [(s["title"], s["tags"]) for s in data["sessions"] if s["tags"]] == [
        ("<i>Algebra", [["pinned", "Room pinned"]]),
        ("BIO", [["edited", "Edited"]]),
    ]
    assert [(row["name"], len(row["sessions"]), len(row["electives"])) for row in data["rows"]] == [
        ("First year", 2, 2),
        ("No curriculum", 1, 0),
    ]
    assert "<i>" not in page.text
    assert "token" not in board_data(planner_client.get("/terms/small/runs/board/s1/"))["sessions"][0]


def test_a_rooms_row_is_rated_for_that_room(planner_client):
    draft = small_draft()
    assert tones(fetch(planner_client, draft, "periods", session=BIOLOGY, room="Hall"))["Mon 10:00"] == "here"
    attic = fetch(planner_client, draft, "periods", session=BIOLOGY, room="Attic")
    assert tones(attic)["Mon 10:00"] not in ("here", "impossible")
    assert set(re.findall('data-room="([^"]*)"', attic.text)) == {"Attic"}
    assert set(tones(fetch(planner_client, draft, "periods", session=ALGEBRA, room="Attic")).values()) == {"impossible"}
    assert fetch(planner_client, draft, "periods", session=BIOLOGY, room="gone").status_code == 409
    suitable = fetch(planner_client, draft, "periods", session=ALGEBRA, view="board").text
    assert 'data-rows="["Hall"]"' in html.unescape(suitable)


def test_a_change_on_the_board_leads_back_to_the_board(planner_client):
    url = small_draft().get_absolute_url()
    assert planner_client.post(f"{url}undo/?view=board&by=room", {"version": 0}).url == f"{url}?view=board&by=room"


def test_an_empty_draft_is_filled_by_hand_and_its_cheapest_periods_are_green(planner_client):
    courses = [{"id": "a", "seats": 9, "preferred": ["Tue 10:00"], "sessions": 2}, {"id": "b", "seats": 9}]
    term = small_term(courses=[courses[0], courses[1] | {"fixed": ["Mon 08:00"]}])
    page = planner_client.post("/terms/small/drafts/", {"empty": ""}, follow=True).text
    assert all(part in words(page) for part in ("3 sessions have no place yet", "a × 2", "1 rule is not kept while"))
    assert "no longer fits" not in page
    draft, a = term.drafts.get(), Session("a", "", "")
    shown = tones(fetch(planner_client, draft, "periods", session=a))
    assert [period for period, tone in shown.items() if tone == "better"] == ["Tue 10:00"]
    for session, period in ((a, "Tue 10:00"), (a, "Tue 08:00"), (Session("b", "", ""), "Mon 08:00")):
        post(planner_client, draft, "move", session=session, period=period)
    assert not now(draft).state.waiting
    page = planner_client.get(draft.get_absolute_url()).text
    assert not any(part in page for part in ('id="tray"', 'id="broken"', "week-tag edited"))


def test_a_rule_that_waiting_sessions_can_keep_is_no_alarm(planner_client):
    term = crowded_draft({"id": "many", "type": "days", "lecturers": "all", "min": 3}).term
    for draft in (empty_draft(term, None), make_draft(term, timetable("a Mon 8 R"), term.revision, None)):
        for query in ("", "?view=board"):
            page = planner_client.get(draft.get_absolute_url() + query).text
            assert "no longer fits" not in page and "week-tag broken" not in page
    assert "1 rule is not kept while" in page


def test_a_session_is_taken_out_with_its_follow_up_unless_one_is_pinned(planner_client):
    term = small_term(courses=[{"id": "a", "seats": 9, "followed_by": "b"}, {"id": "b", "seats": 9}])
    a, b = timetable("a Mon 8 R, b Mon 10 R")
    draft = make_draft(term, [a, b], term.revision, None)
    post(planner_client, draft, "pin", session=b, pin="room")
    assert "Unpin it first" in post(planner_client, draft, "take-out", session=a)
    post(planner_client, draft, "undo")
    assert "Took a out of the timetable" in post(planner_client, draft, "take-out", session=a)
    assert now(draft).state.waiting == (("a", "", ""), ("b", "", ""))
    assert "was not made" in post(planner_client, draft, "take-out", session=a)
    post(planner_client, draft, "move", session=Session("a", "", ""), period="Tue 08:00")
    assert now(draft).state.sessions == tuple(timetable("a Tue 8 R, b Tue 10 R"))


@pytest.mark.slow
def test_the_rest_of_an_empty_draft_is_placed_around_what_is_there(optimiser_client):
    draft = empty_draft(small_draft().term, None)
    assert "Place the rest for me" in optimiser_client.get(draft.get_absolute_url()).text
    post(optimiser_client, draft, "move", session=Session("BIO", "", ""), period="Wed 14:00", room="Attic")
    post(optimiser_client, draft, "repair")
    work_off()
    post(optimiser_client, draft, "take", timetable=draft.term.runs.get().points.first().timetable_id)
    state = now(draft).state
    assert ("BIO", "Wed 14:00", "Attic") in state.sessions
    assert not (state.waiting or state.violations)
