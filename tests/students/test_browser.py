from contextlib import nullcontext
from datetime import date

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from planning.terms.saving import save_entry
from tests.publishing.helpers import moved, published
from tests.students.helpers import SITE, WEEK, change, public_term, week_in


def check(page):
    violations = Axe().run(page).response["violations"]
    assert [own["id"] for own in violations if own["impact"] in ("serious", "critical")] == [], page.url
    assert page.evaluate("document.documentElement.scrollWidth") == 375


def test_a_student_on_a_phone_gets_their_own_calendar_in_under_ten_taps_and_it_follows_changes(open_page, set_today):
    term = public_term()
    set_today("2026-10-21")
    page, taps = open_page(viewport={"width": 375, "height": 720}, has_touch=True, is_mobile=True), []

    def tap(role, name):
        taps.append(name)
        with page.expect_navigation() if role == "link" else nullcontext():
            page.get_by_role(role, name=name).tap()

    page.goto("/")
    check(page)
    tap("link", "Choose my courses")
    tap("link", "Physics")
    tap("link", "Group A")
    tap("radio", "Practice Tutorial 2")
    tap("checkbox", "Optics Lecture")
    tap("button", "Show my timetable")
    expect(page.locator(".week-block:visible")).to_have_count(1)
    expect(page.get_by_role("heading", name="Wed · 21 Oct")).to_be_in_viewport()
    tap("link", "Add to calendar")
    subscribe = page.get_by_role("link", name="Open in my calendar app")
    expect(subscribe).to_be_in_viewport()
    assert len([*taps, subscribe]) < 10
    address = subscribe.get_attribute("href").replace("webcal:", "http:")
    usual = ["Mon 08:15 Algebra", "Wed 08:15 Practice (Tutorial 2)", "Thu 08:15 Soldering", "Fri 08:15 Optics"]
    assert week_in(page.request.get(address).body(), "2026-10-26") == usual

    change(term, "LAB-A", "2026-10-22", start="14:15", note="After the fire drill")
    save_entry(term.courses.get(code="OPT"), {"name": "Lasers"}, None)
    published(term, moved("TUT", "Wed 08:15", WEEK, period="Wed 12:15"), valid_from=date(2026, 11, 2))
    feed = page.request.get(address).body()
    assert "Thu 14:15 Soldering" in week_in(feed, "2026-10-19")
    assert week_in(feed, "2026-10-26") == usual
    assert week_in(feed, "2026-11-09") == [usual[0], "Wed 12:15 Practice (Tutorial 2)", usual[2], "Fri 08:15 Lasers"]

    page.goto("/")
    tap("link", "Open my timetable")
    check(page)
    tap("button", "Thu 22 Changed")
    page.locator(".week-block.changed").tap()
    expect(page.get_by_role("dialog")).to_contain_text("After the fire drill")
    tap("button", "Close")

    tap("link", "My courses")
    tap("checkbox", "Éthique Lecture")
    expect(page.get_by_role("status")).to_have_text("No clashes")
    tap("radio", "Practice Tutorial 1")
    expect(page.get_by_role("status")).to_have_text("Clashes: 1")
    expect(page.locator(".clashing").last).to_contain_text("Clashes with Practice (Tutorial 1)")
    check(page)
    for rest in ("changes/", f"courses/{term.courses.get(code='LAB-A').pk}/"):
        page.goto(SITE + rest)
        check(page)
