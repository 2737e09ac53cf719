from unittest.mock import ANY

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext

from planning.terms.data import read_settings, records_of, term_data
from planning.terms.models import Term
from planning.terms.storage.layout import KINDS
from tests.terms.samples import imported

TERMS = "/api/v1/terms/"
T = f"{TERMS}t/"


@pytest.mark.slow
def test_a_whole_term_can_be_read_and_built_again(term, api):
    own = api.get(T).json()
    assert own.items() >= read_settings(term).items()
    assert api.post(TERMS, own | {"code": "copy"}).status_code == 201
    for kind in KINDS.values():
        address = kind.key.replace("_", "-")
        records = api.get(f"{T}{address}/").json()["results"]
        assert records == [record | {"version": ANY} for record in records_of(term, kind.name).values()]
        for record in records:
            required = {key: record[key] for key in (kind.code_key, "seats", "periods", "max") if key in record}
            required = record if kind.name == "rule" else required
            assert api.post(f"{TERMS}copy/{address}/", required).status_code == 201
        for record in records:
            del record["version"]
            assert api.patch(f"{TERMS}copy/{address}/{record[kind.code_key]}/", record).status_code == 200
    assert term_data(Term.objects.get(code="copy")) == term_data(term)


@pytest.mark.slow
def test_a_renaming_is_followed_and_noted_in_the_history(term, api, planner_user):
    assert api.patch(f"{T}lecturers/L01/", {"id": "a/b ä"}).json()["email"] == "first@example.org"
    assert api.get(f"{T}courses/MATH-L/").json()["lecturers"] == ["a/b ä"]
    latest = api.get(f"{T}history/").json()["results"][0]
    assert (latest["user"], latest["source"], latest["values"]) == (planner_user.email, "API", {"id": ["L01", "a/b ä"]})
    assert api.delete(f"{T}lecturers/a%2Fb%20%C3%A4/").status_code == 204
    assert api.get(f"{T}courses/MATH-L/").json()["lecturers"] == []


@pytest.mark.parametrize(
    ("address", "values", "key", "words"),
    [
        ("courses/LAB/", {"lecturers": ["L1"]}, "lecturers", "Did you mean “L01”?"),
        ("courses/LAB/", {"seets": 1}, "seets", "unknown"),
        ("courses/LAB/", {"length": 65}, "length", "the most is 64"),
        ("rooms/H1/", {"id": 1.10}, "id", "Not a valid string"),
        ("rooms/H1/", {"id": "007"}, "id", "already in use"),
        ("", {"days": ["Mon"]}, "non_field_errors", "Room Main hall (H1), Booked periods"),
        ("", {"slots": [{"start": "08:00"}]}, "slots", "required"),
        ("", {"code": "other"}, "code", "cannot be changed"),
    ],
)
def test_bad_values_are_refused_by_key(term, api, address, values, key, words):
    response = api.patch(T + address, values)
    assert response.status_code == 400
    assert words in str(response.json()[key])
    assert Term.objects.get().revision == term.revision


def test_an_empty_form_changes_nothing(term, api):
    api.generic("PATCH", f"{T}courses/LAB/", CONTENT_TYPE="application/x-www-form-urlencoded")
    assert term.courses.get(code="LAB").continuity


@pytest.mark.parametrize("address", ["", "rooms/H1/"])
def test_saving_over_a_newer_edit_is_refused(term, api, address):
    version = api.get(T + address).json()["version"]
    assert api.patch(T + address, {"name": "theirs", "version": version}).status_code == 200
    response = api.patch(T + address, {"name": "mine", "version": version})
    assert (response.status_code, response.json()["changes"][0]["values"]["name"][1]) == (409, "theirs")
    assert api.get(T + address).json()["name"] == "theirs"


def test_deleting_after_a_newer_edit_is_refused(term, api):
    now = api.patch(f"{T}rooms/H1/", {"seats": 1}).json()["version"]
    assert [api.delete(f"{T}rooms/H1/?version={version}").status_code for version in (now - 1, now)] == [409, 204]


def test_roles(term, client, api, api_as, lecturer_user, admin_user):
    assert client.get(TERMS).status_code == 401
    assert api_as(lecturer_user).get(f"{T}lecturers/").status_code == 403
    assert api.post(f"{T}runs/", {}).status_code == 403
    assert api.delete(T).status_code == 403
    assert api_as(admin_user).delete(T).status_code == 204
    assert api.get(f"{T}rooms/").status_code == 404


def test_pages_cost_a_fixed_number_of_queries(api):
    imported("department")
    api.get(TERMS)  # The first request also notes that the token is in use.
    queries = []
    for size in (2, 25):
        with CaptureQueriesContext(connection) as captured:
            page = api.get(f"{TERMS}department/courses/?page_size={size}").json()
        assert (len(page["results"]), page["count"], "page=2" in page["next"]) == (size, 30, True)
        queries.append(len(captured))
    assert queries[0] == queries[1]


def upload(api, address, content, name="rooms.csv", **options):
    return api.post(f"{address}import/", {"file": SimpleUploadedFile(name, content), **options}, format="multipart")


def test_an_export_makes_the_same_term(term, api):
    workbook = api.get(f"{T}export.xlsx", headers={"Accept": "application/octet-stream"}).content
    assert upload(api, f"{TERMS}copy/", workbook, "t.xlsx").status_code == 200
    assert term_data(Term.objects.get(code="copy")) == term_data(term)
    assert api.get(f"{TERMS}copy/check/").json()["errors"] == []


def test_an_import_can_be_previewed_and_is_refused_if_bad_or_outdated(term, api):
    preview = upload(api, T, b"Code,Seats\nH1,9", preview=True).json()
    assert preview["changes"] == [{"action": "change", "kind": "room", "code": "H1", "values": {"seats": [200, 9]}}]
    api.patch(T, {"name": "newer"})
    assert upload(api, T, b"Code,Seats\nH1,9", revision=preview["revision"]).status_code == 409
    assert upload(api, T, b"Code,Seats\nH1,x").json() == {
        "non_field_errors": ["rooms.csv, row 2, column B (Seats): “x” is not a number."]
    }
    assert term.rooms.get(code="H1").seats == 200


def test_a_course_has_a_letter_or_a_list_as_its_weeks(term, api):
    for sent, stored in (([3, 1], [1, 3]), ("B", "B"), ([], None), (None, None)):
        assert api.patch(f"{T}courses/LAB/", {"weeks": sent}).json()["weeks"] == stored
    for bad in ("C", [0], [40], {"a": 1}, 3):
        assert "weeks" in api.patch(f"{T}courses/LAB/", {"weeks": bad}).json()
        assert term.courses.get(code="LAB").weeks is None
    values = {"travel": False, "long_pause": 45, "teaching_weeks": list("ABBAABA")}
    assert api.patch(T, values).json().items() >= values.items()
