"""FET files in the upload, the command and the API, and timetables on their way back to FET."""

from io import StringIO
from pathlib import Path

import pytest
from axe_playwright_python.sync_playwright import Axe
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command
from playwright.sync_api import expect

from optimizer import Session, score
from optimizer.formats import read_problem, read_timetable
from planning.editing.drafting import make_draft
from planning.publishing.versions import publish
from planning.runs.models import Timetable
from planning.runs.worker.polling import work_off
from planning.sheets.models import FetFile
from planning.terms.models import Term
from planning.terms.regridding import change_grid
from planning.terms.saving import add_entry, save_entry
from tests.runs.helpers import finished_run
from tests.sheets.fet_sample import DAYS, UNSUPPORTED, college
from tests.sheets.helpers import read
from tests.site.test_personal_data import stored_text
from timetable_site.accounts import privacy

pytestmark = pytest.mark.django_db
SESSIONS = (
    Session("Algebra-1", "Monday 09:00", "Hall"),
    Session("Algebra-1", "Tuesday 09:00", "Hall"),
    Session("Drawing-3", "Monday 10:00", None),
    Session("Drawing-4", "Monday 11:00", None),
    Session("Drawing-5", "Monday 10:00", None),
)


@pytest.fixture
def term():
    prepared = read({"college.fet": college()}, Term(code="college"))
    prepared.apply()
    return prepared.term


def locked_in(content):
    return read_timetable(read_problem(college(), "college.fet").problem, content, "out.fet", fet_file=college())


def download(client, kind, number, query=""):
    return client.get(f"/terms/college/published/from-{kind}/{number}/timetable.fet{query}")


def upload(content, name="college.fet"):
    return {"file": SimpleUploadedFile(name, content)}


@pytest.mark.parametrize("address", ["/upload-term/", "/terms/college/sheets/"])
def test_hard_constraints_are_left_out_only_if_the_planner_agrees(planner_client, address):
    if "college" in address:
        read({"college.fet": college()}, Term(code="college")).apply()
    preview = planner_client.post(address, upload(college(UNSUPPORTED * 2)))
    assert "ConstraintOfALaterVersion: " in preview.text and "has 2 of them" in preview.text
    pending = {"pending": preview.context["pending"]}
    assert "Nothing was imported" in planner_client.post(address, pending).text
    assert not FetFile.objects.filter(lacks_hard_constraints=True).exists()
    overview = planner_client.post(address, pending | {"skip_unsupported": "on"}, follow=True).text
    assert "Hard constraints left out" in overview and "ConstraintOfALaterVersion (2)" in overview
    assert FetFile.objects.get().term_revision == Term.objects.get().revision


def test_the_command_and_the_api_ask_too(planner_client, tmp_path):
    (path := tmp_path / "college.fet").write_bytes(college(UNSUPPORTED))
    with pytest.raises(CommandError, match=r"(?s)ConstraintOfALaterVersion.*--skip-unsupported"):
        call_command("import_term", "college", path)
    refusal = planner_client.post("/api/v1/terms/other/import/", upload(path.read_bytes()))
    assert refusal.status_code == 400 and "ConstraintOfALaterVersion" in refusal.text
    assert not Term.objects.exists()

    call_command("import_term", "college", path, "--skip-unsupported", stdout=(printed := StringIO()))
    answer = planner_client.post("/api/v1/terms/other/import/", upload(path.read_bytes()) | {"skip_unsupported": True})
    assert (
        "ConstraintOfALaterVersion" in printed.getvalue() and "ConstraintOfALaterVersion" in answer.json()["notes"][0]
    )
    assert FetFile.objects.count() == 2


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("college.xml", college(), "A whole term from FET"),
        ("college.fet", college().decode("utf-8-sig").encode("utf-16"), "A whole term from FET"),
        ("college.fet", college()[:400], "not valid XML"),
        ("college.fet", b"", "empty"),
        ("college.fet", b"%PDF-1.4", "PDF"),
        ("college.pdf", b"%PDF-1.4\n\xe2\xe3\0", "PDF"),
        ("college.xml", b"<instance/>", "XML of another kind"),
    ],
    ids=["renamed", "utf-16", "cut off", "empty", "PDF as .fet", "PDF", "other XML"],
)
def test_a_file_is_called_what_it_is(planner_client, name, content, words):
    assert words in planner_client.post("/upload-term/", upload(content, name)).text


def test_a_timetable_a_draft_and_a_version_go_back_to_fet(term, planner_client):
    timetable = finished_run(term, moves=2000).timetables.first()
    draft, version = (
        make_draft(term, SESSIONS, term.revision, None),
        publish(term, SESSIONS, None, revision=term.revision),
    )
    sources = ("timetable", timetable.pk, timetable), ("draft", 1, draft), ("version", 1, version)
    for kind, number, source in sources:
        assert f"from-{kind}/{number}/timetable.fet" in planner_client.get(source.get_absolute_url()).text
        expected = timetable.sessions if source is timetable else SESSIONS
        assert set(locked_in(download(planner_client, kind, number).content)) == set(expected)


def test_new_codes_and_times_lead_back_to_the_files_own(term, planner_client):
    save_entry(term.courses.get(code="Algebra-1"), {"id": "ALG"}, None)
    term.refresh_from_db()
    rows = [session._replace(course=session.course.replace("Algebra-1", "ALG")) for session in SESSIONS]
    publish(term, rows, None, revision=term.revision)
    make_draft(term, rows, term.revision, None)
    save_entry(term.courses.get(code="ALG"), {"id": "MATH"}, None)
    save_entry(term.rooms.get(), {"id": "H"}, None)
    slots = [{"start": f"{hour:02}:15", "end": f"{hour + 1:02}:00"} for hour in range(8, 12)]
    change_grid(term, list(DAYS), slots, None)
    for kind in ("draft", "version"):
        assert "The file lacks" in download(planner_client, kind, 1).text
        assert set(locked_in(download(planner_client, kind, 1, "?anyway").content)) == set(SESSIONS)


def test_what_does_not_match_the_file_is_named_and_the_rest_is_locked(term, planner_client):
    add_entry(term, "course", {"id": "NEW", "seats": 5, "no_room": True}, None)
    term.refresh_from_db()
    make_draft(term, [*SESSIONS[1:], ("NEW", "Monday 08:00", None)], term.revision, None)
    page = download(planner_client, "draft", 1).text
    assert "no activity for the course “NEW”" in page and "“Algebra-1” has 1 session" in page
    assert set(locked_in(download(planner_client, "draft", 1, "?anyway").content)) == set(SESSIONS[1:])


def test_erasing_a_teacher_erases_the_file_and_every_other_trace(term, planner_client):
    publish(term, SESSIONS, None, revision=term.revision)
    finished_run(term, moves=2000)
    add_entry(term, "lecturer", {"id": "LATE", "name": "Late Arrival"}, None)
    people = {str(person): person for person in privacy.everyone().values()}
    privacy.erase(people["Late Arrival"])
    assert privacy.export(people["Zyxia Example"])["sheets"]["fet_files"][0]["name"] == "college.fet"
    privacy.erase(people["Zyxia Example"])
    assert [table for table, text in stored_text().items() if "zyxia" in text] == []
    assert "was erased" in download(planner_client, "version", 1, "?anyway").text


def test_the_file_goes_with_its_term(term):
    term.delete()
    assert not FetFile.objects.exists()


def test_a_fet_user_uploads_reads_optimises_and_downloads(admin_page):
    page = admin_page
    page.goto("/upload-term/")
    file = {"name": "college.fet", "mimeType": "application/octet-stream", "buffer": college(UNSUPPORTED)}
    page.get_by_label("Files").set_input_files(file)
    page.locator("main form button.primary").first.click()
    expect(page.locator(".stat")).to_have_text(["4 Courses", "2 Lecturers", "1 Rooms", "3 Curricula", "4 Rules"])
    expect(page.get_by_text("Inactive activities are left out: 1.")).to_be_visible()
    expect(page.get_by_role("alert")).to_contain_text("ConstraintOfALaterVersion")
    assert Axe().run(page).response["violations"] == []
    page.get_by_label("Go on without these constraints").check()
    page.get_by_role("button", name="Create the term").click()

    page.get_by_role("link", name="Go on to optimise").click()
    page.get_by_label("Search for").fill("2")
    page.get_by_label("Unit of time").select_option(label="seconds")
    page.get_by_role("button", name="Optimise").click()
    expect(page.locator("#run-progress")).to_be_visible()
    work_off()
    expect(page.locator(".badge", has_text="Finished").first).to_be_visible()
    page.get_by_role("link", name="See the weeks").click()
    page.locator("summary", has_text="More").click()
    with page.expect_download() as waiting:
        page.get_by_role("link", name="Download for FET").click()

    sessions = locked_in(Path(waiting.value.path()).read_bytes())
    timetable = Timetable.objects.get(pk=waiting.value.suggested_filename.removesuffix(".fet").rpartition("-")[2])
    assert set(sessions) == set(timetable.sessions)
    assert not score(read_problem(college(), "college.fet").problem, sessions).violations
