"""An admin sets a department up, and its planner meets the limits."""

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.departments.helpers import planner_of


def check_accessible(page):
    assert [found["id"] for found in Axe().run(page).response["violations"]] == []


def test_a_planner_is_limited_to_a_department(admin_page, open_page, term):
    planner, page = planner_of(), admin_page
    page.goto("/people/departments/")
    check_accessible(page)
    page.get_by_role("link", name="Physics").click()
    check_accessible(page)
    page.goto(f"/people/{planner.pk}/")
    expect(page.get_by_label("Physics")).to_be_hidden()
    page.get_by_label("May change only what belongs to some departments").check()
    page.get_by_label("Physics").check()
    check_accessible(page)
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_text("Departments: Physics")).to_be_visible()

    page = open_page(planner)
    page.goto("/terms/winter/courses/")
    page.get_by_role("link", name="M1").click()
    expect(page.get_by_label("Name", exact=True)).to_be_disabled()
    check_accessible(page)
    page.goto("/terms/winter/copy/")
    expect(page.get_by_role("alert")).to_contain_text("only what belongs to Physics")
    check_accessible(page)
