"""Importing an export that is older than some edits."""

import io
import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from openpyxl import load_workbook

from planning.sheets.exporting import csv_files
from planning.sheets.importing import File, prepare_import
from planning.terms.data import record_of, term_data
from planning.terms.deleting import delete_entries
from planning.terms.saving import add_entry, save_entry, save_term
from tests.terms.samples import imported
from timetable_site.accounts.models import User

HOME = "/terms/department/sheets/"
every_format = pytest.mark.parametrize("suffix", ["xlsx", "zip", "json", "csv"])


@pytest.fixture
def term(db):
    term = imported("department")
    for code in ("Attic", "Barn", "Cellar"):
        add_entry(term, "room", {"id": code, "seats": 10}, None)
    return term


@pytest.fixture
def colleague(db):
    return User.objects.create_user("colleague@example.org", name="Cleo Colleague")


@pytest.fixture
def export(term, planner_client):
    def files(suffix):
        if suffix == "csv":
            return [File(*item) for item in csv_files(term_data(term)).items()]
        return [File(f"term.{suffix}", planner_client.get(f"{HOME}export.{suffix}").content)]

    return files


def edit_room(term, code, user=None, **values):
    save_entry(term.rooms.get(code=code), values, user)


def undone(term, files, remove=False):
    term.refresh_from_db()
    return [(e.action, e.code, e.user) for e in prepare_import(term, files, remove=remove).undone]


def with_seats(files, code, seats):
    """The export after a planner has typed another number of seats into it."""
    name, content = files[0]
    if name.endswith(".json"):
        data = json.loads(content)
        next(room for room in data["rooms"] if room["id"] == code)["seats"] = seats
        return [File(name, json.dumps(data).encode())]
    book = load_workbook(io.BytesIO(content))
    next(row for row in book["Rooms"].rows if row[0].value == code)[2].value = seats
    book.save(saved := io.BytesIO())
    return [File(name, saved.getvalue())]


@every_format
def test_each_kind_of_later_edit_is_listed_with_its_author(term, export, colleague, suffix):
    edit_room(term, "Attic", seats=11)
    files = export(suffix)
    edit_room(term, "Attic", colleague, seats=12)
    save_term(term, {"soft_capacity": not term.soft_capacity}, colleague)
    delete_entries(term, [term.rooms.get(code="Barn")], colleague)
    edit_room(term, "Cellar", colleague, id="Crypt")
    add_entry(term, "room", {"id": "Den", "seats": 5}, colleague)
    expected = [("add", "Den"), ("change", "Crypt"), ("remove", "Barn"), ("change", ""), ("change", "Attic")]
    assert undone(term, files, remove=True) == [(*edit, colleague) for edit in expected]
    assert (("add", "Den", colleague) in undone(term, files)) == (suffix == "json")


@every_format
def test_an_entry_that_was_added_later_is_enough(term, export, colleague, suffix):
    files = export(suffix)
    add_entry(term, "room", {"id": "Den", "seats": 5}, colleague)
    assert undone(term, files, remove=True) == [("add", "Den", colleague)]


@pytest.mark.parametrize("suffix", ["xlsx", "json"])
def test_editing_a_fresh_export_undoes_nothing(term, export, colleague, suffix):
    edit_room(term, "Attic", colleague, seats=12)
    assert undone(term, with_seats(export(suffix), "Attic", 13)) == []


def test_removing_an_old_entry_on_purpose_undoes_nothing(term, export):
    data = json.loads(export("json")[0].content)
    data["rooms"] = [room for room in data["rooms"] if room["id"] != "Attic"]
    assert undone(term, [File("term.json", json.dumps(data).encode())]) == []


def test_a_workbook_knows_its_age_when_its_values_do_not_show_it(term, export, colleague):
    old = export("xlsx")
    edit_room(term, "Attic", colleague, seats=12)
    assert undone(term, with_seats(old, "Attic", 13)) == [("change", "Attic", colleague)]
    assert undone(term, with_seats(export("xlsx"), "Attic", 10)) == []


def test_the_age_of_another_terms_workbook_does_not_count(term, export, colleague):
    other = imported("department", code="other")
    add_entry(other, "room", {"id": "Attic", "seats": 5}, None)
    for seats in range(20, 26):
        edit_room(other, "Attic", colleague, seats=seats)
    assert undone(other, export("xlsx")) == []


def test_of_a_list_only_the_edits_of_the_same_items_count(term, colleague, planner_user):
    edit_room(term, "Attic", planner_user, features=["piano"])
    edit_room(term, "Attic", colleague, features=["piano", "sink"], seats=12)
    edit_room(term, "Attic", planner_user, features=["piano", "sink", "stage"])
    [edit] = prepare_import(term, [File("rooms.csv", b"Code,Features\nAttic,piano; stage; lift")]).undone
    assert (edit.user, list(edit.values)) == (colleague, ["features"])


def test_the_page_the_command_and_the_api_say_whose_edit_it_is(term, export, colleague, planner_client, tmp_path):
    [(name, content)] = export("xlsx")
    edit_room(term, "Attic", colleague, seats=12)
    page = planner_client.post(HOME, {"file": SimpleUploadedFile(name, content)})
    assert "would undo 1 edit" in page.text and "Cleo Colleague" in page.text
    upload = {"file": SimpleUploadedFile(name, content), "preview": True}
    [edit] = planner_client.post("/api/v1/terms/department/import/", upload).json()["undone"]
    assert (edit["user"], edit["values"]) == (colleague.email, {"seats": [10, 12]})
    (tmp_path / name).write_bytes(content)
    for options, seats in ((["--preview"], 12), ([], 10)):
        call_command("import_term", "department", tmp_path / name, *options, stdout=(printed := io.StringIO()))
        assert "Cleo Colleague: change room Attic\n  Seats: 10 → 12" in printed.getvalue()
        assert record_of(term.rooms.get(code="Attic"))["seats"] == seats


def test_a_lecturer_is_named_as_the_author_of_an_answer(term, export, planner_client):
    lecturer = add_entry(term, "lecturer", {"id": "LEN", "name": "Len Lecturer"}, None)
    [file] = export("json")
    save_entry(lecturer, {"unavailable": ["Mon 08:00"]}, None, source="Preference form")
    assert "Made by: Len Lecturer" in planner_client.post(HOME, {"file": SimpleUploadedFile(*file)}).text
