"""What earlier releases stored must keep opening. Never change a sample: add a migration or a reader instead."""

import gzip
import json

import pytest

from optimizer import cli, read_problem
from planning.terms.data import problem_of
from planning.terms.models import Term
from tests.conftest import signed_in
from tests.site.crawler import broken, crawl
from tests.site.installation import Installation
from tests.site.make_release_sample import RELEASES
from tests.site.test_backup import contents, data_folder, manage  # noqa: F401 (a fixture)
from timetable_site.accounts.models import User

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


def check_pages(release):
    admin = signed_in(User.objects.get(role="admin"))
    links = (release / "links.txt").read_text().split()
    # A personal link may have expired since, but it must still be known.
    assert 404 not in [admin.get(link).status_code for link in links]
    assert broken(crawl(admin, "/terms/winter/")) == []


def test_the_backup_restores_and_every_page_opens(release, settings):
    manage("restore", release / "backup.zip")
    settings.SECRET_KEY = (settings.DATA_DIR / "secret_key").read_text()
    assert problem_of(Term.objects.get(code="winter")) == stored_problem(release)
    check_pages(release)


def test_the_database_file_is_upgraded_in_place(release, tmp_path):
    assert stored_problem(upgraded(release, tmp_path).folder) == stored_problem(release)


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

    manage("restore", sqlite.folder / "backup.zip")
    manage("export_term", "winter", "--out", tmp_path / "term.json")
    manage("export_term", "winter", "--out", f"{tmp_path}/csv/")
    manage("backup", tmp_path / "backup.zip")
    for name in ["term.json", *(f"csv/{file.name}" for file in (sqlite.folder / "csv").iterdir())]:
        assert (tmp_path / name).read_bytes() == (sqlite.folder / name).read_bytes()
    assert contents(tmp_path / "backup.zip") == contents(sqlite.folder / "backup.zip")
    assert broken(crawl(signed_in(User.objects.get(role="admin")), "/terms/winter/")) == []
