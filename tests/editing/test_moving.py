"""Moves, swaps, pins and the history, through the requests that the editor makes."""

import pytest

from optimizer import Session
from planning.editing import drafting, move_options
from planning.editing.models import Draft
from planning.editing.personal_data import erase, export
from tests.editing.helpers import ALGEBRA, BIOLOGY, DRAWING, ETHICS, LAB, fetch, now, post, verdicts, words
from timetable_site.accounts.privacy import Person


def test_the_change_that_is_shown_is_the_one_that_the_move_makes(planner_client, draft):
    before = draft.state.score
    assert (
        "Cost to lecturers −4 · to students −10 · Changes +1" in verdicts(planner_client, draft, ALGEBRA)["Tue 14:00"]
    )
    told = post(planner_client, draft, "move", session=ALGEBRA, period="Tue 14:00")
    after = now(draft).state.score
    assert told == "Moved <i>Algebra to Tue 14:00, Hall."
    assert (after.lecturers - before.lecturers, after.students - before.students, after.perturbations) == (-4, -10, 1)


@pytest.mark.parametrize(
    ("session", "period", "reason"),
    [
        (ALGEBRA, "Wed 14:00", "Ada <b> is not available"),
        (ALGEBRA, "Mon 10:00", "First year must attend"),
        (ALGEBRA, "Mon 10:00", "No room that it may use is free"),
        (ALGEBRA, "Tue 12:00", "no lunch break"),
        (BIOLOGY, "Tue 14:00", "daily limit of Bo"),
        (LAB, "Wed 14:00", "would not fit into the day"),
        (BIOLOGY, "Tue 10:00", "Bo cannot teach BIO and LAB together"),
    ],
)
def test_an_impossible_move_is_explained_and_refused(planner_client, draft, session, period, reason):
    assert reason in verdicts(planner_client, draft, session)[period]
    assert reason in post(planner_client, draft, "move", session=session, period=period)
    assert now(draft).version == 0


def test_a_room_on_another_site_is_refused_next_to_a_mandatory_session(planner_client, draft):
    told = post(planner_client, draft, "move", session=BIOLOGY, period=BIOLOGY.period, room="Farm")
    assert "First year has no time to get from one site to the other" in told


def test_sessions_of_weeks_a_and_b_share_a_lecturer_and_a_room(planner_client, draft):
    post(planner_client, draft, "move", session=ETHICS, period=DRAWING.period)
    assert ETHICS._replace(period=DRAWING.period) in now(draft).state.sessions
    assert "In week A:" in post(planner_client, draft, "move", session=BIOLOGY, period="Wed 08:00", room="Attic")


def test_a_long_session_covers_both_its_periods(draft):
    assert move_options.periods(draft.state, LAB)[1].covers == ["Mon 10:00", "Mon 12:00"]


def test_a_swap_is_suggested_where_another_session_is_in_the_way(planner_client, draft):
    assert "Swap with BIO" in words(fetch(planner_client, draft, "session", session=ALGEBRA).text)
    post(planner_client, draft, "swap", session=ALGEBRA, other=BIOLOGY)
    assert now(draft).state.sessions[:2] == (("ALG", "Mon 10:00", "Hall"), ("BIO", "Mon 08:00", "Hall"))


def test_rooms_are_chosen_and_swapped(planner_client, draft):
    post(planner_client, draft, "move", session=BIOLOGY, period=ETHICS.period, room="Hall")
    biology = BIOLOGY._replace(period=ETHICS.period)
    found = {offer.after.room: offer.partner for offer in move_options.rooms(now(draft).state, biology)}
    assert found == {"Attic": ETHICS, "Farm": None}
    post(planner_client, draft, "swap", session=biology, other=ETHICS, rooms_only="")
    assert {biology._replace(room="Attic"), ETHICS._replace(room="Hall")} <= set(now(draft).state.sessions)


def test_suggestions_for_a_week_lower_the_cost(planner_client, draft):
    found = fetch(planner_client, draft, "improvements", by="curriculum", of="K").context["options"]
    assert found[0].tone == "better"
    assert all(offer.rating.cost < 0 for offer in found)


def test_a_pin_holds_what_it_names_and_moves_with_its_session(planner_client, draft):
    post(planner_client, draft, "pin", session=BIOLOGY, pin="period")
    assert "is pinned" in post(planner_client, draft, "move", session=BIOLOGY, period="Mon 14:00")
    assert "is pinned" in post(planner_client, draft, "swap", session=ALGEBRA, other=BIOLOGY)
    post(planner_client, draft, "move", session=BIOLOGY, period=BIOLOGY.period, room="Attic")
    moved = BIOLOGY._replace(room="Attic")
    assert now(draft).state.pinned == {moved: "period"}
    post(planner_client, draft, "pin", session=moved, pin="room")
    assert "is pinned" in post(planner_client, draft, "move", session=moved, period="Mon 14:00", room="Hall")


def test_a_whole_week_is_pinned_and_unpinned(planner_client, draft):
    url = f"{draft.get_absolute_url()}pin/?by=lecturer&of=bo"
    assert planner_client.post(url, {"version": 0, "scope": "week", "pin": "both"}).url.endswith("?by=lecturer&of=bo")
    assert now(draft).state.pinned == {BIOLOGY: "both", LAB: "both"}
    post(planner_client, draft, "pin", scope="all")
    assert now(draft).state.pinned == {}


def test_undo_and_redo_walk_through_the_steps_and_a_new_step_ends_redo(planner_client, draft):
    states = [draft.state.rows()]
    for action, values in (
        ("move", {"period": "Tue 14:00", "session": ALGEBRA}),
        ("pin", {"pin": "both", "session": LAB}),
    ):
        post(planner_client, draft, action, **values)
        states.append(now(draft).state.rows())
    for action, expected in (("undo", 1), ("undo", 0), ("undo", 0), ("redo", 1)):
        post(planner_client, draft, action)
        assert now(draft).state.rows() == states[expected]
    post(planner_client, draft, "pin", session=ETHICS, pin="room")
    assert post(planner_client, draft, "redo") == "There is nothing to redo."


def test_old_steps_are_dropped_but_the_start_can_still_be_reached(planner_client, draft, monkeypatch):
    monkeypatch.setattr(drafting, "STEPS_KEPT", 2)
    for session in (ALGEBRA, BIOLOGY, LAB):
        post(planner_client, draft, "pin", session=session, pin="both")
    for left in (2, 0):
        post(planner_client, draft, "undo")
        assert len(now(draft).state.pinned) == left


@pytest.mark.parametrize("action", ["move", "swap", "pin", "undo", "redo", "repair", "reoptimise", "delete"])
def test_a_page_that_has_missed_a_colleagues_change_cannot_overwrite_it(planner_client, admin_client, draft, action):
    post(planner_client, draft, "move", session=ALGEBRA, period="Tue 14:00")
    values = {"session": BIOLOGY, "other": LAB, "period": "Mon 14:00", "pin": "both", "time": 1, "unit": 1}
    told = post(admin_client, draft, action, version=0, **values)
    assert ("not deleted" if action == "delete" else "Test Planner has just changed this draft") in told
    assert (now(draft).version, draft.term.runs.count()) == (1, 0)
    assert fetch(admin_client, draft, "periods", version=0, session=BIOLOGY).status_code == 409


@pytest.mark.parametrize(
    ("action", "values"),
    [
        ("move", {"session": Session("ALG", "Tue 08:00", "Hall"), "period": "Mon 14:00"}),
        ("move", {"session": ALGEBRA, "period": "Sun 08:00"}),
        ("move", {"session": ALGEBRA, "period": "Mon 14:00", "room": "\0"}),
        ("move", {"session": ALGEBRA, "period": ALGEBRA.period}),
        ("move", {"version": "²"}),
        ("swap", {"session": ALGEBRA, "other": ALGEBRA}),
        ("pin", {"session": "[", "pin": "both"}),
        ("take", {"timetable": "9" * 30}),
    ],
)
def test_a_request_that_makes_no_sense_changes_nothing_and_says_so(planner_client, draft, action, values):
    assert post(planner_client, draft, action, **values)
    assert now(draft).version == 0


def test_names_stay_text(planner_client, draft):
    pages = [planner_client.get(draft.get_absolute_url())]
    pages += [fetch(planner_client, draft, piece, session=ALGEBRA) for piece in ("periods", "session", "improvements")]
    assert all(
        "&lt;i&gt;Algebra" in page.text and "<i>" not in page.text and "Ada <b>" not in page.text for page in pages
    )


def test_a_draft_is_renamed_copied_compared_and_deleted(planner_client, draft):
    post(planner_client, draft, "pin", session=LAB, pin="room")
    post(planner_client, draft, "move", session=ALGEBRA, period="Tue 14:00")
    post(planner_client, draft, "rename", name="For the dean")
    post(planner_client, draft, "copy")
    assert Draft.objects.get(number=2).state.rows() == now(draft).state.rows()
    assert "For the dean" in planner_client.get("/terms/small/drafts/").text
    assert "1 course at another time" in planner_client.get("/terms/small/runs/compare/?of=s1&of=d1").text
    post(planner_client, draft, "delete")
    assert [left.number for left in Draft.objects.all()] == [2]


def test_a_planners_steps_are_exported_and_erased(planner_client, planner_user, draft):
    post(planner_client, draft, "pin", session=LAB, pin="room")
    person = Person(planner_user.email)
    assert [step["action"] for step in export(person)["steps_made"]] == ["pin"]
    erase(person)
    assert export(person) == {"steps_made": []}
