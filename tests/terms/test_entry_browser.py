"""Entering courses and editing lists in the browser. All people are fictional."""

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from optimizer import Settings, solve
from optimizer.diagnosis import check
from planning.terms.data import problem_of, record_of
from planning.terms.models import Term
from planning.terms.saving import save_entry


class Planner:
    """Counts what it does. An entry is a field that is filled or chosen; an Enter counts as a click."""

    def __init__(self, page):
        self.page, self.clicks, self.entries = page, 0, 0

    def click(self, role, name):
        self.clicks += 1
        self.page.get_by_role(role, name=name, exact=True).first.click()

    def enter(self):
        self.clicks += 1
        self.page.keyboard.press("Enter")

    def fill(self, values, group=None, row=0):
        scope = self.page.get_by_role("group", name=group, exact=True) if group else self.page
        for label, value in values.items():
            self.entries += 1
            scope.get_by_label(label, exact=True).nth(row).fill(str(value))

    def save(self, button, name):
        self.click("button", button)
        expect(self.page.locator(".notice.success")).to_contain_text(name)


def test_seven_courses_take_at_most_31_clicks_and_49_entries(open_page, planner_user):
    """With a form for each entry, such a term took 63 clicks and 99 entries."""
    page = open_page(planner_user)
    page.goto("/")
    planner = Planner(page)
    planner.click("link", "New term")
    planner.fill({"Name": "Winter 2026/27", "First day": "2026-10-12", "Last day": "2027-02-05"})
    planner.click("button", "Create the term")
    planner.click("link", "Courses")
    planner.click("link", "Add a module")

    planner.fill({"Name": "Linear Algebra", "Curricula": "Computing, year 1", "Students": 60})
    planner.fill({"Lecturers": "Ada Example", "Sessions a week": 2}, "Course 1")
    planner.click("button", "Add an exercise class")
    planner.fill({"Lecturers": "Ben Specimen"}, "Course 2")
    planner.click("button", "Add a tutorial")
    planner.fill({"Lecturers": "Cleo Placeholder", "Groups": 3}, "Course 3")
    planner.fill({"Name": "Main hall", "Seats": 120}, "New rooms")
    planner.fill({"Name": "Seminar room 1", "Seats": 25}, "New rooms", row=1)
    planner.save("Save and add another", "Linear Algebra")

    planner.fill({"Name": "Programming"})
    planner.fill({"Lecturers": "Dora Sample", "Sessions a week": 2}, "Course 1")
    planner.click("button", "Add a lab")
    planner.fill({"Groups": 2, "Lecturers": "Emil Muster"}, "Course 2")
    planner.enter()
    planner.fill({"Lecturers": "Ben Specimen"}, "Course 2")
    planner.fill({"Only these rooms": "Computer lab", "Seats of Computer lab": 32}, "Course 2")
    assert Axe().run(page).response["violations"] == []
    planner.save("Save and add another", "Programming")

    planner.fill({"Name": "Statistics"})
    planner.fill({"Lecturers": "Fay Fiction"}, "Course 1")
    planner.click("button", "Add an exercise class")
    planner.fill({"Lecturers": "Cleo Placeholder"}, "Course 2")
    planner.save("Save", "Statistics")

    print(f"{planner.clicks} clicks and {planner.entries} entries")
    assert planner.clicks <= 31
    assert planner.entries <= 49
    problem = problem_of(Term.objects.get())
    # The seventh course, the lab, is stored once for each of its groups.
    assert [(course.id, *course.lecturers, course.seats) for course in problem.courses] == [
        *(("LA-L", "EXAMPLE", 60), ("LA-E", "SPECIMEN", 60), ("LA-T", "PLACEHOLDER", 20)),
        *(("PRO-L", "SAMPLE", 60), ("PRO-LAB-A", "MUSTER", 30), ("PRO-LAB-B", "SPECIMEN", 30)),
        *(("STA-L", "FICTION", 60), ("STA-E", "PLACEHOLDER", 60)),
    ]
    assert [room.seats for room in problem.rooms] == [120, 25, 32]
    assert [len(curriculum.mandatory) for curriculum in problem.curricula] == [6, 1, 1]
    checkup = check(problem)
    assert not (checkup.errors or checkup.warnings)
    [timetable] = solve(problem, Settings(first=True, threads=1)).timetables
    assert len(timetable.sessions) == 12


def test_a_list_is_edited_by_keyboard_with_errors_at_the_cell(open_page, planner_user, term):
    page = open_page(planner_user)
    page.goto("/terms/small/rooms/")
    seats, editor = page.locator("[data-field=seats]"), page.get_by_role("dialog")
    # Nothing here waits for the server, just as a quick typist does not.
    page.locator("[data-field=name]").first.focus()
    page.keyboard.press("ArrowRight")
    page.keyboard.type("120\n55\n-1\n")
    expect(editor.locator(".errorlist")).to_contain_text("greater than or equal to 0")
    expect(editor.get_by_label("Seats")).to_have_value("-1")
    assert Axe().run(page).response["violations"] == []
    page.keyboard.press("Escape")
    expect(seats).to_have_text(["120", "55", "9"])
    expect(seats.last).to_be_focused()

    save_entry(term.rooms.last(), {"seats": 12}, None)
    page.keyboard.type("10\n")
    expect(editor).to_contain_text("9 → 12")
    page.keyboard.press("Enter")
    expect(seats.last).to_have_text("10")
    page.keyboard.type("11")
    page.keyboard.press("Tab")
    expect(seats.last).to_have_text("11")

    page.goto("/terms/small/courses/")
    page.locator("[data-field=lecturers]").last.click()
    editor.get_by_label("Lecturers").fill("Cy Sample")
    expect(editor.get_by_text("New lecturer").last).to_be_visible()
    page.get_by_role("heading", name="Courses").click()
    expect(page.locator("[data-field=lecturers]").last).to_have_text("Bo Example, Cy Sample")
    assert record_of(term.courses.last())["lecturers"] == ["BO", "SAMPLE"]
