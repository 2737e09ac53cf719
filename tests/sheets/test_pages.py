import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from openpyxl import load_workbook
from playwright.sync_api import expect

from planning.terms.data import problem_of
from planning.terms.models import Term
from planning.terms.saving import save_entry
from tests.terms.samples import DATA, imported, sample

HOME = "/terms/department/sheets/"


@pytest.fixture
def term(db):
    return imported("department")


def upload(client, text, url=HOME, name="rooms.csv", **fields):
    return client.post(url, {"file": SimpleUploadedFile(name, text.encode()), **fields})


def test_nothing_is_stored_until_the_preview_is_confirmed(term, planner_client, planner_user):
    preview = upload(planner_client, "Code,Seats\n<b>,5")
    assert "&lt;b&gt;" in preview.text
    assert not term.rooms.filter(code="<b>").exists()
    assert planner_client.post(HOME, {"pending": preview.context["pending"]}).status_code == 302
    change = term.changes.first()
    assert (change.code, change.user, change.source) == ("<b>", planner_user, "rooms.csv")


def test_a_preview_that_another_edit_has_outdated_is_shown_anew(term, planner_client):
    pending = upload(planner_client, "Code,Seats\nNew,5").context["pending"]
    save_entry(term.rooms.first(), {"seats": 999}, None)
    again = planner_client.post(HOME, {"pending": pending})
    assert again.context["stale"]
    assert not term.rooms.filter(code="New").exists()
    planner_client.post(HOME, {"pending": again.context["pending"]})
    assert (term.rooms.first().seats, term.rooms.last().code) == (999, "New")


def test_bad_requests_are_explained(term, planner_client):
    assert "rooms.csv, row 2, column B (Seats)" in upload(planner_client, "Code,Seats\nNew,five").text
    assert "no longer valid" in planner_client.post(HOME, {"pending": "x"}).text
    assert "required" in planner_client.post(HOME).text
    assert "already exists" in upload(planner_client, "Code,Seats\nA,5", "/upload-term/", code="department").text


def test_a_failed_import_says_what_each_file_was_taken_for(planner_client):
    response = upload(planner_client, "Code,Seats,Site\nA,five,\nTotal", "/upload-term/", "list.csv")
    assert "<td>list.csv</td><td>Rooms</td>" in response.text
    assert "“Total” is left out as a total" in response.text


def test_an_instance_file_makes_a_term_named_after_it(planner_client):
    preview = upload(planner_client, (DATA / "department.json").read_text("utf-8"), "/upload-term/", "My Term.json")
    assert ("Courses", 30) in preview.context["counts"]
    assert not Term.objects.exists()
    response = planner_client.post("/upload-term/", {"pending": preview.context["pending"]})
    assert response["Location"] == "/terms/my-term/"
    assert problem_of(Term.objects.get()) == sample("department")


@pytest.mark.parametrize("suffix", ["xlsx", "zip", "json"])
def test_each_download_can_be_imported_and_changes_nothing(term, planner_client, suffix):
    file = SimpleUploadedFile(f"a.{suffix}", planner_client.get(f"{HOME}export.{suffix}").content)
    assert planner_client.post(HOME, {"file": file, "remove": "on"}).context["import"].changes == []


def test_a_planner_imports_the_template(admin_page, tmp_path):
    page = admin_page
    page.goto(imported("cases/partition-wall").get_absolute_url() + "sheets/")
    with page.expect_download() as download:
        page.get_by_role("link", name="Download the template").click()
    download.value.save_as(tmp_path / "term.xlsx")
    book = load_workbook(tmp_path / "term.xlsx")
    book["Rooms"].append(["007", None, 12])
    book.save(tmp_path / "term.xlsx")
    page.get_by_label("Files").set_input_files(tmp_path / "term.xlsx")
    page.get_by_role("button", name="Show the changes").click()
    expect(page.get_by_role("cell", name="Room 007 New")).to_be_visible()
    page.get_by_role("button", name="Import").click()
    expect(page.get_by_text("“term.xlsx” was imported.")).to_be_visible()
