"""The upload, the preview, the account of an import, and the downloads."""

import csv
import io

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from planning.class_lists.models import ClassList
from planning.editing.drafting import make_draft
from planning.terms.data import problem_of
from planning.terms.models import Term
from planning.terms.saving import add_entry, save_entry
from tests.class_lists.helpers import LISTS, import_classes
from tests.german.words import german_words, shown_words, words
from tests.site.crawler import Markup
from tests.site.test_personal_data import stored_text
from tests.site.test_whole_site import HOSTILE, offences
from timetable_site.accounts import privacy

pytestmark = pytest.mark.django_db
URL = "/class-list/"


def upload(client, name, content=None):
    content = (LISTS / name).read_bytes() if content is None else content.encode()
    return client.post(URL, {"file": SimpleUploadedFile(name, content)})


def send(client, preview, **changes):
    """Send the preview's form with some values changed. `import_=""` presses its button."""
    values = {**dict(preview.context["form"].data.items()), "pending": preview.context["pending"]}
    return client.post(URL, values | {key.rstrip("_").replace("_", "-"): value for key, value in changes.items()})


def downloaded(client, number):
    return list(
        csv.reader(io.StringIO(client.get(f"/terms/t/class-list/draft-{number}.csv").content.decode("utf-8-sig")))
    )


def test_a_correction_is_used_and_remembered_even_after_the_term_is_gone(planner_client):
    preview = upload(planner_client, "hours.csv")
    assert not Term.objects.exists()
    send(planner_client, preview, column_0="room", import_="")
    assert list(problem_of(Term.objects.get(code="hours")).room) == ["2A", "2B"]
    Term.objects.all().delete()
    again = upload(planner_client, "hours.csv")
    assert "what you chose last time" in again.text
    assert again.context["form"]["column-0"].value() == "room"


def test_a_list_that_is_not_understood_can_be_explained(planner_client):
    preview = send(planner_client, upload(planner_client, "hours.csv"), column_3="", import_="")
    assert "No column is known to hold the time" in preview.text
    assert send(planner_client, preview, column_3="start", import_="").url == "/terms/hours/class-list/"


def test_rows_can_be_picked_by_a_value_and_by_their_dates(planner_client):
    preview = upload(planner_client, "dates.csv")
    key = next(key for key, (_, value) in preview.context["form"].filters.items() if value == "Evidence")
    send(planner_client, preview, only=key, first="2027-01-18", last="2027-02-10", import_="")
    term = Term.objects.get()
    assert (list(problem_of(term).course), str(term.starts_on), str(term.ends_on)) == (
        ["Evidence"],
        "2027-01-18",
        "2027-02-08",
    )


def test_a_taken_code_or_a_bad_file_stores_nothing(planner_client):
    import_classes(LISTS / "hours.csv", code="hours")
    preview = upload(planner_client, "hours.csv")
    assert preview.context["form"]["code"].value() == "hours-2"
    assert "already exists" in send(planner_client, preview, code="hours", import_="").text
    assert "no longer valid" in send(planner_client, preview, pending="x", import_="").text
    assert "The file is empty" in upload(planner_client, "empty.csv", "").text
    assert "no rows below the header" in upload(planner_client, "header.csv", "Course,Day,Time\n").text
    assert Term.objects.count() == 1


def test_guessed_seats_are_marked_until_they_are_changed(planner_client):
    import_classes(LISTS / "sections.csv")
    assert planner_client.get("/terms/t/rooms/").text.count(">guessed<") == 3
    save_entry(Term.objects.get().rooms.get(code="East 7"), {"seats": 30}, None)
    assert planner_client.get("/terms/t/rooms/").text.count(">guessed<") == 2
    assert "The seats of 2 rooms are guessed" in planner_client.get("/terms/t/class-list/").text


def test_the_draft_shows_the_lists_clashes(planner_client):
    preview = upload(planner_client, "t.csv", "Course,Day,Time,Room\nLogic,Mon,8-10,H1\nSets,Mon,9-11,H1")
    send(planner_client, preview, import_="")
    page = planner_client.get("/terms/t/drafts/1/").text
    assert "This timetable has clashes." in page
    assert "H1 cannot hold Logic and Sets together" in page


def test_cells_stay_text_on_pages_and_in_the_download(planner_client):
    stream = io.StringIO()
    rows = [
        [HOSTILE, "Mon", "8-10", HOSTILE, "=1+1"],
        ["B", "Mon", "9-11", HOSTILE, ""],
        [HOSTILE, "Mon", HOSTILE, "", ""],
    ]
    csv.writer(stream).writerows([["Course", "Day", "Time", "Group", HOSTILE], *rows])
    preview = upload(planner_client, "t.csv", stream.getvalue())
    report = planner_client.get(send(planner_client, preview, import_="").url)
    for page in (preview, report):
        assert "x-hostile" in page.text
        assert "Clashes in the list" in page.text
        assert list(offences(page.text)) == []
    assert downloaded(planner_client, 1)[1][4] == "'=1+1"


@pytest.mark.parametrize("name", ["sections.csv", "dates.csv"])
def test_the_pages_are_in_german(planner_client, name):
    planner_client.cookies["django_language"] = "de"
    preview = upload(planner_client, name)
    report = planner_client.get(send(planner_client, preview, import_="").url)
    known = german_words() | words(f"{name} {(LISTS / name).read_text()} English Deutsch Test Planner example org")
    assert shown_words(preview.text + report.text) - known == set()
    assert all("," not in (attributes.get("value") or "") for _, attributes in Markup(report.text).elements)
    assert problem_of(Term.objects.get()).days[1] == "Di"


def test_the_download_changes_only_what_has_moved(planner_client):
    import_classes(LISTS / "sections.csv")
    written = list(csv.reader((LISTS / "sections.csv").read_text().replace("&amp;", "&").splitlines()))[:-1]
    assert downloaded(planner_client, 1) == written
    term = Term.objects.get()
    moved = {("GEO-101-A", "Wed 09:00"): ("GEO-101-A", "Thu 14:30", "East 7")}
    sessions = [moved.get(session[:2], session) for session in term.drafts.get().state.sessions]
    add_entry(term, "course", {"id": "GEO-400", "name": "Caves", "seats": 5, "lecturers": ["Vale, S"]}, None)
    term.refresh_from_db()
    make_draft(term, [*sessions, ("GEO-400", "Fri 10:30", "West B02")], term.revision, None)
    start = ["27/SP", "GEO-101-A", "Rocks and Rivers", "LEC", "Quill, R"]
    assert downloaded(planner_client, 2) == [
        written[0],
        [*start, "MF", "9:00AM - 9:50AM", "West", "110", "48"],
        [*start, "TH", "2:30PM - 3:20PM", "East", "7", "48"],
        *written[2:],
        ["27/SP", "GEO-400", "Caves", "", "Vale, S", "F", "10:30AM - 11:20AM", "West", "B02", ""],
    ]


def test_erasing_a_lecturer_reaches_the_stored_rows(planner_client):
    rows = "Algebra,Mon,8-10,Ada Brook,ab7@example.org\nExam,,,ADA BROOK,\nLogic,Tue,8-10,Kim Sato,ks@example.org"
    send(planner_client, upload(planner_client, "t.csv", f"Course,Day,Time,Lecturer,Mail\n{rows}"), import_="")
    ada = next(person for person in privacy.everyone().values() if str(person) == "Ada Brook")
    assert len(privacy.export(ada)["class_lists"]["rows"]) == 2
    privacy.erase(ada)
    assert [table for table, text in stored_text().items() if "brook" in text or "ab7@" in text] == []
    assert ClassList.objects.get().rows[2] == ["Logic", "Tue", "8-10", "Kim Sato", "ks@example.org"]
    assert len(downloaded(planner_client, 1)) == 4
