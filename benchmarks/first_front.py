"""How long it takes from pressing Optimise to the first front in Chromium.

    python -m benchmarks.first_front tests/data/campus-a.json

It starts its own installation on loopback, on SQLite with the built-in worker. The search is compiled beforehand.
"""

import os
import shutil
import statistics
import sys
import tempfile
import time
from pathlib import Path

import django
from playwright.sync_api import Page, sync_playwright

REPEATS = 5


def seconds_to_first_front(page: Page, address: str) -> float:
    page.goto(f"{address}terms/measured/runs/")
    began = time.perf_counter()
    page.get_by_role("button", name="Optimise").click()
    # A first timetable alone is no front: wait for a line between two points.
    page.locator("#choice-chart .scatterlayer .trace:has(.point + .point)").first.wait_for()
    seconds = time.perf_counter() - began
    page.get_by_role("button", name="Cancel run").click()
    page.get_by_text("This run was cancelled").wait_for()
    return seconds


def main(path: Path) -> None:
    os.environ["DJANGO_SETTINGS_MODULE"] = "timetable_site.settings"
    django.setup()
    from tests.site.installation import Installation, health, wait_until

    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        site = Installation(Path(folder))
        with site.serving("start", "--port", 0) as (address, email, password):
            site.manage("import_term", "measured", path.resolve())
            wait_until(lambda: health(address).ok)
            page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
            page.goto(address)
            page.get_by_label("E-mail address").fill(email)
            page.get_by_label("Password").fill(password)
            page.get_by_role("button", name="Sign in").click()
            page.wait_for_url("**/terms/")
            seconds = [seconds_to_first_front(page, address) for _ in range(REPEATS)]
    print(f"{path.stem}: first run {seconds[0]:.1f} s, median {statistics.median(seconds):.1f} s", end=", ")
    print(f"slowest {max(seconds):.1f} s")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
