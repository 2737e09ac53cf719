"""Stores this release's database and files for later releases to open. Run it once per release:

python -m tests.site.make_release_sample
"""

import gzip
import json
import os
import tempfile
import tomllib
from pathlib import Path

import django
from django.core.management import call_command
from django.db import connection
from django.test.utils import setup_test_environment

RELEASES = Path(__file__).parent / "releases"


def make(folder, data):
    from planning.runs.models import Part
    from tests.conftest import PASSWORD, signed_in
    from tests.site.everything import entrances, populate
    from tests.site.interface import record
    from timetable_site.accounts.models import User

    call_command("migrate", verbosity=0)
    admin = User.objects.create_superuser("admin@example.org", PASSWORD, name="Test Admin")
    term = populate(admin)
    Part.objects.update(worker="")  # the name of the machine that made the sample
    folder.mkdir(parents=True, exist_ok=True)
    for suffix in ("json", "xlsx", "zip"):
        call_command("export_term", term.code, "--out", str(folder / f"term.{suffix}"))
    (folder / "result.json").write_bytes(signed_in(admin).get("/terms/winter/runs/1/result.json").content)
    (folder / "links.txt").write_text("\n".join(entrances(term)) + "\n")
    call_command("backup", str(folder / "backup.zip"))
    connection.cursor().execute("VACUUM INTO %s", [f"{data}/copy.sqlite3"])
    (folder / "fairweek.sqlite3.gz").write_bytes(gzip.compress(Path(data, "copy.sqlite3").read_bytes()))
    (folder / "interface.json").write_text(json.dumps(record(entrances(term)), indent=1) + "\n")


if __name__ == "__main__":
    version = tomllib.loads((RELEASES.parents[2] / "pyproject.toml").read_text())["project"]["version"]
    with tempfile.TemporaryDirectory() as data:
        os.environ.update(DJANGO_SETTINGS_MODULE="timetable_site.settings", FAIRWEEK_DATA=data)
        os.environ.update(DATABASE_URL="", REDIS_URL="", EMAIL_URL="", FAIRWEEK_SECRET_KEY="only for this sample")
        django.setup()
        setup_test_environment()
        make(RELEASES / version, data)
