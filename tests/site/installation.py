"""A whole installation in a temporary folder, driven through the `fairweek` command as an operator would."""

import os
import re
import signal
import subprocess
import sys
import time
import uuid
from contextlib import closing, contextmanager
from urllib.parse import urlsplit

import psycopg2
import requests
from django.conf import settings


class Installation:
    def __init__(self, folder, **variables):
        self.folder = folder
        self.folder.mkdir(exist_ok=True)
        inherited = {k: v for k, v in os.environ.items() if not re.match("DJANGO_|FAIRWEEK_|DATABASE_|REDIS_", k)}
        self.env = inherited | {"FAIRWEEK_DATA": str(folder), "FAIRWEEK_QUEUE": f"fairweek-test-{uuid.uuid4().hex}"}
        # It shares the tests' compiled search, in their mode, so that nothing is compiled twice.
        self.env["FAIRWEEK_CHECK_INDEXES"] = os.environ.get("FAIRWEEK_CHECK_INDEXES", "0")
        self.env |= {"NUMBA_CACHE_DIR": str(settings.DATA_DIR / "compiled"), **variables}
        self.command = [sys.executable, "-m", "timetable_site"]
        self.cwd = settings.PACKAGE_DIR.parent

    def run(self, *arguments, status=0):
        command = [*self.command, *map(str, arguments)]
        done = subprocess.run(command, env=self.env, cwd=self.cwd, capture_output=True, text=True, timeout=600)
        assert done.returncode == status, done.stdout + done.stderr
        assert "Traceback" not in done.stderr
        return done.stdout + done.stderr

    def manage(self, *arguments, status=0):
        return self.run("manage", *arguments, status=status)

    @contextmanager
    def process(self, *arguments):
        """Run a command in the background, and check that SIGTERM ends it together with its children."""
        command = [*self.command, *map(str, arguments)]
        options = {"stdout": subprocess.PIPE, "text": True, "start_new_session": True}
        with subprocess.Popen(command, env=self.env, cwd=self.cwd, **options) as process:
            try:
                yield process
                process.terminate()
                assert process.wait(120) == 0
            finally:
                survivors = signal_group(process.pid, signal.SIGKILL)
        assert not survivors

    @contextmanager
    def serving(self, *arguments):
        """Yield the address and the first sign-in as they were printed."""
        with self.process(*arguments) as process:
            printed = ""
            while "Ctrl-C" not in printed:
                line = process.stdout.readline()
                assert line, printed
                printed += line
            yield [re.search(rf"{label} +(\S+)", printed)[1] for label in ("running at", "E-mail:", "Password:")]


def signal_group(group, number):
    try:
        os.killpg(group, number)
    except ProcessLookupError:
        return False
    return True


@contextmanager
def empty_postgres_database():
    """Yield the URL of a new database on the server that the tests were given."""
    server, name = os.environ["DATABASE_URL"], f"fairweek_test_{uuid.uuid4().hex}"
    with closing(psycopg2.connect(server)) as connection:
        connection.autocommit = True
        connection.cursor().execute(f"CREATE DATABASE {name}")
        try:
            yield urlsplit(server)._replace(path=f"/{name}").geturl()
        finally:
            connection.cursor().execute(f"DROP DATABASE {name} WITH (FORCE)")


def wait_until(condition):
    deadline = time.monotonic() + 300
    while not (result := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.1)
    return result


def health(address):
    return requests.get(f"{address}health/", timeout=60)
