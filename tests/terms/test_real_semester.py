"""A fictional first year is entered by forms alone, optimised and published, and then read as a student would."""

from collections import defaultdict

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from optimizer.grid import split_period
from planning.terms.data import problem_of
from planning.terms.models import Term
from tests.runs.helpers import worker
from tests.terms.steps import add, create_term, fill, open_section, save

ASSISTANTS = {"A": "Ali Example", "B": "Bea Example", "C": "Cem Example"}
LABS = [f"CHEM-P-{letter}" for letter in ASSISTANTS]


def add_course(page, code, name, lecturer, values, unfolding=()):
    own = {"Code": code, "Name": name, "Module": code.split("-")[0], "Students": 90, "Lecturers": lecturer}
    add(page, "Courses", own | values, unfolding)


def follow(page, *links):
    for name in links:
        page.get_by_role("link", name=name, exact=True).click()


def enter_rooms_and_lecturers(page):
    for code, seats in (("HALL", 120), ("AULA", 100), ("SEM", 40)):
        add(page, "Rooms", {"Code": code, "Seats": seats})
    for code, feature in (("LAB1", "benches"), ("LAB2", "benches"), ("LAB3", "benches"), ("PC", "computers")):
        add(page, "Rooms", {"Code": code, "Seats": 30, "Features": [feature]})
    for name in ("Ada Example", "Dan Example", *ASSISTANTS.values()):
        add(page, "Lecturers", {"Code": name[:3].upper(), "Name": name})


def enter_courses(page):
    add_course(page, "MATH-L", "Mathematics", ["ADA"], {"Sessions a week": 3})
    add_course(page, "MATH-E", "Mathematics exercises", ["ADA"], {"Kind": "Exercise class"})
    tutorial = {"Kind": "Tutorial", "Students": 30, "Sessions a week": 3}
    add_course(page, "MATH-T", "Mathematics tutorial", [], tutorial)
    add_course(page, "CHEM-L", "Chemistry", ["DAN"], {"Sessions a week": 2})
    lab = {"Kind": "Exercise class", "Room features needed": ["benches"], "Periods per session": 2, "Shown as": "Lab"}
    add_course(page, "CHEM-P", "Chemistry lab", [], lab, ["Room needs", "Length of a session", "Label, group"])
    add_course(page, "WEB", "Study skills", ["DAN"], {"Online or elsewhere": True, "Location": "Online"}, ["Online or"])
    add_course(page, "SAFE", "Safety", ["DAN"], {"Weeks": "First half: weeks 1–9 (12 Oct – 11 Dec)"}, ["some weeks"])
    courses = ["MATH-L", "MATH-E", "MATH-T", "CHEM-L", "CHEM-P", "WEB", "SAFE"]
    add(page, "Curricula", {"Code": "Y1", "Name": "First year", "Number of students": 90, "Mandatory courses": courses})


def enter_groups(page):
    follow(page, "Y1", "Split into groups")
    fill(page, {"Number of groups": 3})
    save(page)
    open_section(page, "Courses")
    follow(page, "CHEM-P", "One per group")
    for letter, name in ASSISTANTS.items():
        fill(page.locator(".card", has_text=f"First year, Group {letter}"), {"Lecturers": [name]})
    fill(page, {"All groups meet at the same time": True})
    assert Axe().run(page).response["violations"] == []
    save(page)


def enter_rules(page):
    follow(page, "MATH-L", "Add a rule", "Mon, Wed, Fri at the same time")
    save(page)
    expect(page.get_by_role("link", name="Always at the same time of day — must")).to_be_visible()
    open_section(page, "Lecturers")
    follow(page, "DAN", "Add a rule", "Classes on at most 3 days")
    fill(page, {"Wish, strong (50)": True})
    save(page)
    expect(page.get_by_role("link", name="Dan Example: Teaches on at most 3 days — wish, strong")).to_be_visible()


def optimise_and_publish(page):
    open_section(page, "Optimise")
    page.get_by_label("Search for").fill("4")
    page.get_by_label("Unit of time").select_option(label="seconds")
    page.get_by_role("button", name="Optimise").click()
    expect(page.locator(".badge", has_text="Finished").first).to_be_visible(timeout=240_000)
    page.get_by_role("link", name="See the weeks").click()
    follow(page, "Publish")
    page.get_by_role("button", name="Publish version 1").click()
    expect(page.get_by_text("Version 1 is published.")).to_be_visible()


def assert_acceptable(problem, sessions):
    grid, starts, rooms = problem.grid, defaultdict(list), defaultdict(set)
    for session in sorted(sessions, key=lambda session: grid.number[session.period]):
        starts[session.course].append(grid.number[session.period])
        rooms[session.course].add(session.room)

    def days(*codes):
        return [grid.day(start) for code in codes for start in starts[code]]

    assert (days("MATH-L"), len(set(map(grid.slot, starts["MATH-L"])))) == ([0, 2, 4], 1)
    assert len(set(days("CHEM-L"))) == 2
    assert len(set(days("CHEM-L", "WEB", "SAFE"))) <= 3
    for lecture, later in (("MATH-L", "MATH-E"), ("MATH-L", "MATH-T"), *(("CHEM-L", lab) for lab in LABS)):
        assert starts[lecture][0] < starts[later][0]

    assert starts[LABS[0]] == starts[LABS[1]] == starts[LABS[2]]
    assert set().union(*(rooms[lab] for lab in LABS)) == {"LAB1", "LAB2", "LAB3"}
    assert (rooms["WEB"], rooms["MATH-T"]) == ({None}, {"SEM"})
    assert all(rooms[code] in ({"HALL"}, {"AULA"}) for code in ("MATH-L", "MATH-E", "CHEM-L", "SAFE"))

    assert not any(split_period(session.period)[1] >= "18:00" for session in sessions)
    for group in problem.groups:
        plenary = [course for course in map(problem.course.get, group.mandatory) if course.plenary]
        busy = [start + i for course in plenary for start in starts[course.id] for i in range(course.length)]
        assert len(set(busy)) == len(busy) and set(busy).isdisjoint(starts["MATH-T"])
        for day in set(map(grid.day, busy)):
            own = sorted(period for period in busy if grid.day(period) == day)
            assert len(own) <= 3 and own[-1] - own[0] + 1 - len(own) <= 1


def test_a_first_year_gets_a_timetable_that_a_student_would_accept(admin_page, process_env):
    page = admin_page
    create_term(page, "winter", "Winter 2026/27")
    for step in (enter_rooms_and_lecturers, enter_courses, enter_groups, enter_rules):
        step(page)
    with worker(process_env):
        optimise_and_publish(page)

    term = Term.objects.get()
    problem = problem_of(term)
    labs = [(problem.course[code].lecturers, problem.course[code].seats) for code in LABS]
    assert labs == [(("ALI",), 30), (("BEA",), 30), (("CEM",), 30)]
    assert problem.course["SAFE"].weeks == tuple(range(1, 10))
    assert_acceptable(problem, term.versions.get().sessions)
