"""How long the board takes to open, and to answer, in Chromium.

    python -m benchmarks.board tests/data/university.json

It finds a first timetable for the term, makes a draft of it in a temporary SQLite database, and serves that on this
machine. Each time runs from the planner's action until the browser has drawn the answer.
"""

import os
import shutil
import statistics
import sys
import time
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from io import StringIO
from pathlib import Path
from tempfile import TemporaryDirectory

import django
from django.conf import settings
from django.core.management import call_command
from django.test import Client
from playwright.sync_api import Page, sync_playwright

from optimizer import Settings, solve

REPEATS = 7
DRAWN = "() => new Promise((done) => requestAnimationFrame(() => setTimeout(done)))"
times: dict[str, list[float]] = defaultdict(list)


@contextmanager
def timed(label: str, page: Page, answer: str) -> Iterator[None]:
    """Time the block, and the wait until an element matches the selector `answer`."""
    began = time.perf_counter()
    yield
    page.wait_for_function("(selector) => document.querySelector(selector)", arg=answer)
    page.evaluate(DRAWN)
    times[label].append(1000 * (time.perf_counter() - began))


def press(page: Page, selector: str, position: int = 0) -> None:
    page.locator(selector).nth(position).evaluate("(element) => element.click()")


def move_one(page: Page, label: str, selector: str, position: int) -> None:
    with timed(f"{label}: pick up", page, ".target"):
        press(page, selector, position)
    page.wait_for_selector("#held h2")
    if page.locator(".target[data-becomes]").count():
        page.evaluate("() => document.getElementById('toast').replaceChildren()")
        with timed(f"{label}: drop", page, "#toast .success"):
            press(page, ".target[data-becomes]")
    else:
        page.keyboard.press("Escape")


def measure(page: Page, full: str, empty: str) -> None:
    page.goto(f"{full}?view=board")  # The first request reads the term and loads the templates.
    for number in range(REPEATS):
        for kind in ("curriculum", "lecturer", "room"):
            with timed(f"open, by {kind}", page, "#board .week-block"):
                page.goto(f"{full}?view=board&by={kind}")
        move_one(page, "board", "#board [data-token]", 3 * number)
        with timed("search", page, "#board"):
            page.locator("[name=q]").fill(str(number))
    for number in range(REPEATS):
        with timed("empty draft: open", page, "#board .week-cell"):
            page.goto(f"{empty}?view=board")
        move_one(page, "empty draft", "#tray [data-token]", number)


def run(file: Path) -> None:
    # These can be imported only once Django is set up.
    from django.contrib.staticfiles.handlers import StaticFilesHandler
    from django.test.testcases import LiveServerThread

    from planning.editing.drafting import empty_draft, make_draft
    from planning.terms.data import problem_of
    from planning.terms.models import Term
    from timetable_site.accounts.models import Role, User

    call_command("import_term", "measured", str(file), stdout=StringIO())
    term = Term.objects.get()
    sessions = solve(problem_of(term), Settings(first=True)).timetables[0].sessions
    drafts = [
        draft.get_absolute_url() for draft in (make_draft(term, sessions, term.revision, None), empty_draft(term, None))
    ]
    client = Client()
    client.force_login(User.objects.create_user("planner@example.org", role=Role.PLANNER))
    server = LiveServerThread("localhost", StaticFilesHandler)
    server.daemon = True
    server.start()
    server.is_ready.wait()
    url, cookie = f"http://localhost:{server.port}", settings.SESSION_COOKIE_NAME
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        context = browser.new_context(base_url=url, viewport={"width": 1440, "height": 900}, bypass_csp=True)
        context.add_cookies([{"name": cookie, "value": client.cookies[cookie].value, "url": url}])
        measure(context.new_page(), *drafts)
    server.terminate()
    print(f"{file.name:28}{'median ms':>10}{'slowest ms':>11}{'times':>7}")
    for label, own in times.items():
        print(f"{label:28}{statistics.median(own):10.0f}{max(own):11.0f}{len(own):7}")


def main(file: Path) -> None:
    with TemporaryDirectory() as folder:
        os.environ.update(DJANGO_SETTINGS_MODULE="timetable_site.settings", FAIRWEEK_DATA=folder)
        os.environ.update(DATABASE_URL="", REDIS_URL="", FAIRWEEK_URL="")
        django.setup()
        call_command("migrate", verbosity=0)
        run(file)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
