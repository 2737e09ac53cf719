"""Confirmed answers count, even if the server dies before it merges them.

Inside a test's transaction no merging thread is started, which leaves the database just as such a crash does.
"""

import json

import pytest
from django.core.management import call_command
from django.urls import reverse

from planning.continuity.copying import copy_term
from planning.runs.starting import start_run
from planning.terms.models import Term
from planning.terms.saving import save_entry
from preferences.background import Merger
from preferences.models import Answer
from tests.preferences.helpers import PERIODS, Form, entry, stored
from tests.site.installation import Installation, wait_until

BLOCKED = ["Mon 08:00"]


@pytest.fixture
def confirmed(term, form):
    assert "answers are submitted" in form("ada").submit(unavailable=BLOCKED).text
    assert Answer.objects.filter(field="unavailable", state=Answer.State.NEW).exists()
    return Term.objects.get(pk=term.pk)


def test_a_run_has_them_and_is_not_outdated(confirmed):
    run = start_run(confirmed)
    assert list(run.problem.lecturer["ada"].unavailable) == BLOCKED
    assert run.term_revision == Term.objects.get().revision


def test_a_copy_has_them(confirmed):
    assert stored(copy_term(confirmed, "next", {}, None, None), "ada")["unavailable"] == BLOCKED


def test_an_export_has_them(confirmed, tmp_path):
    call_command("export_term", confirmed.code, "--out", tmp_path / "term.json")
    assert json.loads((tmp_path / "term.json").read_text())["lecturers"][0]["unavailable"] == BLOCKED


def test_an_import_does_not_take_them_for_somebody_elses_save(confirmed, tmp_path):
    (tmp_path / "rooms.csv").write_text("Code,Seats\nR3,10\n")
    call_command("import_term", confirmed.code, tmp_path / "rooms.csv")
    assert (confirmed.rooms.count(), stored(confirmed, "ada")["unavailable"]) == (3, BLOCKED)


@pytest.mark.parametrize("route", ["lecturers/", "history/", "export.json"])
def test_the_api_has_them(confirmed, planner_client, route):
    assert BLOCKED[0] in planner_client.get(f"/api/v1/terms/{confirmed.code}/{route}").text


def test_a_check_that_was_cached_before_has_them(term, form, planner_client):
    check = reverse("api:check", args=[term.code])
    assert not planner_client.get(check).json()["errors"]
    form("ada").submit(unavailable=PERIODS)
    assert planner_client.get(check).json()["errors"]


@pytest.mark.slow
def test_a_restored_backup_has_them(transactional_db, client, term, tmp_path, monkeypatch):
    monkeypatch.setattr(Merger, "merge_soon", lambda *_: None)
    Form(client, term, "ada").submit(unavailable=BLOCKED)
    call_command("backup", tmp_path / "backup.zip")
    site = Installation(tmp_path / "restored")
    site.manage("restore", tmp_path / "backup.zip")
    site.manage("export_term", term.code, "--out", tmp_path / "term.json")
    assert json.loads((tmp_path / "term.json").read_text())["lecturers"][0]["unavailable"] == BLOCKED


def test_they_are_merged_together_with_nobody_reading(transactional_db, client, term, monkeypatch):
    merger, submitted = Merger(quiet=0), []
    monkeypatch.setattr("preferences.submitting.MERGER.merge_soon", submitted.append)
    for code in ("ada", "bob"):
        Form(client, term, code).submit(within_day="breaks")
    for submitted_to in submitted:
        merger.merge_soon(submitted_to)
    wait_until(lambda: not Answer.objects.filter(state=Answer.State.NEW).exists())
    assert set(term.lecturers.values_list("within_day", flat=True)) == {"breaks"}
    assert Term.objects.get().revision == term.revision + 1


def test_the_confirmation_already_says_what_will_wait(term, form, planner_user):
    save_entry(entry(term, "ada"), {"within_day": "breaks"}, planner_user)
    assert form("ada").submit(within_day="consecutive").text.count("Waiting for the planner") == 1
    assert not Answer.objects.exclude(state=Answer.State.NEW).exists()


def test_an_answer_that_the_term_refuses_holds_no_other_back(confirmed, planner_client):
    Answer.objects.filter(field="teaching_days").update(value=99)
    assert "No longer fits the term" in planner_client.get(reverse("preferences:requests", args=[confirmed.code])).text
    assert [stored(confirmed, "ada")[field] for field in ("unavailable", "teaching_days")] == [BLOCKED, None]
