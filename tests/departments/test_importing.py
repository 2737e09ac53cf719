"""A department's imports."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from planning.sheets.importing import File, prepare_import
from planning.terms.data import term_data
from planning.terms.rights import NotYours
from planning.terms.saving import save_entry


def test_the_preview_names_what_is_not_theirs_and_nothing_can_be_imported(term, physicist_client):
    url, before = reverse("sheets:home", args=["winter"]), term_data(term)
    page = physicist_client.post(url, {"file": SimpleUploadedFile("courses.csv", b"Code,Seats\nP1,20\nM1,20")})
    assert "“Algebra” (M1) belongs to the department “Maths”" in page.text and ">Import</button>" not in page.text
    assert physicist_client.post(url, {"pending": page.context["pending"]}).status_code == 403
    assert term_data(term) == before


def test_new_rows_become_theirs_and_removing_spares_what_belongs_to_others(term, physicist):
    save_entry(term.rooms.get(code="HALL"), {"conflicts": ["M-ROOM"]}, None)
    files = [File("rooms.csv", b"Code,Seats\nNEW,20"), File("room conflicts.csv", b"Room,Shares floor space with")]
    prepare_import(term, files, remove=True, user=physicist).apply(physicist)
    rooms = dict(term.rooms.values_list("code", "department__name"))
    assert rooms == {"M-ROOM": "Maths", "HALL": None, "NEW": "Physics"}
    assert term_data(term)["room_conflicts"] == [["HALL", "M-ROOM"]]


def test_their_own_workbook_still_fits_after_others_have_edited(term, physicist, physicist_client):
    content = physicist_client.get(reverse("sheets:export", args=["winter", "xlsx"]), {"mine": ""}).content
    for code in ("M1", "P1"):
        save_entry(term.courses.get(code=code), {"seats": 30}, None)
    term.refresh_from_db()
    prepared = prepare_import(term, [File("mine.xlsx", content)], remove=True, user=physicist)
    assert ([change.code for change in prepared.changes], prepared.refusals) == (["P1"], [])


def test_a_fet_file_is_for_the_whole_term(term, physicist):
    with pytest.raises(NotYours):
        prepare_import(term, [File("term.fet", b"<fet/>")], user=physicist)


def test_a_department_is_found_in_any_case_and_a_new_one_is_announced(term):
    sheet = File("rooms.csv", "Kürzel,Fachbereich\nHALL,physics\nM-ROOM,Law\nP-LAB,LAW".encode())
    prepared = prepare_import(term, [sheet])
    assert [room["department"] for room in prepared.data["rooms"]] == ["Law", "Law", "Physics"]
    assert [str(note) for note in prepared.notes] == ["The department “Law” is new, and will be added."]


def test_last_years_timetable_is_taken_only_for_their_courses(term, physicist_client):
    url = reverse("continuity:previous", args=["winter"])
    file = SimpleUploadedFile("last-year.csv", b"Course,Day,Time\nP1,Mon,8:00\nM1,Tue,8:00")
    page = physicist_client.post(url, {"action": "sheet", "file": file})
    assert "1 course is not yours" in page.text
    physicist_client.post(url, {"action": "apply", "pending": page.context["pending"]})
    assert [course.code for course in term.courses.filter(periods__role="previous")] == ["P1"]
