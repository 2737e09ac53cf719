from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.semester.helpers import running_term, url


def assert_accessible(page):
    found = Axe().run(page).response["violations"]
    assert [(v["id"], v["nodes"][0]["html"]) for v in found if v["impact"] in ("serious", "critical")] == []


def test_an_ill_lecturer_a_closed_room_and_a_seminar_reach_a_students_week(open_page, planner_user):
    running_term()
    page, student = open_page(planner_user), open_page()

    def seen_on(day, title):
        student.goto(f"/timetables/winter/?by=curriculum&of=Y1&week={day}")
        return student.locator(f'[data-date="{day}"] .week-block', has_text=title)

    def enter(button, label, name, first, last):
        page.goto(url("overview"))
        page.get_by_role("link", name=button).click()
        page.get_by_label(label, exact=True).select_option(label=name)
        page.get_by_label("First day").fill(first)
        page.get_by_label("Last day").fill(last)
        page.get_by_role("button", name="Save and see the meetings").click()

    def apply():
        page.get_by_role("button", name="Apply the remedies").click()
        expect(page.get_by_role("heading", name="Nothing left to do")).to_be_visible()

    enter("Enter an absence", "Lecturer", "Ada Example", "2026-11-02", "2026-11-06")
    page.get_by_label("Mon 2 Nov").select_option(label="Cancel this meeting")
    page.get_by_label("Thu 5 Nov").select_option(label="Stand-in: Bo Sample")
    page.get_by_label("Public note").fill("Read chapter 3")
    assert_accessible(page)
    apply()
    expect(seen_on("2026-11-02", "Algebra")).to_contain_text("Cancelled")
    expect(seen_on("2026-11-05", "Read chapter 3")).to_contain_text("Bo Sample")

    enter("Close a room", "Room", "Great Hall", "2026-11-09", "2026-11-20")
    expect(page.get_by_role("heading", name="6 meetings affected")).to_be_visible()
    apply()
    expect(seen_on("2026-11-09", "Algebra")).to_contain_text("Aula")
    expect(seen_on("2026-11-19", "Algebra")).to_contain_text("Aula")
    expect(seen_on("2026-11-23", "Algebra")).not_to_contain_text("Aula")

    page.goto(url("finder"))
    for label, value in {"Date": "2026-11-14", "Start": "09:00", "End": "16:00", "Seats": "40"}.items():
        page.get_by_label(label, exact=True).fill(value)
    page.get_by_role("button", name="Find free rooms").click()
    expect(page.get_by_role("heading", name="2 free rooms")).to_be_visible()
    page.get_by_role("link", name="Book North Hall").click()
    page.get_by_label("Name", exact=True).fill("Moot court")
    page.get_by_label("Curricula").fill("First year")
    page.get_by_label("Every week until").fill("2026-11-28")
    page.get_by_role("button", name="Repeat").click()
    page.get_by_role("button", name="Remove this date").nth(1).click()
    assert_accessible(page)
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_text("“Moot court” is saved.")).to_be_visible()
    for saturday in ("2026-11-14", "2026-11-28"):
        expect(seen_on(saturday, "Moot court")).to_contain_text("09:00–16:00")
    expect(seen_on("2026-11-21", "Moot court")).to_have_count(0)

    page.goto("/timetables/winter/?by=curriculum&of=Y1&week=2026-11-16")
    page.get_by_role("link", name="Change dates").click()
    page.get_by_role("link", name="Next week").click()
    page.locator('[data-date="2026-11-24"] .week-block', has_text="Statistics").click()
    page.get_by_role("dialog").get_by_role("link", name="Change this date").click()
    page.get_by_label("Start").fill("16:00")
    expect(page.get_by_label("End", exact=True)).to_have_value("17:30")
    assert_accessible(page)
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.get_by_role("status")).to_contain_text("Moved to Tue 24 Nov, 16:00–17:30")
