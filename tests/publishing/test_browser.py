import re

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.publishing.helpers import SESSIONS, published, small_term


def test_a_student_on_a_phone_finds_a_week_and_takes_it_along(open_page):
    published(small_term(), SESSIONS, public=True)
    page = open_page(viewport={"width": 390, "height": 800})
    page.goto("/timetables/winter/")
    expect(page.locator(".week-block")).to_have_count(len(SESSIONS))
    assert page.evaluate("document.documentElement.scrollWidth") == 390
    assert [
        violation["id"]
        for violation in Axe().run(page).response["violations"]
        if violation["impact"] in ("serious", "critical")
    ] == []

    page.get_by_label("Dates").select_option(label="4 Jan – 8 Jan · Week A")
    expect(page.get_by_role("heading", name="Fri · 8 Jan")).to_be_visible()
    expect(page.locator(".week-block", has_text=re.compile("Optics|Acoustics"))).to_contain_text("Optics")

    assert page.request.get(page.get_by_label("Calendar address").input_value()).text().startswith("BEGIN:VCALENDAR")
    page.get_by_text("Download").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="This timetable as PDF").click()
    assert download.value.suggested_filename == "winter-first-year-2027-01-04.pdf"
