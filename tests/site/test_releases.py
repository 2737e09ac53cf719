"""What earlier releases stored must keep opening. Never change a sample: add a migration or a reader instead."""

import gzip
import json
import re
from datetime import timedelta
from zipfile import ZipFile

import pytest
from django.core.management import get_commands
from django.test import Client
from django.urls import is_valid_path
from django.utils import timezone

from optimizer import cli, read_problem
from planning.publishing.models import Publication
from planning.terms.data import problem_of
from planning.terms.models import Lecturer, Term
from planning.terms.saving import save_entry
from preferences.models import Round
from tests.conftest import signed_in
from tests.site.crawler import broken, crawl
from tests.site.installation import Installation
from tests.site.interface import media_type, visitors
from tests.site.make_release_sample import RELEASES
from tests.site.test_backup import contents, data_folder, manage  # noqa: F401 (a fixture)
from tests.site.test_private_links import dump
from timetable_site.accounts.models import User
from timetable_site.celery import app

pytestmark = [
    pytest.mark.django_db(transaction=True),
    pytest.mark.parametrize("release", sorted(RELEASES.iterdir()), ids=lambda folder: folder.name),
]


def stored_problem(release):
    return read_problem((release / "term.json").read_bytes(), "term.json").problem


def upgraded(release, folder):
    site = Installation(folder)
    (folder / "fairweek.sqlite3").write_bytes(gzip.decompress((release / "fairweek.sqlite3.gz").read_bytes()))
    site.manage("migrate")
    site.manage("export_term", "winter", "--out", folder / "term.json")
    return site


def interface(release):
    return json.loads((release / "interface.json").read_text())


def restore(backup, settings):
    manage("restore", backup)
    settings.SECRET_KEY = (settings.DATA_DIR / "secret_key").read_text()


@pytest.mark.slow
def test_the_backup_and_the_database_file_open_whole(release, tmp_path, settings):
    """Both lose no row, and both lead to the same rows. So what holds for the backup holds for the database too."""
    site = upgraded(release, tmp_path / "upgraded")
    assert stored_problem(site.folder) == stored_problem(release)
    site.manage("backup", site.folder / "backup.zip")
    restore(release / "backup.zip", settings)
    assert problem_of(Term.objects.get(code="winter")) == stored_problem(release)
    manage("backup", tmp_path / "backup.zip")

    then, now = contents(release / "backup.zip"), contents(tmp_path / "backup.zip")
    assert [table for table, rows in then.items() if len(now.get(table, ())) < len(rows)] == []
    assert contents(site.folder / "backup.zip") == now


@pytest.mark.slow
def test_every_address_still_answers_with_the_same_kind_of_content(release, settings):
    """The addresses are those that the release itself answered: pages, the API, files, feeds and personal links."""
    restore(release / "backup.zip", settings)
    Round.objects.update(deadline=timezone.now() + timedelta(days=1))  # or else the personal links would expire
    answers = interface(release)["answers"]
    for role, client in visitors().items():
        responses = {url: client.get(url, follow=True) for url in answers[role]}
        assert {url: media_type(r) for url, r in responses.items() if r.status_code == 200} == answers[role]
        assert [url for url, r in responses.items() if "/sign-in/?next=" in str(r.redirect_chain)] == []
        assert broken(crawl(client, "/", "/timetables/")) == []

    Publication.objects.update(public=False)
    private_feeds = [url for url in answers["guest"] if ".ics?key=" in url]
    assert {Client().get(url).status_code for url in private_feeds} == {200}


def with_token(backup, key, target):
    """The backup as it would be if its first account had made an API token. Release 0.1.0 stored that in clear."""
    row = [key, "2026-12-20T12:00:00+00:00", contents(backup)["accounts.user.jsonl"][0][0]]
    with ZipFile(backup) as source, ZipFile(target, "w") as copy:
        manifest = json.loads(source.read("manifest.json"))
        manifest["rows"]["authtoken.token"] = 1
        changed = {"manifest.json": manifest, "authtoken.token.jsonl": row}
        for name in source.namelist():
            copy.writestr(name, json.dumps(changed[name]) if name in changed else source.read(name))
    return target


@pytest.mark.slow
def test_tokens_and_links_go_on_working_although_the_database_no_longer_holds_them(release, tmp_path, settings):
    token = "0123456789" * 4
    feeds = [url for url in interface(release)["answers"]["guest"] if ".ics?key=" in url]
    links = (release / "links.txt").read_text().split() + feeds
    restore(with_token(release / "backup.zip", token, tmp_path / "with-token.zip"), settings)
    Round.objects.update(deadline=timezone.now() + timedelta(days=1))
    Publication.objects.update(public=False)
    assert Client().get("/api/v1/terms/", headers={"Authorization": f"Token {token}"}).status_code == 200
    assert {Client().get(url).status_code for url in links} == {200}
    stored = dump()
    assert [secret for secret in re.findall("[0-9a-f]{32,}", f"{token} {links}") if secret in stored] == []

    for lecturer in Lecturer.objects.all():
        for email in (f"other{lecturer.pk}@example.org", lecturer.email):
            save_entry(lecturer, {"email": email}, None)
    personal = [url for url in links if "/link/" in url or "/lecturer/" in url]
    assert {Client().get(url).status_code for url in personal} == {404}


def test_every_route_command_and_task_is_still_known(release):
    """A task's name matters because a message that was queued before an upgrade is delivered after it."""
    recorded = interface(release)
    assert [url for url in recorded["routes"] if not is_valid_path(url)] == []
    assert set(recorded["commands"]) <= set(get_commands())
    app.loader.import_default_modules()
    assert set(recorded["tasks"]) <= set(app.tasks)


def test_the_files_are_read(release, capsys):
    for suffix in ("json", "xlsx", "zip"):
        manage("import_term", suffix, release / f"term.{suffix}")
        assert problem_of(Term.objects.get(code=suffix)) == stored_problem(release)
    assert cli.main(["score", str(release / "term.json"), str(release / "result.json")]) == 0
    best = json.loads((release / "result.json").read_text())["timetables"][0]
    assert json.loads(capsys.readouterr().out)["students"] == pytest.approx(best["students"])


@pytest.mark.services
def test_a_backup_made_on_sqlite_restores_on_postgresql_with_equal_exports(release, tmp_path, settings):
    sqlite = upgraded(release, tmp_path / "sqlite")
    sqlite.manage("export_term", "winter", "--out", f"{sqlite.folder}/csv/")
    sqlite.manage("backup", sqlite.folder / "backup.zip")

    restore(sqlite.folder / "backup.zip", settings)
    manage("export_term", "winter", "--out", tmp_path / "term.json")
    manage("export_term", "winter", "--out", f"{tmp_path}/csv/")
    manage("backup", tmp_path / "backup.zip")
    for name in ["term.json", *(f"csv/{file.name}" for file in (sqlite.folder / "csv").iterdir())]:
        assert (tmp_path / name).read_bytes() == (sqlite.folder / name).read_bytes()
    assert contents(tmp_path / "backup.zip") == contents(sqlite.folder / "backup.zip")
    assert broken(crawl(signed_in(User.objects.get(role="admin")), "/terms/winter/")) == []
