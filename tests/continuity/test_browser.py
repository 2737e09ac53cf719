"""Two years in Chromium: a term is built by forms, optimised, published and copied, and the copy stays close to it."""

from playwright.sync_api import expect

from planning.terms.models import Term
from tests.runs.helpers import worker
from tests.terms.steps import build_small_term, fill, open_section, save


def optimise(page):
    """Ends on the timetable that is best for lecturers under the tightest limit on changes."""
    open_section(page, "Optimise")
    page.get_by_label("Search for").fill("2")
    page.get_by_label("Unit of time").select_option(label="seconds")
    page.get_by_role("button", name="Optimise").click()
    expect(page.locator(".badge", has_text="Finished").first).to_be_visible(timeout=240_000)
    page.get_by_role("link", name="See the weeks").click()
    expect(page.locator(".week-block")).to_have_count(4)


def periods_on(page):
    """Each course with its period, as the grid draws them."""
    return set(
        page.locator(".week-block").evaluate_all("""blocks => blocks.map(block => {
            const cells = [...block.closest(".week-day").querySelectorAll(".week-cell")];
            const cell = cells.findLast(cell => cell.getBoundingClientRect().top <= block.getBoundingClientRect().top);
            return `${block.dataset.course} ${cell.dataset.period}`;
        })""")
    )


def test_next_year_stays_close_to_the_published_timetable(admin_page, process_env):
    page = admin_page
    with worker(process_env):
        build_small_term(page)
        optimise(page)
        this_year = periods_on(page)
        page.get_by_role("link", name="Publish", exact=True).click()
        page.get_by_role("button", name="Publish version 1").click()
        expect(page.get_by_text("Version 1 is published.")).to_be_visible()

        open_section(page, "Overview")
        page.get_by_role("link", name="Copy to next year").click()
        page.get_by_role("button", name="Create the copy").click()
        expect(page.get_by_role("heading", name="Winter 2027/28")).to_be_visible()
        expect(page.get_by_text("2 lecturers’ preferences are unconfirmed")).to_be_visible()

        # One session has to move, and a new wish would be met if Algebra's moved too.
        statistics = next(entry for entry in this_year if entry.startswith("STAT"))
        term = Term.objects.get(code="2027-winter")
        page.goto(term.lecturers.get(code="BO").get_absolute_url())
        fill(page, {"Cannot teach": [statistics.removeprefix("STAT ")]})
        save(page)
        page.goto(term.courses.get(code="ALG-L").get_absolute_url())
        fill(page, {"Preferred periods": ["Wed 18:00", "Thu 18:00"]})
        save(page)
        optimise(page)
    assert this_year - periods_on(page) == {statistics}
    expect(page.locator(".week-block.moved")).to_have_attribute("data-course", "STAT")
