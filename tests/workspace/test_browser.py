from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.publishing.helpers import SESSIONS, published, small_term


def test_a_german_phone_goes_from_the_overview_through_the_search_to_the_manual(open_page, planner_user):
    term = small_term()
    published(term, SESSIONS)
    page = open_page(planner_user, viewport={"width": 360, "height": 740}, locale="de-DE")

    def check_page():
        violations = Axe().run(page).response["violations"]
        assert [v["id"] for v in violations if v["impact"] in ("serious", "critical")] == []
        assert page.evaluate("document.documentElement.scrollWidth") == 360

    page.goto(term.get_absolute_url())
    menu = page.locator("#sidebar-links")
    expect(menu).to_be_hidden()
    page.get_by_role("button", name="Menü").click()
    expect(menu).to_be_visible()
    check_page()
    page.keyboard.press("/")
    page.keyboard.type("ada\n")
    expect(page.get_by_role("link", name="Ada Example")).to_be_visible()
    check_page()
    page.get_by_role("link", name="Hilfe").click()
    expect(page.get_by_role("heading", name="Search", exact=True)).to_be_in_viewport()
    check_page()
