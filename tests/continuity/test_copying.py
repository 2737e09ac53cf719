import pytest

from planning.continuity.copying import copy_term, next_year
from planning.editing.drafting import make_draft
from planning.terms.data import problem_of, term_data
from planning.terms.deleting import delete_entries
from planning.terms.models import Term
from planning.terms.regridding import change_grid
from planning.terms.saving import add_entry, save_entry, save_term
from tests.publishing.helpers import SESSIONS, moved, published, small_term
from tests.terms.samples import imported

pytestmark = pytest.mark.django_db


def copied(term, code="next"):
    return copy_term(term, code, {}, None, term.versions.first())


def previous(term):
    return {course.id: course.previous for course in problem_of(term).courses}


def test_a_copy_has_all_the_data_but_not_the_dates():
    term = imported("campus-extended")
    dates = {
        "starts_on": "2026-10-12",
        "ends_on": "2027-02-05",
        "week_corrections": [{"date": "2027-01-04", "week": "A"}],
    }
    save_term(term, dates, None)
    copy = copied(term)
    assert problem_of(copy) == problem_of(term).changed(name="")
    assert (copy.copied_from, copy.starts_on, copy.week_corrections.count()) == (term, None, 0)


def test_a_copy_records_the_rooms_under_todays_codes():
    term = small_term()
    published(term, SESSIONS)
    renamed = SESSIONS[0].room
    save_entry(term.rooms.get(code=renamed), {"id": "NEW"}, None)
    recorded = {(course.id, room) for course in problem_of(copied(term)).courses for room in course.previous_rooms}
    assert recorded == {(s.course, "NEW" if s.room == renamed else s.room) for s in SESSIONS}


def test_courses_that_want_continuity_get_the_periods_of_the_version_in_force():
    term = small_term()
    published(term, SESSIONS)
    published(term, moved("ALG", "Mon 08:15", period="Fri 12:15"))
    save_entry(term.courses.get(code="ALG"), {"id": "ALG1"}, None)
    save_entry(term.courses.get(code="STAT"), {"continuity": False}, None)
    add_entry(term, "course", {"id": "NEW", "seats": 1}, None)
    assert previous(copied(term)) == {
        "ALG1": ("Thu 10:15", "Fri 12:15"),
        "ALG-T": ("Tue 08:15", "Wed 08:15"),
        "LAB-A": ("Fri 08:15",),
        "LAB-B": ("Fri 08:15",),
        "STAT": (),
        "NEW": (),
    }


@pytest.mark.parametrize(
    ("keep", "label", "kept"),
    [
        ("all", "All courses (5)", {"ALG", "ALG-T", "LAB-A", "LAB-B", "STAT"}),
        ("unless-free", "set to move freely (4)", {"ALG", "ALG-T", "LAB-A", "LAB-B"}),
        ("", "set to move freely (4)", {"ALG", "ALG-T", "LAB-A", "LAB-B"}),
        ("marked", "marked to keep their periods (1)", {"ALG"}),
    ],
)
def test_the_copy_asks_which_courses_keep_their_periods(planner_client, keep, label, kept):
    term = small_term()
    published(term, SESSIONS)
    save_entry(term.courses.get(code="ALG"), {"previous": ["Mon 08:15"]}, None)
    save_entry(term.courses.get(code="STAT"), {"previous": ["Mon 08:15"], "continuity": False}, None)
    url = f"/terms/{term.code}/copy/"
    assert label in planner_client.get(url).text
    planner_client.post(url, {"code": "next", "time_zone": "UTC", "timetable": "published", "keep": keep})
    copy = Term.objects.get(code="next")
    assert {code for code, periods in previous(copy).items() if periods} == kept
    assert all(course["previous"] for course in term_data(copy)["courses"])


def test_preferences_carry_over_as_unconfirmed():
    term = small_term()
    lecturers = term_data(copied(term))["lecturers"]
    assert [lecturer["unconfirmed"] for lecturer in lecturers] == [True, True, False]
    assert [lecturer | {"unconfirmed": False} for lecturer in lecturers] == term_data(term)["lecturers"]


def test_periods_follow_slots_that_were_shifted_after_publishing():
    term = small_term()
    published(term, SESSIONS)
    slots = [{"start": f"{hour:02}:00", "end": f"{hour + 2:02}:00"} for hour in (8, 10, 12, 14)]
    change_grid(term, ["Mon", "Tue", "Wed", "Fri"], slots, None)
    assert previous(copied(term))["ALG"] == ("Mon 08:00",)


@pytest.fixture
def paused():
    """A term whose published timetable lacks STAT, which last ran the year before."""
    first = small_term("2025")
    published(first, SESSIONS)
    second = copied(first, "2026")
    delete_entries(second, [second.courses.get(code="STAT")], None)
    published(second, moved("ALG", "Mon 08:15", period="Mon 12:15"))
    return second


def test_a_course_that_paused_gets_the_periods_of_its_last_year(paused):
    add_entry(paused, "course", {"id": "STAT", "seats": 1}, None)
    found = previous(copied(paused))
    assert (found["STAT"], found["ALG"]) == (("Tue 08:15",), ("Mon 12:15", "Thu 10:15"))


@pytest.mark.parametrize(
    ("replace", "algebra"), [({}, ("Wed 14:15",)), ({"replace": "on"}, ("Mon 12:15", "Thu 10:15"))]
)
def test_a_course_added_after_copying_is_looked_up(paused, planner_client, replace, algebra):
    term, url = copied(paused), "/terms/next/last-year/"
    add_entry(term, "course", {"id": "STAT", "seats": 1}, None)
    save_entry(term.courses.get(code="ALG"), {"previous": ["Wed 14:15"]}, None)
    suggested = planner_client.get(url).context["terms"].initial
    preview = planner_client.post(url, {"action": "terms"} | suggested | replace)
    assert previous(term)["STAT"] == ()
    planner_client.post(url, {"action": "apply", "pending": preview.context["pending"]})
    assert (previous(term)["STAT"], previous(term)["ALG"]) == (("Tue 08:15",), algebra)


def test_the_form_refuses_bad_values_and_can_follow_a_draft(planner_client):
    term, url = small_term("2026-winter"), "/terms/2026-winter/copy/"
    make_draft(term, SESSIONS, term.revision, None)
    initial = planner_client.get(url).context["form"].initial
    assert (initial["code"], str(initial["starts_on"])) == ("2027-winter", "2027-10-12")
    assert initial["holidays"] == [{"name": "Christmas", "starts_on": "2027-12-21", "ends_on": "2028-01-03"}]
    values = {key: value for key, value in initial.items() if key != "holidays"}
    for field, value in (("code", term.code), ("ends_on", "2020-01-01")):
        assert list(planner_client.post(url, values | {field: value}).context["form"].errors) == [field]
    assert Term.objects.count() == 1
    planner_client.post(url, values)
    assert previous(Term.objects.get(code="2027-winter"))["STAT"] == ("Tue 08:15",)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("Winter 2026/27", "Winter 2027/28"),
        ("2026-2027", "2027-2028"),
        ("2026-10", "2027-10"),
        ("room 12026", "room 12026"),
    ],
)
def test_years_in_a_name_move_on(old, new):
    assert next_year(old) == new


@pytest.mark.parametrize(("ends_on", "count"), [("2028-01-21", 15), ("2027-10-22", 14)])
def test_the_teaching_weeks_follow_the_new_dates_unless_a_course_would_lose_one(ends_on, count):
    term = imported("faculty")
    copy = copy_term(term, "next", {"starts_on": "2027-10-11", "ends_on": ends_on}, None, None)
    assert len(copy.teaching_weeks) == count
    assert problem_of(copy) == problem_of(term).changed(name="", teaching_weeks=tuple(copy.teaching_weeks))
