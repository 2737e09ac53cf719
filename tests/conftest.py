"""Fixtures for all areas: people in each role, a browser, and the environment for child processes."""

import email
import email.policy
import gc
import os
import shutil
import socket
from datetime import date
from pathlib import Path
from urllib.parse import quote

import hypothesis
import pytest
from aiosmtpd.controller import Controller
from django.db import connection
from django.test import Client
from django.utils import translation

from planning.terms.models import Term
from timetable_site.accounts.models import Role, User

hypothesis.settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=[hypothesis.HealthCheck.too_slow],
)
hypothesis.settings.load_profile("seeded")
# With Django and the solvers loaded, looking for garbage at the usual rate slows every test.
gc.set_threshold(50_000)

PASSWORD = "correct horse battery"
CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
FET_EXAMPLES = Path("/usr/share/doc/fet-data/examples")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Mark tests by the fixtures they use, and skip those whose needs this machine does not meet."""
    missing = {
        "browser": not CHROMIUM and "needs Chromium on PATH",
        "services": not (os.getenv("DATABASE_URL") and os.getenv("REDIS_URL")) and "needs DATABASE_URL and REDIS_URL",
        "fet": not (shutil.which("fet-cl") and FET_EXAMPLES.is_dir()) and "needs Debian's packages fet and fet-data",
        "shared": not os.getenv("FAIRWEEK_SHARED") and "needs FAIRWEEK_SHARED",
    }
    for item in items:
        for marker, reason in missing.items():
            if marker in item.fixturenames:
                item.add_marker(marker)
            if reason and item.get_closest_marker(marker):
                item.add_marker(pytest.mark.skip(reason=reason))


@pytest.fixture(autouse=True)
def _reset_language():
    """A request in German would otherwise leave German active for the next test."""
    yield
    translation.deactivate()


@pytest.fixture(autouse=True)
def set_today(monkeypatch):
    """For every term it is a day before the sample terms begin, until a test calls `set_today("2026-11-04")`."""

    def set_today(day):
        monkeypatch.setattr(Term, "today", lambda term: date.fromisoformat(str(day)))

    set_today("2026-10-01")
    return set_today


@pytest.fixture(scope="session")
def fet():
    """The folder of FET's example files. A test that takes this may also run `fet-cl`."""
    return FET_EXAMPLES


@pytest.fixture(scope="session")
def shared():
    """The folder of reference material that may not be copied into the project."""
    return Path(os.environ["FAIRWEEK_SHARED"]).resolve()


@pytest.fixture
def process_env(transactional_db):
    """The environment in which a child process, such as a worker, uses this test's database and queue."""
    db = connection.settings_dict
    if connection.vendor == "sqlite":
        url = f"sqlite:///{db['NAME']}"
    else:
        url = f"postgres://{db['USER']}:{quote(db['PASSWORD'])}@{db['HOST']}:{db['PORT'] or 5432}/{db['NAME']}"
    return {**os.environ, "DATABASE_URL": url, "DJANGO_SETTINGS_MODULE": "timetable_site.settings"}


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


class Mailbox(list):
    """The messages that an SMTP server has received. It answers the addresses in `refused` with their reply."""

    def __init__(self):
        self.refused = {}

    async def handle_RCPT(self, server, session, envelope, address, options):
        envelope.rcpt_tos.append(address)
        return self.refused.get(address, "250 OK")

    async def handle_DATA(self, server, session, envelope):
        self.append(email.message_from_bytes(envelope.content, policy=email.policy.default))
        return "250 OK"


@pytest.fixture
def smtp(settings):
    """A real mail server on loopback, which `send_due()` delivers to."""
    mailbox = Mailbox()
    server = Controller(mailbox, hostname="127.0.0.1", port=free_port(), server_hostname="test", ready_timeout=60)
    server.start()
    settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
    settings.EMAIL_HOST, settings.EMAIL_PORT = server.hostname, server.port
    yield mailbox
    server.stop()


@pytest.fixture
def admin_user(db):
    return User.objects.create_user("admin@example.org", PASSWORD, name="Test Admin", role=Role.ADMIN)


@pytest.fixture
def planner_user(db):
    return User.objects.create_user("planner@example.org", PASSWORD, name="Test Planner", role=Role.PLANNER)


@pytest.fixture
def optimiser_user(db):
    return User.objects.create_user("optimiser@example.org", PASSWORD, role=Role.PLANNER, may_optimise=True)


@pytest.fixture
def lecturer_user(db):
    return User.objects.create_user("lecturer@example.org", PASSWORD, name="Test Lecturer")


def signed_in(user):
    client = Client()
    client.force_login(user)
    return client


@pytest.fixture
def admin_client(admin_user):
    return signed_in(admin_user)


@pytest.fixture
def planner_client(planner_user):
    return signed_in(planner_user)


@pytest.fixture
def optimiser_client(optimiser_user):
    return signed_in(optimiser_user)


@pytest.fixture
def lecturer_client(lecturer_user):
    return signed_in(lecturer_user)


@pytest.fixture(scope="session")
def browser():
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=60_000)  # generous, because the machine may be busy
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM)


@pytest.fixture
def browser_errors():
    """What has gone wrong in the browser. A test that provokes an error on purpose clears the list."""
    errors = []
    yield errors
    assert not errors


@pytest.fixture
def open_page(browser, live_server, transactional_db, settings, browser_errors):
    """`open_page(user)` returns a new page, signed in as `user` if given; options go to Playwright's context.

    Script errors, policy violations, server errors, missing static files and outside requests fail the test.
    """
    settings.SITE_URL = live_server.url
    contexts = []

    def check_console(message):
        if message.type == "error" and "Failed to load resource" not in message.text:
            browser_errors.append(message.text)

    def check_request(request):
        if not request.url.startswith((live_server.url, "data:", "blob:")):
            browser_errors.append(f"outside request: {request.url}")

    def check_response(response):
        if response.status >= 500 or (response.status == 404 and "/static/" in response.url):
            browser_errors.append(f"{response.status}: {response.url}")

    def open_page(user=None, **options):
        context = browser.new_context(**{"base_url": live_server.url, "locale": "en-GB", **options})
        contexts.append(context)
        context.set_default_timeout(60_000)
        context.on("console", check_console)
        context.on("request", check_request)
        context.on("response", check_response)
        context.on("weberror", lambda error: browser_errors.append(str(error.error)))
        if user:
            name = settings.SESSION_COOKIE_NAME
            context.add_cookies([{"name": name, "value": signed_in(user).cookies[name].value, "url": live_server.url}])
        return context.new_page()

    yield open_page
    for context in contexts:
        context.close()


@pytest.fixture
def admin_page(open_page, admin_user):
    return open_page(admin_user)
