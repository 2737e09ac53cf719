"""Class lists in Chromium: from an empty installation to a published improvement, and the preview of each sample."""

import json
import re

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from optimizer import score
from planning.runs.models import Run
from planning.runs.worker.polling import work_off
from planning.terms.models import Term
from tests.class_lists.helpers import LISTS
from tests.runs.helpers import QUICK

# The room is booked twice on Monday, and both groups wait for hours between their classes.
WITH_FAULTS = """Course,Day,Time,Room,Lecturer,Group,Enrolled
Algebra,Mon,8-10,H1,AB,Year 1,40
Mechanics,Mon,8-10,H1,CD,Year 2,35
Logic,Mon,18-20,H1,EF,Year 1,40
Optics,Mon,16-18,H2,CD,Year 2,35
Sets,Tue,8-10,H2,AB,Year 1,30
Proofs,Tue,16-18,H2,EF,Year 1,30
Waves,Wed,10-12,H2,GH,Year 2,35
"""


def open_preview(page, file):
    page.goto("/")
    page.get_by_role("link", name="Start from your timetable").click()
    with page.expect_file_chooser() as choosing:
        page.get_by_label("Class list").click()
    choosing.value.set_files(file)
    page.get_by_role("button", name="Show the preview").click()
    expect(page.get_by_role("heading", name="Check the class list")).to_be_visible()


def test_from_a_class_list_to_a_chart_with_its_baseline_and_a_published_improvement(admin_page, tmp_path):
    page, clicks = admin_page, []
    page.on("console", lambda message: message.text == "click" and clicks.append(page.url))
    page.add_init_script("document.addEventListener('click', () => console.log('click'), true)")
    (tmp_path / "last-year.csv").write_text(WITH_FAULTS)
    open_preview(page, tmp_path / "last-year.csv")
    expect(page.locator("#clashes")).to_contain_text("H1")
    page.get_by_role("button", name="Import").click()
    page.get_by_role("button", name="Find better timetables").click()
    expect(page).to_have_url(re.compile("/runs/1/"))
    # The test does the worker's job, with a number of moves in place of the minute.
    run = Run.objects.get()
    Run.objects.update(settings_data=run.settings_data | QUICK)
    work_off()
    expect(page.locator("#baseline")).to_contain_text("mend")
    expect(page.locator("#choice-chart .annotation", has_text="Your timetable")).to_be_visible()
    assert 3 < len(clicks) <= 8
    own = Term.objects.get().drafts.get().state.score
    shown = json.loads(page.locator("#baseline-data").text_content())
    assert (shown["x"], shown["y"]) == pytest.approx((own.lecturers, own.students))

    page.locator("#baseline .step").last.get_by_role("button").first.click()
    page.get_by_role("link", name="Publish", exact=True).click()
    page.get_by_role("button", name="Publish version 1").click()
    expect(page.get_by_text("Version 1 is published.")).to_be_visible()
    version = Term.objects.get().versions.get()
    published = score(version.problem, version.sessions)
    assert own.violations
    assert not published.violations
    assert published.lecturers + published.students < own.lecturers + own.students


def test_each_sample_is_previewed_and_imported(admin_page):
    page, meetings = admin_page, admin_page.locator("#meetings tbody tr")

    def confirm(count):
        page.get_by_role("button", name="Import").click()
        expect(page.get_by_text(f"It gave {count} weekly meetings.")).to_be_visible()

    open_preview(page, LISTS / "sections.csv")
    expect(page.locator("#unused")).to_contain_text(re.compile("It has no time.*Independent Study", re.DOTALL))
    assert Axe().run(page).violations_count == 0
    page.get_by_label("26/FA (rows: 1)").check()
    expect(meetings).to_have_count(3)
    page.get_by_label("27/SP (rows: 6)").check()
    expect(meetings.last).to_have_text(re.compile(r"Climate Online.*Thu 18:00–19:15.*No room", re.DOTALL))
    confirm(12)
    assert Axe().run(page).violations_count == 0

    open_preview(page, LISTS / "gruppen.csv")
    expect(meetings.first).to_have_text(re.compile(r"Mon 08:15–09:45.*MB1-A, MB1-B", re.DOTALL))
    page.get_by_role("group", name="Are “Öhmke” and “Prof. Dr. Öhmke” one person?").get_by_label("Yes").check()
    confirm(6)
    assert Term.objects.get(code="gruppen").lecturers.count() == 3

    open_preview(page, LISTS / "dates.csv")
    expect(page.get_by_text("Free days: 15 Feb 2027 – 21 Feb 2027")).to_be_visible()
    expect(page.locator("#remarks")).to_contain_text("01/02/2027")
    expect(page.locator("#remarks")).to_contain_text("Moot weekend")
    confirm(3)

    open_preview(page, LISTS / "hours.csv")
    expect(page.get_by_label("One joint session")).to_be_checked()
    page.get_by_label("Parallel sessions").check()
    expect(meetings).to_have_count(5)
    page.get_by_label("Duration", exact=True).select_option(label="Not used")
    expect(meetings.first).to_contain_text("Mon 08:30–10:00")
    expect(page.get_by_label("Duration", exact=True)).to_be_focused()
    confirm(5)
