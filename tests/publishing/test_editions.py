"""What is public is built once, and never served to the wrong reader or after it has changed."""

import io
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from pypdf import PdfReader

from optimizer import Problem
from planning.publishing import editions, file_cache
from planning.publishing.dated import weekly
from planning.publishing.feed_addresses import feed_path
from planning.publishing.pdf import document
from planning.terms.saving import save_entry, save_term
from tests.publishing.helpers import SESSIONS, moved, published, small_term
from timetable_site.accounts import privacy

PAGE = "/timetables/winter/"
KINDS = ["page", "feed", "pdf", "whole pdf", "csv"]


@pytest.fixture(autouse=True)
def _own_folder(settings, tmp_path):
    settings.DATA_DIR = tmp_path


@pytest.fixture
def addresses(term):
    published(term, SESSIONS, public=True)
    query = "?by=lecturer&of=BO"
    return {
        "page": PAGE + query,
        "feed": feed_path(term.publication, "lecturer", term.lecturers.get(code="BO").pk, private=False),
        "pdf": f"{PAGE}timetable.pdf{query}",
        "whole pdf": f"{PAGE}timetable.pdf?by=room",
        "csv": f"{PAGE}timetable.csv",
    }


def text_of(response):
    assert response.status_code == 200
    if response["Content-Type"] == "application/pdf":
        return " ".join(" ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(response.content)).pages)
    return response.text


def kept():
    return [path for path in file_cache.root().rglob("*") if path.is_file()]


@pytest.mark.parametrize("kind", KINDS)
def test_a_repeated_request_does_not_read_the_version(client, addresses, kind):
    first = client.get(addresses[kind])
    weekly._stored.cache_clear()  # as in another process
    with CaptureQueriesContext(connection) as queries:
        assert "Optics" in text_of(Client().get(addresses[kind]))
        file_cache.clear()
        assert client.get(addresses[kind], headers={"If-None-Match": first["ETag"]}).status_code == 304
    assert not [query for query in queries if "problem_data" in query["sql"]]
    assert not kept()


def test_a_version_is_validated_once_for_all_its_weeks(client, addresses, monkeypatch):
    validate, calls = Problem.model_validate, []
    monkeypatch.setattr(Problem, "model_validate", lambda data: calls.append(data) or validate(data))
    assert {client.get(address).status_code for address in addresses.values()} == {200}
    assert len(calls) == 1


@pytest.mark.parametrize("kind", KINDS)
def test_each_language_has_its_own(client, addresses, kind):
    english = client.get(addresses[kind])
    german = client.get(addresses[kind], headers={"Accept-Language": "de", "If-None-Match": english["ETag"]})
    assert "Vorlesung" in text_of(german) and "Vorlesung" not in text_of(client.get(addresses[kind]))


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("change", ["version", "holiday", "name", "release"])
@pytest.mark.slow
def test_a_change_outdates_what_was_built(term, client, addresses, monkeypatch, kind, change):
    before = client.get(addresses[kind])
    if change == "version":
        published(term, moved("LAB-A", "Fri 08:15", period="Fri 12:15"))
    elif change == "release":
        monkeypatch.setattr(editions, "CODE", "another")
    else:
        holiday = {"starts_on": "2026-10-19", "ends_on": "2026-10-25"}
        save_term(term, {"holidays": [holiday]} if change == "holiday" else {"name": "Renamed"}, None)
    assert client.get(addresses[kind], headers={"If-None-Match": before["ETag"]}).status_code == 200
    assert len(kept()) == 2


def test_an_edit_that_is_not_published_outdates_nothing(term, client, addresses):
    tags = {address: client.get(address)["ETag"] for address in addresses.values()}
    save_entry(term.courses.get(code="LAB-A"), {"name": "Lasers"}, None)
    assert {client.get(address, headers={"If-None-Match": tag}).status_code for address, tag in tags.items()} == {304}


def test_the_codes_digest_follows_the_files(settings, tmp_path):
    settings.PACKAGE_DIR, settings.ASSETS_DIR = tmp_path / "timetable_site", tmp_path
    digests = {editions.code_digest()}
    for name in ("planning/a.py", "optimizer/a.py", "templates/a.html", "timetable_site/locale/a.mo"):
        (tmp_path / name).parent.mkdir(parents=True)
        (tmp_path / name).write_text("new")
        digests.add(editions.code_digest())
    assert len(digests) == 5


def test_an_erased_name_is_in_no_answer_and_no_file(client, addresses, django_capture_on_commit_callbacks):
    before = {address: client.get(address) for address in addresses.values()}
    assert all("Bo Sample" in text_of(response) for response in before.values())
    with django_capture_on_commit_callbacks(execute=True):
        privacy.erase(privacy.everyone()["bo@example.org"])
    assert not kept()
    for address, response in before.items():
        after = client.get(address, headers={"If-None-Match": response["ETag"]})
        assert after.status_code == 404 or "Bo Sample" not in text_of(after)


def test_what_was_being_built_during_an_erasure_is_not_kept(client, addresses, monkeypatch):
    def overtaken(*_):
        privacy.erase(privacy.everyone()["bo@example.org"])
        return b"Bo Sample"

    monkeypatch.setattr(document, "pdf_of", overtaken)
    assert client.get(addresses["whole pdf"]).status_code == 200
    assert not kept()


def test_answers_to_made_up_addresses_are_not_kept(client, addresses):
    for rest in ("?of=nobody", "?by=nothing", "?week=2031-01-01", "?week=2026-10-21", "room/987654.ics"):
        assert client.get(PAGE + rest).status_code == 200
    assert not kept()


def test_a_deleted_term_leaves_no_file(term, client, addresses, django_capture_on_commit_callbacks):
    client.get(addresses["page"])
    assert kept()
    with django_capture_on_commit_callbacks(execute=True):
        term.delete()
    assert not kept()


def test_what_was_built_while_public_is_closed_once_private(addresses, client, admin_client, lecturer_client):
    tags = {address: client.get(address)["ETag"] for address in addresses.values()}
    assert all("Optics" in text_of(lecturer_client.get(address)) for address in tags)
    admin_client.post("/terms/winter/published/public/", {"public": "no"})
    for address, tag in tags.items():
        assert client.get(address, headers={"If-None-Match": tag}).status_code in (302, 404)
        own = lecturer_client.get(address, headers={"If-None-Match": tag})
        assert own.status_code == 404 or "Optics" not in text_of(own)


def test_a_lecturers_start_page_and_private_link_reach_nobody_else(addresses, client, lecturer_client):
    for address in (PAGE, f"{PAGE}?by=lecturer&of=ADA"):
        assert "?key=" in lecturer_client.get(address).text
        assert "?key=" not in client.get(address).text
    assert "Subscribe to “First year”" in client.get(PAGE).text
    assert not [path for path in kept() if b"key=" in path.read_bytes()]


def test_simultaneous_first_requests_build_a_pdf_once(transactional_db, monkeypatch):
    published(small_term(), SESSIONS, public=True)
    builds, all_have_missed = [], threading.Barrier(4, timeout=60)
    locked, pdf_of = file_cache._locked, document.pdf_of
    monkeypatch.setattr(file_cache, "_locked", lambda path: (all_have_missed.wait(), locked(path))[1])
    monkeypatch.setattr(document, "pdf_of", lambda *given: builds.append(given) or pdf_of(*given))

    def download(number):
        try:
            return Client().get(f"{PAGE}timetable.pdf?by=unknown-{number}").content
        finally:
            connection.close()

    with ThreadPoolExecutor(4) as pool:
        (content,) = set(pool.map(download, range(4)))
    assert content.startswith(b"%PDF") and len(builds) == 1


BUILDER = """
import sys
from django.conf import settings
from planning.publishing import file_cache
settings.configure(DATA_DIR=sys.argv[1])
file_cache.fetch("a", lambda: print(flush=True) or input().encode(), lambda: True)
"""


@pytest.mark.parametrize(("dies", "expected"), [(False, b"theirs"), (True, b"ours")])
def test_a_process_waits_for_another_that_builds_unless_that_dies(tmp_path, monkeypatch, dies, expected):
    waiting, lock = threading.Event(), file_cache.locks.lock
    monkeypatch.setattr(file_cache.locks, "lock", lambda *given: waiting.set() or lock(*given))
    command = [sys.executable, "-c", BUILDER, tmp_path]
    with (
        ThreadPoolExecutor() as pool,
        subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as other,
    ):
        other.stdout.readline()
        ours = pool.submit(file_cache.fetch, "a", lambda: b"ours", lambda: True)
        assert waiting.wait(60)
        other.kill() if dies else other.communicate(b"theirs\n")
        assert ours.result(60) == expected


@pytest.mark.parametrize(("limit", "value"), [("FOLDER_FILES", 3), ("FOLDER_BYTES", 35)])
def test_the_folders_stay_within_their_limits(monkeypatch, limit, value):
    monkeypatch.setattr(file_cache, limit, value)
    file_cache.fetch("ffff", lambda: b"costly", lambda: True, costly=True)
    for number in range(10 * file_cache.FOLDERS):
        file_cache.fetch(f"{number:x}", lambda: b"ten bytes.", lambda: True)
    assert len(kept()) == 3 * file_cache.FOLDERS + 1
    assert file_cache.fetch("ffff", lambda: b"again", lambda: True, costly=True) == b"costly"


def test_a_folder_that_cannot_be_written_to_costs_only_time(client, addresses):
    file_cache.root().write_text("This file is in the folder's way.")
    assert all("Optics" in text_of(client.get(address)) for address in addresses.values())
