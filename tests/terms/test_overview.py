import html
import re

import pytest

from optimizer.criteria import DEFAULT_WEIGHTS
from optimizer.rules import RULE_TYPES
from optimizer.scoring import rules
from planning.terms.edit_addresses import edit_url
from planning.terms.saving import add_entry, create_term, save_entry, save_term
from planning.terms.wording import CRITERIA, RULES
from tests.terms.samples import imported


def text(response):
    return " ".join(html.unescape(re.sub(r"<[^>]+>", "", response.text)).split())


@pytest.mark.parametrize("case", ["no-room-large-enough", "fixed-periods-clash", "lecturer-short-of-periods"])
def test_each_finding_links_to_the_field_that_causes_it(planner_client, case):
    term = imported(f"cases/{case}")
    overview = planner_client.get(term.get_absolute_url())
    assert "No timetable is possible yet" in overview.text
    [finding] = overview.context["checkup"].errors
    urls = [edit_url(term, entry.kind, entry.id, entry.field) for entry in finding.entries]
    assert html.escape(urls[0]) in overview.text
    for address, _, anchor in (url.partition("#") for url in urls):
        assert f'id="{anchor or "id_id"}"' in planner_client.get(address, follow=True).text


def test_the_check_follows_an_edit(planner_client):
    term = imported("cases/no-room-large-enough")
    assert "Ready to optimise" not in planner_client.get(term.get_absolute_url()).text
    save_entry(term.rooms.first(), {"seats": 9999}, None)
    assert "Ready to optimise" in planner_client.get(term.get_absolute_url()).text


def test_a_link_finds_any_code_and_outlives_its_entry(planner_client, term):
    room = term.rooms.last()
    url = edit_url(term, "room", room.code)
    page = planner_client.get(url, follow=True)
    assert page.context["entry"] == room
    assert "<i>" not in page.text
    save_entry(room, {"id": "other"}, None)
    assert "deleted or renamed" in planner_client.get(url, follow=True).text


def test_the_history_says_who_changed_which_value_from_what_to_what(planner_client, planner_user, term):
    lab = term.courses.get(code="LAB")
    save_entry(lab, {"seats": 7, "kind": "exercise", "fixed": ["Tue 08:00"]}, planner_user)
    save_entry(term.curricula.get(), {"elective": {"LAB": 5}}, planner_user)
    save_term(term, {"weights": {}, "holidays": [], "period_penalties": {"Wed 08:00": 1.5}}, planner_user)
    history = text(planner_client.get("/terms/small/history/?q=planner"))
    for line in (
        "Test Planner Course LAB",
        "Students: 5 → 7",
        "Kind: Lecture → Exercise class",
        "Fixed periods: − Mon 08:00 + Tue 08:00",
        "Elective courses, LAB: 2 → 5",
        "Related courses on one day: 12.5 → 95",
        "Holidays: − Christmas 21 Dec 2026 – 1 Jan 2027",
        "Unpopular periods: − Mon 08:00 (0)",
    ):
        assert line in history
    own = planner_client.get(f"/terms/small/history/?kind=course&entry={lab.pk}")
    assert [change.action for change in own.context["page_obj"]] == ["change", "add"]


def test_every_criterion_and_rule_has_its_words():
    assert list(CRITERIA) == list(DEFAULT_WEIGHTS)
    shorthand = {"daily_limit", "lunch", "travel", "period_group"}
    assert set(RULES) == {rule.__name__ for rule in (*rules.RULES, rules.pinned)} | shorthand | set(RULE_TYPES)
    assert RULES["days"].label == "Days a week"
    counts = [CRITERIA["elective_overlap"].count(amount) for amount in (1, 0.5, 1200)]
    assert counts == ["1 elective overlap", "0.5 elective overlaps", "1,200 elective overlaps"]


def test_a_term_whose_courses_take_no_room_is_not_asked_for_rooms(planner_client, db):
    term = create_term("online")
    add_entry(term, "course", {"id": "WEB", "seats": 5, "no_room": True}, None)
    assert "Ready to optimise" in planner_client.get(term.get_absolute_url()).text
    add_entry(term, "course", {"id": "LAB", "seats": 5}, None)
    assert "needs rooms" in planner_client.get(term.get_absolute_url()).text
