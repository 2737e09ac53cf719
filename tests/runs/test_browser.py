"""The main job in Chromium: upload a term, optimise it with a real worker, and read a timetable."""

import re
from contextlib import suppress

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import TimeoutError as PlaywrightTimeout
from playwright.sync_api import expect

from planning.runs.models import Run, Timetable
from tests.runs.helpers import assert_valid, finished_run, until, worker
from tests.terms.samples import DATA, imported

PHONE = {"viewport": {"width": 390, "height": 800}, "has_touch": True, "is_mobile": True}
POINTS = "#choice-chart .scatterlayer .point"


def upload_and_optimise(page, file, time, unit):
    page.goto("/")
    page.get_by_role("link", name="Upload a term").click()
    page.get_by_label("File").set_input_files(file)
    page.get_by_role("button", name="Upload").click()
    page.get_by_role("button", name="Create the term").click()
    page.get_by_role("link", name="Optimise", exact=True).click()
    page.get_by_label("Search for").fill(time)
    page.get_by_label("Unit of time").select_option(label=unit)
    page.get_by_role("button", name="Optimise").click()


def centre_of_a_point(page):
    """The point is in the middle of the first line, whose ends may lie beyond the axes."""
    page.locator(POINTS).first.wait_for()
    return page.evaluate(
        """points => {
            const line = document.querySelector(points).parentElement.children;
            const point = line[line.length >> 1];
            point.scrollIntoView({block: "center"});
            const box = point.getBoundingClientRect();
            return [box.x + box.width / 2, box.y + box.height / 2];
        }""",
        POINTS,
    )


def selects_a_point(page):
    """It may miss, because the chart is drawn again whenever the run stores better timetables."""
    page.mouse.move(*centre_of_a_point(page))
    page.wait_for_timeout(200)
    page.mouse.down()
    page.mouse.up()
    with suppress(PlaywrightTimeout):
        page.wait_for_url(re.compile("point="), timeout=5000)
    return "point=" in page.url


def check_grids(page):
    """The timetable on the page shows each kind of owner exactly their own sessions."""
    expect(page).to_have_url(re.compile("/timetables/"))
    timetable = Timetable.objects.get(pk=re.search(r"timetables/(\d+)", page.url)[1])
    problem = timetable.run.problem
    owns = {
        "Curricula": lambda s, code: any(
            s.course in {*c.mandatory, *c.elective} for c in problem.curricula if c.id == code
        ),
        "Lecturers": lambda s, code: code in problem.course[s.course].lecturers,
        "Rooms": lambda s, code: s.room == code,
    }
    for tab, belongs in owns.items():
        with page.expect_navigation():
            page.locator("#week").get_by_role("link", name=tab).click()
        with page.expect_navigation():
            page.locator("#week select").select_option(index=1)
        code = page.locator("#week select").input_value()
        shown = page.locator(".week-block").evaluate_all("blocks => blocks.map(block => +block.dataset.session)")
        assert sorted(shown) == [i for i, session in enumerate(timetable.sessions) if belongs(session, code)]
    expect(page.get_by_role("heading", name="What it costs")).to_be_visible()


def watch_cancel_and_open(page, file, env, limits):
    upload_and_optimise(page, file, "1", "hours")
    expect(page.get_by_text("No worker is running")).to_be_visible()
    with worker(env):
        expect(page.locator(POINTS).first).to_be_visible(timeout=240_000)
        expect(page.locator("#result .pills a")).to_have_count(limits if limits > 1 else 0)
        expect(page.get_by_text("No worker is running")).to_be_hidden()
        until(lambda: selects_a_point(page), seconds=90)
        expect(page.locator("#selected")).to_contain_text("Clashes between electives")
        assert Run.objects.get().active
        page.get_by_role("button", name="Cancel run").click()
        expect(page.get_by_text("This run was cancelled")).to_be_visible()
    assert_valid(Run.objects.get())
    page.get_by_role("link", name="See the weeks").click()
    check_grids(page)


@pytest.mark.parametrize("kind", ["built-in", pytest.param("celery", marks=pytest.mark.services)])
def test_from_a_file_to_a_weekly_grid(admin_page, process_env, kind):
    watch_cancel_and_open(admin_page, DATA / "campus-a.json", process_env, limits=6)


def test_a_real_semester_ends_in_grids(admin_page, process_env, shared):
    watch_cancel_and_open(admin_page, shared / "itc" / "comp07.ctt", process_env, limits=1)


def test_points_open_by_touch_and_by_keyboard_and_the_pages_are_accessible(open_page, planner_user):
    run = finished_run(imported("department"), bounds=(2, 6))
    page = open_page(planner_user, **PHONE)

    def check_page():
        violations = Axe().run(page).response["violations"]
        assert not [v["id"] for v in violations if v["impact"] in ("serious", "critical")]
        assert page.evaluate("document.documentElement.scrollWidth") == PHONE["viewport"]["width"]

    page.goto(run.get_absolute_url())
    centre = centre_of_a_point(page)
    check_page()
    page.touchscreen.tap(*centre)
    expect(page).to_have_url(re.compile("point="))
    page.get_by_role("link", name="See the weeks").click()
    expect(page.locator(".week-block").first).to_be_visible()
    check_page()

    page.goto(f"{run.get_absolute_url()}details/")
    expect(page.locator("#area-chart .legend")).to_contain_text("Hypervolume")
    expect(page.locator("#area-chart .scatterlayer .js-fill")).to_have_count(1)
    check_page()
    page.locator("#front-2 summary").focus()
    for key in ("Enter", "Tab", "Enter"):
        page.keyboard.press(key)
    expect(page).to_have_url(re.compile(run.points.filter(bound=6).first().timetable.get_absolute_url()))


def test_the_legend_makes_way_when_a_phone_is_turned_upright(open_page, planner_user):
    run = finished_run(imported("department"), bounds=(2, 6))
    page = open_page(planner_user, viewport={"width": 1280, "height": 800})
    page.goto(run.get_absolute_url())
    centre_of_a_point(page)
    page.set_viewport_size(PHONE["viewport"])
    plot = page.locator("#choice-chart .nsewdrag")
    until(lambda: 200 < (plot.bounding_box() or {"width": 0})["width"] < 390, seconds=60)
