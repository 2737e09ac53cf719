"""The production settings, with a private database and queue for each test process."""

import atexit
import os
import shutil
import tempfile
from pathlib import Path

# One lasting data folder for all tests, so that the search is compiled once and not for every session.
os.environ["FAIRWEEK_DATA"] = str(Path(__file__).resolve().parent.parent / ".tests_cache")
# An index out of range in the compiled search fails the test. With 0, the tests run on the code that users get.
os.environ.setdefault("FAIRWEEK_CHECK_INDEXES", "1")
os.environ["FAIRWEEK_QUEUE"] = f"fairweek-test-{os.getpid()}"
# Playwright keeps an event loop in the main thread, which Django would take for asynchronous code.
os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "true"

from timetable_site.settings import *  # noqa: F403
from timetable_site.settings import DATABASES

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True  # saves listing every static file for each new test client

if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    # A file, so that the live server and workers have connections of their own, as in production.
    _folder = tempfile.mkdtemp(prefix="fairweek-test-")
    atexit.register(shutil.rmtree, _folder, ignore_errors=True)
    DATABASES["default"]["TEST"] = {"NAME": f"{_folder}/test.sqlite3"}
    DATABASES["default"]["OPTIONS"]["init_command"] += "; PRAGMA synchronous=OFF"
else:
    DATABASES["default"]["TEST"] = {"NAME": f"fairweek_test_{os.getpid()}"}
