"""The board and the tray in Chromium."""

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from optimizer import Session
from planning.editing.drafting import empty_draft
from tests.editing.helpers import now, small_draft
from tests.editing.test_browser import block, point_at


def serious(page):
    violations = Axe().run(page).response["violations"]
    return [(v["id"], v["nodes"][0]["html"]) for v in violations if v["impact"] in ("serious", "critical")]


def cell(page, row, period):
    return page.locator(f'[data-row="{row}"] [data-period="{period}"]')


def drag(page, source, target):
    source.hover()
    page.mouse.down()
    point_at(page, target)
    expect(page.locator("#verdict")).to_be_visible()


def test_the_board_changes_rooms_and_periods_by_mouse_and_by_keyboard(open_page, planner_user):
    draft, page = small_draft(), open_page(planner_user, viewport={"width": 1700, "height": 900})
    page.goto(draft.get_absolute_url())
    page.get_by_label("Hide electives").check()
    expect(page.locator(".week-block:visible")).to_have_count(2)
    block(page, "BIO").click()
    expect(page.locator("#held h2")).to_be_visible()
    assert serious(page) == []

    page.get_by_role("link", name="Board").click()
    drag(page, block(page, "BIO"), cell(page, "Attic", "Mon 14:00"))
    expect(page.locator("#verdict")).to_contain_text("Mon 14:00 · Attic")
    assert serious(page) == []
    page.mouse.up()
    expect(page.locator("#toast")).to_contain_text("Moved BIO to Mon 14:00, Attic")

    # The rows are Attic, Farm and Hall, and all three suit the session.
    block(page, "BIO").press("Enter")
    expect(cell(page, "Attic", "Mon 14:00").locator(".target")).to_be_focused()
    for key in ("ArrowDown", "ArrowDown", "ArrowLeft", "ArrowLeft", "Enter"):
        page.keyboard.press(key)
    expect(page.locator("#toast")).to_contain_text("Moved BIO to Mon 10:00, Hall")
    expect(block(page, "BIO")).to_be_focused()

    page.get_by_role("link", name="Lecturers", exact=True).click()
    page.get_by_label("Search the board").fill("álgebra")
    expect(page.locator("[data-row]:visible")).to_have_count(1)
    block(page, "ALG").click()
    cell(page, "ada", "Tue 14:00").locator(".target").click()
    expect(page.locator("#toast")).to_contain_text("to Tue 14:00")
    expect(page.locator("[data-row]:visible .found")).to_contain_text("<i>Algebra")

    page.goto("/terms/small/runs/board/d1/?day=1")
    block(page, "ALG").press("Enter")
    expect(page.get_by_role("dialog")).to_contain_text("Tue, 14:00–16:00")
    expect(block(page, "BIO")).to_have_count(0)


def test_an_empty_draft_is_filled_from_the_tray_in_the_week_and_on_the_board(open_page, planner_user):
    draft, page = (
        empty_draft(small_draft().term, None),
        open_page(planner_user, viewport={"width": 1700, "height": 900}),
    )
    page.goto(draft.get_absolute_url())
    tray = page.locator("#tray")
    block(tray, "ALG").press("Enter")
    expect(page.locator('.target[data-at="Mon 08:00"]')).to_be_focused()
    page.keyboard.press("Enter")
    expect(block(page.locator("#week"), "ALG")).to_be_focused()

    page.get_by_role("link", name="Board").click()
    drag(page, block(tray, "BIO"), cell(page, "Farm", "Tue 10:00"))
    page.mouse.up()
    expect(page.locator("#toast")).to_contain_text("Moved BIO to Tue 10:00, Farm")
    block(page, "ALG").hover()
    page.mouse.down()
    point_at(page, tray)
    page.mouse.up()
    expect(block(tray, "ALG")).to_be_visible()
    assert now(draft).state.sessions == (Session("BIO", "Tue 10:00", "Farm"),)
