"""The editor in Chromium."""

import re

from playwright.sync_api import expect

from planning.choosing.explorer import Explorer
from planning.editing.moving import move_session
from planning.runs.worker.polling import work_off
from tests.editing.helpers import ALGEBRA, BIOLOGY, crowded_draft, now, small_draft
from tests.editing.test_real_semesters import draft_of, semester
from tests.runs.helpers import finished_run
from tests.terms.samples import imported


def block(page, course):
    return page.locator(f'.week-block[data-course="{course}"]').first


def point_at(page, locator):
    box = locator.bounding_box()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2, steps=2)


def pick_up(page, course):
    block(page, course).hover()
    page.mouse.down()
    point_at(page, page.locator(".week-day-name").first)
    expect(page.locator(".target").first).to_be_attached()


def test_from_a_point_on_the_front_to_the_public_grid(open_page, admin_user):
    term = imported("department")
    run = finished_run(term, bounds=(8,), points=3)  # too few for one to be an outlier, off the chart
    explorer = Explorer(run, {})
    position, point = next((i, p) for i, p in enumerate(explorer.front.points) if p is not explorer.suggested)
    page = open_page(admin_user, viewport={"width": 1400, "height": 1200})
    page.goto(run.get_absolute_url())
    expect(page.locator("#choice-chart .legend")).to_contain_text("Selected")
    point_at(page, page.locator("#choice-chart .scatterlayer .point").nth(position))
    expect(page.locator("#choice-chart .hovertext")).to_be_visible()
    page.mouse.down()
    page.mouse.up()
    chosen = point.timetable
    expect(page.locator("#costs")).to_contain_text("Against the suggested one")
    expect(page.locator("#selected h2")).to_contain_text(str(chosen))

    page.locator("#selected summary").click()
    page.get_by_role("link", name="Compare", exact=True).click()
    expect(page.get_by_role("heading", name="Sessions that differ")).to_be_visible()
    page.locator("#criteria").get_by_role("link", name=str(chosen), exact=True).click()
    page.get_by_role("button", name="Make a draft").click()

    pick_up(page, "M011-L1")
    point_at(page, page.locator(".target.impossible", has_text="Clash within a curriculum").first)
    expect(page.locator("#verdict")).to_contain_text("K01 must attend")
    page.mouse.up()
    expect(page.locator("#toast")).to_contain_text("Not possible")
    draft = term.drafts.get()
    assert draft.version == 0

    pick_up(page, "M011-L1")
    target = page.locator(".target[data-room]").first
    period = target.get_attribute("data-at")
    shown = target.locator(".glance .delta").all_inner_texts()
    point_at(page, target)
    page.mouse.up()
    expect(page.locator("#toast")).to_contain_text(f"Moved M011-L1 to {period}")
    expect(page.locator("#totals .delta")).to_have_text(shown)

    page.get_by_role("button", name="Undo").click()
    expect(page.locator("#toast")).to_contain_text("Undone")
    assert now(draft).state.sessions == chosen.sessions

    block(page, "M011-L1").click()
    page.get_by_role("button", name="Pin the period").click()
    expect(block(page, "M011-L1")).to_contain_text("Period pinned")
    [pinned] = now(draft).state.pinned

    page.get_by_role("link", name="Re-optimise").click()
    expect(page.get_by_label("Changes from last year")).to_have_value("8")
    page.get_by_label("Changes from last year").fill("")  # within that limit, nothing is better than the chosen one
    page.get_by_label("Search for").fill("1")
    page.get_by_role("button", name="Re-optimise").click()
    expect(page).to_have_url(re.compile("/proposals/2/$"))
    work_off()
    page.get_by_role("button", name="Take into draft 1").click()
    expect(block(page, "M011-L1")).to_contain_text("Period pinned")

    page.get_by_role("link", name="Publish", exact=True).click()
    page.get_by_role("button", name="Publish version 1").click()
    page.on("dialog", lambda dialog: dialog.accept())
    with page.expect_navigation():
        page.get_by_role("button", name="Make all public").click()
    visitor = open_page()
    visitor.goto(f"/timetables/{term.code}/?by=curriculum&of=K01")
    day, start = pinned.period.split()
    shown_day = visitor.locator(".week-day", has=visitor.locator(f'[data-period^="{day}"]'))
    expect(block(shown_day, "M011-L1")).to_contain_text(f"{start}–")


def test_the_keyboard_moves_undoes_and_pins_and_a_colleagues_change_is_shown(admin_page, planner_user):
    draft, page = small_draft(), admin_page
    page.goto(draft.get_absolute_url())
    block(page, "ALG").press("Enter")
    expect(page.locator(".target.here")).to_be_focused()
    page.keyboard.press("ArrowDown")
    expect(page.locator("#verdict")).to_contain_text("First year must attend <i>Algebra and BIO")
    for key in ("ArrowDown", "ArrowDown", "ArrowDown", "ArrowRight", "Enter"):
        page.keyboard.press(key)
    expect(page.locator("#toast")).to_contain_text("to Tue 14:00")
    expect(block(page, "ALG")).to_be_focused()
    page.keyboard.press("Control+z")
    expect(page.locator("#toast")).to_contain_text("Undone")

    block(page, "ALG").press("Enter")
    expect(page.locator(".target.here")).to_be_focused()
    page.keyboard.press("Tab")
    expect(page.get_by_role("button", name="Let go")).to_be_focused()
    page.get_by_role("button", name="Pin the room").press("Enter")
    expect(page.get_by_role("button", name="Pin the room", pressed=True)).to_be_focused()

    move_session(draft, 3, BIOLOGY, "Mon 14:00", None, planner_user)
    page.locator('.target[data-at="Tue 14:00"]').click()
    expect(page.locator("#toast")).to_contain_text("Test Planner has just changed this draft")
    expect(block(page, "BIO")).to_contain_text("Edited")
    assert ALGEBRA in now(draft).state.sessions


def test_on_a_phone_two_taps_move_a_session(open_page, planner_user):
    draft = small_draft()
    page = open_page(planner_user, viewport={"width": 390, "height": 800}, has_touch=True, is_mobile=True)
    page.goto(draft.get_absolute_url())
    block(page, "ALG").tap()
    page.locator('.target[data-at="Tue 08:00"]').tap()
    expect(page.locator("#toast")).to_contain_text("to Tue 08:00")
    assert page.evaluate("document.documentElement.scrollWidth") == 390


def test_a_session_is_dragged_to_where_a_broken_rule_is_less_broken(open_page, admin_user):
    draft = crowded_draft({"id": "few", "type": "days", "lecturers": "all", "max": 2})
    page = open_page(admin_user, viewport={"width": 1400, "height": 1200})
    page.goto(f"{draft.get_absolute_url()}?by=lecturer&of=L")
    expect(page.locator("#broken")).to_contain_text("“Teaches on at most 2 days” is missed by 2.")
    pick_up(page, "f")
    point_at(page, page.locator('.target[data-at="Tue 11:00"]', has_text="Less broken"))
    expect(page.locator("#verdict")).to_contain_text("Still broken")
    page.mouse.up()
    expect(page.locator("#broken")).to_contain_text("is missed by 1.")
    page.locator("#broken").get_by_role("link", name="Open the rule").click()
    expect(page.get_by_label("At most")).to_have_value("2")


def test_a_session_with_no_room_is_moved_with_the_one_tied_to_it(open_page, planner_user):
    draft = draft_of(semester(rules=[{"id": "r", "type": "same_slot", "courses": ["lec", "web"]}]))
    page = open_page(planner_user)
    page.goto(draft.get_absolute_url())
    block(page, "web").click()
    expect(page.locator("#tied")).to_contain_text("lec, Mon 08:00")
    page.locator('.target[data-at="Tue 11:00"]').click()
    expect(page.locator("#toast")).to_contain_text("Moved web to Tue 11:00, Online <b>. 1 other session moved too.")
    assert now(draft).state.sessions[:2] == (("lec", "Mon 11:00", "R"), ("web", "Tue 11:00", None))
