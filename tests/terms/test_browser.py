from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from optimizer.formats import problem_data
from planning.terms.data import problem_of, read_settings, record_of
from planning.terms.models import Term
from planning.terms.saving import add_entry, create_term
from tests.terms import steps


def test_a_term_is_built_by_forms_alone(open_page, planner_user):
    steps.build_small_term(open_page(planner_user))

    data = problem_data(problem_of(Term.objects.get()))
    assert data["rooms"] == [
        {"id": "HALL", "seats": 100, "unavailable": ["Fri 08:00"]},
        {"id": "LAB", "seats": 30, "features": ["computers"], "reserved": True},
    ]
    assert data["lecturers"][0]["unavailable"] == ["Mon 08:00", "Mon 10:00"]
    assert data["lecturers"][1]["within_day"] == "breaks"
    assert data["courses"][0] == {
        **{"id": "ALG-L", "name": "Algebra", "module": "ALG", "kind": "lecture", "seats": 80, "sessions": 2},
        **{"lecturers": ["ADA"], "preferred": ["Tue 10:00"], "min_days": 2},
    }
    assert data["order"] == [["ALG-L", "ALG-E"]]
    assert data["curricula"] == [
        {"id": "YEAR1", "name": "First year", "mandatory": ["ALG-L", "ALG-E"], "elective": {"STAT": 3}}
    ]


def lecturer_page(open_page, user, **options):
    lecturer = add_entry(create_term("t"), "lecturer", {"id": "L"}, None)
    page = open_page(user, **options)
    page.goto(lecturer.get_absolute_url())
    return lecturer, page


def test_periods_are_picked_by_dragging_by_headings_and_by_keyboard(open_page, planner_user):
    lecturer, page = lecturer_page(open_page, planner_user, viewport={"width": 1280, "height": 1000})
    page.get_by_label("Mon 08:00").hover()
    page.mouse.down()
    page.get_by_label("Wed 12:00").hover()
    page.get_by_label("Tue 10:00").hover()
    page.mouse.up()
    page.get_by_label("Tue 08:00").click()
    page.get_by_role("button", name="Fri").click()

    page.get_by_label("Wed 08:00").focus()
    for key in ("ArrowRight", "Space", "Shift+ArrowDown", "Tab"):
        page.keyboard.press(key)
    expect(page.get_by_label("Within a day")).to_be_focused()
    assert Axe().run(page).response["violations"] == []
    steps.save(page)

    friday = {f"Fri {hour:02}:00" for hour in range(8, 20, 2)}
    picked = {"Mon 08:00", "Mon 10:00", "Tue 10:00", "Thu 08:00", "Thu 10:00", *friday}
    assert set(record_of(lecturer)["unavailable"]) == picked


def test_periods_are_picked_by_touch(open_page, planner_user):
    phone = {"has_touch": True, "is_mobile": True, "viewport": {"width": 375, "height": 800}}
    lecturer, page = lecturer_page(open_page, planner_user, **phone)
    page.get_by_label("Fri 10:00").tap()
    start, end = (page.get_by_label(period).bounding_box() for period in ("Mon 08:00", "Wed 08:00"))
    touch = page.context.new_cdp_session(page)
    for kind, box in (("touchStart", start), ("touchMove", end), ("touchEnd", None)):
        points = [{"x": box["x"] + 20, "y": box["y"] + 20}] if box else []
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
    expect(page.get_by_label("Wed 08:00")).to_be_checked()
    page.get_by_role("button", name="Save").press("Enter")
    expect(page.locator(".notice.success")).to_be_visible()
    assert set(record_of(lecturer)["unavailable"]) == {"Fri 10:00", "Mon 08:00", "Tue 08:00", "Wed 08:00"}


def test_rooms_are_edited_in_bulk_and_a_grid_change_asks_first(open_page, planner_user):
    term = create_term("t")
    for code in "ABCD":
        add_entry(term, "room", {"id": code, "seats": 10, "unavailable": ["Mon 08:00"]}, None)
    page = open_page(planner_user)
    page.goto("/terms/t/rooms/")
    page.get_by_label("Select A", exact=True).click()
    page.get_by_label("Select C").click(modifiers=["Shift"])
    page.get_by_role("button", name="Edit selected").click()
    page.get_by_label("Change “Seats”").check()
    steps.fill(page, {"Seats": 40})
    steps.save(page)
    assert list(term.rooms.values_list("seats", flat=True)) == [40, 40, 40, 10]

    page.goto("/terms/t/periods/grid/")
    page.get_by_role("button", name="Remove this row").first.click()
    page.get_by_role("button", name="Add a row").click()
    page.get_by_label("Start").last.fill("22")
    page.get_by_label("End", exact=True).last.fill("24:00")
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_role("row", name="Room D")).to_contain_text("− Mon 08:00")
    page.get_by_role("button", name="Change the grid").click()
    expect(page.locator(".notice.success")).to_be_visible()
    assert [slot["end"] for slot in read_settings(term)["slots"]][::5] == ["12:00", "24:00"]


def test_a_rule_is_added_by_picking_an_example(open_page, planner_user, term):
    page = open_page(planner_user)
    page.goto(term.get_absolute_url())
    steps.open_section(page, "Rules")
    page.get_by_role("link", name="Add a rule").click()
    assert Axe().run(page).response["violations"] == []
    page.get_by_role("link", name="Classes on at most 3 days").click()
    steps.fill(page, {"Lecturers": ["Bo Example"], "At most": 2})
    page.get_by_label("All curricula").check()
    expect(page.get_by_label("Curricula", exact=True)).to_be_hidden()
    expect(page.get_by_label("Weight", exact=True)).to_be_hidden()
    page.get_by_label("Wish, with another weight").check()
    steps.fill(page, {"Weight": 7})
    assert Axe().run(page).response["violations"] == []
    steps.save(page)
    sentence = "Bo Example, All curricula: Has classes on at most 2 days — wish, weight 7"
    expect(page.get_by_role("link", name=sentence)).to_be_visible()
