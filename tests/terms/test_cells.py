"""Editing in the list."""

import pytest

from planning.terms.saving import save_entry
from planning.terms.views.sections import SECTIONS
from tests.terms.forms import controls, errors


def cell(client, entry, field):
    """Open a cell, and return a function that saves it."""
    url = f"{entry.get_absolute_url()}cell/{field}/"
    page = client.get(url)
    page.content = b"<main>" + page.content
    return lambda **changes: client.post(url, controls(page) | changes)


def test_a_cell_changes_one_value_and_the_history_has_it(planner_client, planner_user, term):
    saved = cell(planner_client, term.courses.get(code="LAB"), "lecturers")(lecturers=["ADA", "bo example"], seats=1)
    assert saved.json()["cells"]["lecturers"] == "ADA, Bo Example"
    change = term.changes.get(revision=term.revision + 1)
    assert (change.user, change.values) == (planner_user, {"lecturers": [["BO"], ["ADA", "BO"]]})


def test_a_cell_is_checked_as_in_the_form(planner_client, term):
    assert "valid email" in errors(cell(planner_client, term.lecturers.first(), "email")(email="ada@"))["email"]
    refused = cell(planner_client, term.courses.get(code="LAB"), "tags")(tags="bell\x07")
    assert "cannot be printed" in errors(refused)["tags"]
    assert 'value="bell\x07"' in refused.text


def test_a_cell_does_not_overwrite_a_newer_edit(planner_client, term):
    room = term.rooms.first()
    save = cell(planner_client, room, "seats")
    save_entry(room, {"seats": 120}, None)
    conflict = save(seats=110)
    assert (conflict.status_code, term.rooms.first().seats) == (409, 120)
    assert "<ins>120</ins>" in conflict.text
    assert save(seats=110, version=conflict.context["version"]).json()["cells"]["seats"] == "110"


def test_only_the_listed_cells_can_be_edited(planner_client, term):
    assert planner_client.get(f"{term.rooms.first().get_absolute_url()}cell/unavailable/").status_code == 404


@pytest.mark.slow
def test_saving_any_cell_as_it_is_changes_nothing(planner_client, term):
    for section in SECTIONS.values():
        for field in section.editable:
            assert field in cell(planner_client, section.entries(term).first(), field)().json()["cells"]
    assert not term.changes.filter(revision__gt=term.revision)
