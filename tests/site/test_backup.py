import json
import stat
from io import StringIO
from zipfile import ZipFile

import pytest
from django.core.management import CommandError, call_command
from django.db import connection

from planning.sheets.fet_files import read_upload
from planning.sheets.models import FetFile
from planning.terms.data import term_data
from planning.terms.models import Term
from planning.terms.saving import add_entry
from tests.sheets.fet_sample import college
from tests.terms.samples import imported
from timetable_site.accounts.models import User
from timetable_site.mail.models import Mail
from timetable_site.mail.outbox import queue_mail

pytestmark = pytest.mark.django_db(transaction=True)


def manage(*arguments):
    call_command(*map(str, arguments), stdout=StringIO())


def contents(backup):
    """Each table's rows, apart from those that Django itself keeps up to date."""
    with ZipFile(backup) as archive:
        names = [name for name in archive.namelist() if not name.startswith(("auth.", "contenttypes.", "manifest"))]
        return {name: [json.loads(line) for line in archive.open(name)] for name in names}


def altered(backup, member, change):
    target = backup.with_name("altered.zip")
    with ZipFile(backup) as source, ZipFile(target, "w") as copy:
        for name in source.namelist():
            copy.writestr(name, change(source.read(name)) if name == member else source.read(name))
    return target


@pytest.fixture(autouse=True)
def data_folder(settings, tmp_path):
    settings.DATA_DIR = tmp_path


@pytest.fixture
def backup(tmp_path, admin_user):
    add_entry(imported("department"), "rule", {"id": "R", "type": "days", "lecturers": ["L014"], "max": 4}, None)
    read_upload("college.fet", college(), skip_unsupported=False).keep(Term.objects.get())
    User.objects.create_user("deleted@example.org").delete()
    manage("backup", tmp_path / "backup.zip")
    return tmp_path / "backup.zip"


@pytest.fixture(params=["sqlite", pytest.param("postgresql", marks=pytest.mark.services)])
def each_database(request):
    if connection.vendor != request.param:
        pytest.skip(f"this session uses {connection.vendor}")


@pytest.mark.slow
def test_restoring_brings_back_every_row_and_the_secret_key(backup, tmp_path, settings, each_database):
    before = term_data(Term.objects.get())
    User.objects.create_user("later@example.org")
    with pytest.raises(CommandError, match="--replace"):
        manage("restore", backup)
    manage("restore", backup, "--replace")

    manage("backup", tmp_path / "again.zip")
    assert contents(tmp_path / "again.zip") == contents(backup)
    assert term_data(Term.objects.get()) == before
    assert FetFile.objects.get().content == college().decode("utf-8-sig")
    assert (tmp_path / "secret_key").read_text() == settings.SECRET_KEY
    assert stat.S_IMODE(backup.stat().st_mode) == 0o600
    assert User.objects.create_user("later@example.org").pk > User.objects.get(role="admin").pk + 1


@pytest.mark.slow
def test_a_restore_that_fails_midway_changes_nothing(backup, each_database):
    User.objects.create_user("later@example.org")
    with pytest.raises(CommandError, match=r"Nothing was changed.*terms\.room"):
        manage("restore", altered(backup, "terms.room.jsonl", lambda rows: b""), "--replace")
    assert User.objects.count() == 2
    assert Term.objects.get().rooms.exists()


def test_unusable_files_get_a_plain_message(backup, tmp_path):
    (tmp_path / "half.zip").write_bytes(backup.read_bytes()[:5000])
    newer = altered(backup, "manifest.json", lambda text: text.replace(b"0001_initial", b"9999_future", 1))
    for command, path, message in [
        ("restore", tmp_path / "half.zip", "damaged or is not a Fairweek backup"),
        ("restore", tmp_path / "missing.zip", "Cannot read"),
        ("restore", newer, "newer release"),
        ("backup", tmp_path / "missing" / "backup.zip", "Cannot write"),
        ("backup", tmp_path, "Cannot write"),
    ]:
        with pytest.raises(CommandError, match=message):
            manage(command, path)


@pytest.mark.slow
def test_unsent_mail_can_be_read_after_a_restore_on_another_machine(tmp_path, settings):
    body = queue_mail("ada@example.org", "accounts/reset.txt", {"link": "http://localhost/secret"}).body
    manage("backup", tmp_path / "backup.zip")
    settings.SECRET_KEY = "the other machine's own key"
    manage("restore", tmp_path / "backup.zip", "--replace")
    settings.SECRET_KEY = (tmp_path / "secret_key").read_text()
    assert Mail.objects.get().body == body
