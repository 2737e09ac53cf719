"""A department in a draft that all departments share."""

import pytest
from django.urls import reverse

from optimizer import Pin, Session, Settings
from planning.editing.drafting import ChangeRefused, copy_draft, make_draft, redo, undo
from planning.editing.moving import move_session, pin_sessions, swap_sessions, take_out_session
from planning.editing.reoptimising import reoptimise, take_timetable
from planning.editing.state import token_of
from planning.runs.worker.polling import work_off
from planning.terms.saving import save_entry
from tests.conftest import signed_in
from tests.editing.helpers import fetch
from tests.runs.helpers import QUICK
from tests.terms.forms import submit

P1, P2 = Session("P1", "Mon 08:00", "P-LAB"), Session("P2", "Tue 08:00", "P-LAB")
M1, GENERAL = Session("M1", "Wed 08:00", "M-ROOM"), Session("GENERAL", "Mon 10:00", "P-LAB")


@pytest.fixture
def draft(term):
    return make_draft(term, [P1, P2, M1, GENERAL], term.revision, None)


def refused(draft, change, *arguments):
    before = draft.version, draft.state.rows(), draft.steps.count()
    with pytest.raises(ChangeRefused) as refusal:
        change(draft, draft.version, *arguments)
    assert (draft.version, draft.state.rows(), draft.steps.count()) == before
    return str(refusal.value)


def test_they_move_swap_and_pin_their_own_sessions_only(draft, physicist):
    assert "“Algebra” (M1) belongs to" in refused(draft, move_session, M1, "Fri 08:00", None, physicist)
    assert "“Maths”" in refused(draft, swap_sessions, P1, M1, physicist)
    assert "“Maths”" in refused(draft, pin_sessions, [P1, M1], "both", physicist)
    swap_sessions(draft, draft.version, P1, P2, physicist)
    move_session(draft, draft.version, P1._replace(period=P2.period), "Fri 08:00", "HALL", physicist)
    assert Session("P1", "Fri 08:00", "HALL") in draft.state.sessions


def test_a_session_of_others_offers_no_period_and_says_whose_it_is(draft, physicist):
    client = signed_in(physicist)
    assert "target" not in fetch(client, draft, "periods", session=M1).text
    assert "target" in fetch(client, draft, "periods", session=P1).text
    panel = fetch(client, draft, "session", session=M1).text
    assert "“Maths”" in panel and "<form" not in panel
    assert "“Maths”" in refused(draft, take_out_session, M1, physicist)


def test_a_session_stays_if_one_of_others_would_go_along(term, draft, physicist):
    save_entry(term.courses.get(code="P1"), {"followed_by": "GENERAL"}, None)
    assert "“GENERAL” belongs to no department" in refused(draft, move_session, P1, "Fri 08:00", None, physicist)


def test_they_undo_and_redo_only_steps_that_moved_their_own(draft, physicist):
    move_session(draft, draft.version, M1, "Fri 08:00", None, None)
    pin_sessions(draft, draft.version, [P1], "both", None)
    undo(draft, draft.version, physicist)
    assert "“Maths”" in refused(draft, undo, physicist)
    undo(draft, draft.version, None)
    assert "“Maths”" in refused(draft, redo, physicist)


def test_unpinning_everything_leaves_the_pins_of_others(draft, physicist_client):
    pin_sessions(draft, draft.version, [P1, M1], "both", None)
    physicist_client.post(reverse("editing:pin", args=["winter", 1]), {"version": draft.version, "scope": "all"})
    assert draft.term.drafts.get().state.pinned == {M1: "both"}


def test_they_delete_only_a_draft_that_nobody_else_has_worked_on(draft, physicist, physicist_client):
    for own in (draft, copy_draft(draft, physicist)):
        physicist_client.post(reverse("editing:delete", args=["winter", own.number]), {"version": own.version})
    assert list(draft.term.drafts.all()) == [draft]


def test_a_department_reoptimises_its_own_courses_and_takes_only_those(term, draft, physicist):
    for code in ("P1", "M1"):
        save_entry(term.courses.get(code=code), {"preferred": ["Thu 10:00"] if code == "P1" else ["Fri 10:00"]}, None)
    draft = term.drafts.get()
    run = reoptimise(draft, draft.version, Settings(**QUICK), physicist)
    work_off()
    assert all({M1, GENERAL} <= set(timetable.sessions) for timetable in run.timetables.all())
    move_session(draft, draft.version, M1, "Fri 10:00", "M-ROOM", None)
    take_timetable(draft, draft.version, run.timetables.order_by("lecturers").first(), physicist)
    periods = {session.course: session.period for session in draft.state.sessions}
    assert (periods["P1"], periods["M1"], periods["GENERAL"]) == ("Thu 10:00", "Fri 10:00", "Mon 10:00")


def test_a_planner_of_the_whole_term_chooses_whose_courses_move(draft, optimiser_client):
    submit(optimiser_client, reverse("editing:reoptimise", args=["winter", 1]), department="Maths")
    assert set(draft.term.runs.get().settings.pins) >= {Pin(*session) for session in (P1, P2, GENERAL)}
    assert "M1" not in {pin.course for pin in draft.term.runs.get().settings.pins}


def test_no_run_starts_that_a_fault_of_others_makes_hopeless(term, draft, physicist):
    save_entry(term.courses.get(code="M1"), {"unavailable": [M1.period]}, None)
    assert "“Algebra” breaks a rule" in refused(term.drafts.get(), reoptimise, Settings(), physicist)


def test_the_editor_offers_them_no_swap_with_a_session_of_others(draft, physicist_client, planner_client):
    def offers(client, held):
        query = {"version": draft.version, "session": token_of(held)}
        return client.get(reverse("editing:session", args=["winter", 1]), query)

    def partners(client):
        return {option.partner for option in offers(client, P1).context["suggestions"]}

    assert M1 in partners(planner_client) and M1 not in partners(physicist_client)
    assert "<form" not in offers(physicist_client, M1).text
