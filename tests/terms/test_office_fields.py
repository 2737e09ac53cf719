"""An entry's department and notes."""

import pytest
from django.core.exceptions import ValidationError

from optimizer.formats import dump_problem
from planning.continuity.copying import copy_term
from planning.sheets.exporting import FILE_TYPES
from planning.sheets.importing import File, prepare_import
from planning.terms.data import problem_of, record_of, term_data
from planning.terms.models import Term
from planning.terms.saving import add_entry, create_term, save_entry
from timetable_site.accounts import privacy
from timetable_site.accounts.models import Department

pytestmark = pytest.mark.django_db
OFFICE = {"department": "Physics", "notes": "Ask the dean.\nSecret: =1+1"}


@pytest.fixture
def term():
    term = create_term("winter")
    add_entry(term, "room", {"id": "R", "seats": 10} | OFFICE, None)
    add_entry(term, "lecturer", {"id": "ZYX", "name": "Zyxia Example", "email": "zyx@example.org"} | OFFICE, None)
    add_entry(term, "module", {"id": "M", "notes": OFFICE["notes"]}, None)
    add_entry(term, "course", {"id": "C", "seats": 5, "module": "M", "lecturers": ["ZYX"]} | OFFICE, None)
    add_entry(term, "curriculum", {"id": "Y1", "mandatory": ["C"]} | OFFICE, None)
    return term


@pytest.mark.parametrize("suffix", ["xlsx", "zip"])
def test_they_go_through_sheets_and_a_named_department_is_made(term, suffix):
    file, before = File(f"term.{suffix}", FILE_TYPES[suffix].export(term)), term_data(term)
    term.delete()
    Department.objects.all().delete()
    prepare_import(other := Term(code="other"), [file]).apply()
    assert term_data(other) == before
    assert other.courses.get().department == Department.objects.get(name="Physics")


def test_an_instance_file_neither_holds_nor_clears_them(term):
    text = dump_problem(problem_of(term))
    assert "Physics" not in text and "Secret" not in text
    assert prepare_import(term, [File("term.json", text.encode())]).changes == []


def test_next_years_copy_keeps_them(term):
    copy = copy_term(term, "next", {}, None, None)
    assert record_of(copy.rooms.get()).items() >= OFFICE.items()


def test_the_way_a_browser_ends_lines_is_no_change_and_a_department_can_be_cleared(term):
    room = term.rooms.get()
    assert save_entry(room, {"notes": OFFICE["notes"].replace("\n", "\r\n")}, None) == []
    assert save_entry(room, {"department": None}, None)[0].values == {"department": ["Physics", None]}
    assert room.department is None
    for notes in ("x" * 2001, "\0"):
        with pytest.raises(ValidationError) as refusal:
            save_entry(room, {"notes": notes}, None)
        assert list(refusal.value.message_dict) == ["notes"]


def test_the_lines_about_a_person_are_exported_and_erased(term):
    save_entry(term.courses.get(), {"notes": "Needs chalk.\nZyxia Example is on leave.\nAsk Zyxia first."}, None)
    person = privacy.everyone()["zyx@example.org"]
    exported = privacy.export(person)["terms"]
    assert [note["text"] for note in exported["notes"]] == ["Zyxia Example is on leave."]
    assert "chalk" not in str(exported)
    privacy.erase(person)
    assert (term.courses.get().notes, term.lecturers.get().notes) == ("Needs chalk.", "")
    assert "zyx" not in str(list(term.changes.values_list("values"))).lower()
