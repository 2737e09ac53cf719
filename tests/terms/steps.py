"""What a planner does in the browser, as steps that any area's test can use."""

from playwright.sync_api import expect


def open_section(page, name):
    page.get_by_role("navigation", name="This term").get_by_role("link", name=name, exact=True).click()


def unfold(page, title):
    page.locator("details:not([open]) > summary", has_text=title).click()


def fill(page, values):
    """Fill in fields by label. A list is a list of periods on a week grid, or of codes. True ticks a box."""
    for label, value in values.items():
        if value is True:
            page.get_by_label(label, exact=True).check()
        elif not isinstance(value, list):
            control = page.get_by_label(label, exact=True)
            if control.evaluate("element => element.tagName") == "SELECT":
                control.select_option(label=value)
            else:
                control.fill(str(value))
        elif (grid := page.get_by_role("group", name=label, exact=True)).count():
            for period in value:
                grid.get_by_label(period).check()
        else:
            for code in value:
                page.get_by_label(label, exact=True).fill(code)
                page.get_by_label(label, exact=True).press("Enter")


def save(page):
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.locator(".notice.success")).to_be_visible()


def add(page, section, values, unfolding=()):
    open_section(page, section)
    page.locator(".page-header").get_by_role("link", name="Add a").first.click()
    page.wait_for_url("**/add/")
    for title in unfolding:
        unfold(page, title)
    fill(page, values)
    save(page)


def create_term(page, code, name):
    page.goto("/terms/")
    page.get_by_role("link", name="New term").click()
    dates = {"First day": "2026-10-12", "Last day": "2027-02-05", "Time zone": "Europe/Berlin"}
    fill(page, {"Code": code, "Name": name, **dates})
    page.get_by_role("button", name="Create the term").click()
    expect(page.get_by_role("heading", name=name)).to_be_visible()


def build_small_term(page, code="2026-winter"):
    """From the list of terms to a term that is ready to optimise, by forms alone. Ends on its overview.

    It has the rooms HALL and LAB, the fictional lecturers ADA and BO, the courses ALG-L, ALG-E and STAT, and the
    curriculum YEAR1.
    """
    create_term(page, code, "Winter 2026/27")
    add(page, "Rooms", {"Code": "HALL", "Seats": 100, "Booked periods": ["Fri 08:00"]}, ["it is booked"])
    add(page, "Rooms", {"Code": "LAB", "Seats": 30, "Features": ["computers"]})
    add(page, "Lecturers", {"Code": "ADA", "Name": "Ada Example", "Cannot teach": ["Mon 08:00", "Mon 10:00"]})
    add(page, "Lecturers", {"Code": "BO", "Name": "Bo Example", "Within a day": "With breaks"})
    lecture = {"Code": "ALG-L", "Name": "Algebra", "Module": "ALG", "Students": 80, "Sessions a week": 2}
    add(page, "Courses", lecture | {"Lecturers": ["Ada Example"], "Preferred periods": ["Tue 10:00"]}, ["Wishes"])
    exercise = {"Code": "ALG-E", "Kind": "Exercise class", "Module": "ALG", "Students": 80, "Lecturers": ["BO"]}
    add(page, "Courses", exercise | {"Later in the week than": ["ALG-L"]}, ["Relations to other courses"])
    elective = {"Code": "STAT", "Name": "Statistics", "Students": 25, "Lecturers": ["BO"]}
    add(page, "Courses", elective | {"Room features needed": ["computers"]}, ["Room needs"])
    courses = {"Mandatory courses": ["ALG-L", "ALG-E"], "Elective courses": ["STAT"], "Weight of STAT": 3}
    add(page, "Curricula", {"Code": "YEAR1", "Name": "First year", **courses})
    open_section(page, "Overview")
    expect(page.get_by_role("heading", name="Ready to optimise")).to_be_visible()
