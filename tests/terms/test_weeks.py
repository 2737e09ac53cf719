from datetime import date

import pytest
from django.core.exceptions import ValidationError
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from optimizer.formats import parse_problem, problem_data
from planning.terms.data import problem_of
from planning.terms.importing import apply_problem
from planning.terms.revising import revising
from planning.terms.saving import save_entry, save_term
from planning.terms.weeks import alternate, dates_of, teaching_weeks, weekdays
from tests.terms.samples import imported

DAYS = ["Mon", "Tue", "Wed", "Thu", "Fri"]
WINTER = (date(2026, 12, 9), date(2027, 1, 19))


def names(weeks):
    return "".join(week.name for week in weeks)


def test_weeks_alternate_across_week_53():
    assert names(alternate(DAYS, WINTER)) == "ABABABA"


def test_a_week_of_holidays_is_not_counted_but_one_partly_taught_is():
    weeks = alternate(DAYS, WINTER, [(date(2026, 12, 23), date(2027, 1, 3))])
    assert names(weeks) == "ABABAB"
    assert dates_of(weeks, "Tue", "A") == [date(2026, 12, 22), date(2027, 1, 12)]
    assert dates_of(weeks, "Wed", "A") == [date(2026, 12, 9), date(2027, 1, 13)]
    assert dates_of(weeks, "Tue")[-1] == WINTER[1]


@pytest.mark.parametrize("stated_on", [date(2027, 1, 6), date(2026, 12, 30)])
def test_the_alternation_goes_on_from_a_correction(stated_on):
    weeks = alternate(DAYS, WINTER, [(date(2026, 12, 23), date(2027, 1, 3))], [(stated_on, "A")])
    assert names(weeks) == "ABAABA"


def test_a_week_can_begin_on_sunday():
    [week] = alternate(["Sun", "Mon"], (date(2026, 10, 11), date(2026, 10, 12)))
    assert week.taught == {date(2026, 10, 11): "Sun", date(2026, 10, 12): "Mon"}


@pytest.mark.parametrize(
    ("days", "expected"),
    [
        (["Di.", "DONNERSTAG", "So"], [1, 3, 6]),
        (["Tues", "Sat"], [1, 5]),
        (["lun", "mar", "sam"], [0, 1, 5]),
        (["I", "II"], [0, 1]),
    ],
)
def test_day_names_give_weekdays(days, expected):
    assert list(weekdays(days).values()) == expected


def test_a_term_has_weeks_once_it_has_dates(db):
    term = imported("cases/partition-wall")
    assert teaching_weeks(term) == []
    with revising(term, None) as new:
        new.data |= {"starts_on": "2026-10-12", "ends_on": "2026-11-06"}
        new.data["holidays"] = [{"starts_on": "2026-10-19", "ends_on": "2026-10-25"}]
        new.data["week_corrections"] = [{"date": "2026-10-12", "week": "B"}]
    assert names(teaching_weeks(term)) == "BAB"


FIVE_WEEKS = {"starts_on": "2026-10-12", "ends_on": "2026-11-13"}
SECOND_WEEK_OFF = {"holidays": [{"starts_on": "2026-10-19", "ends_on": "2026-10-25"}]}


def letters(term):
    return "".join(problem_of(term).teaching_weeks)


def test_dates_alone_leave_the_shares_of_a_and_b_weeks_as_they_were(term):
    save_term(term, FIVE_WEEKS, None)
    assert (letters(term), names(teaching_weeks(term))) == ("AB", "ABABA")


def test_once_a_course_names_single_weeks_they_follow_the_dates(term):
    save_term(term, FIVE_WEEKS | SECOND_WEEK_OFF, None)
    save_entry(term.courses.get(code="LAB"), {"weeks": [3, 2]}, None)
    assert (letters(term), problem_of(term).course["LAB"].weeks) == ("ABAB", (2, 3))
    assert dates_of(teaching_weeks(term), "Mon", (2, 3)) == [date(2026, 10, 26), date(2026, 11, 2)]
    save_term(term, {"holidays": [], "week_corrections": [{"date": "2026-10-19", "week": "A"}]}, None)
    assert letters(term) == "AABAB"
    with pytest.raises(ValidationError, match=r"Course LAB, Weeks: It runs in week 3, but .* teaching week 2"):
        save_term(term, {"ends_on": "2026-10-23"}, None)


def test_the_letters_of_a_file_survive_dates(term):
    save_term(term, FIVE_WEEKS, None)
    apply_problem(term, parse_problem(problem_data(problem_of(term)) | {"teaching_weeks": list("BBA")}))
    save_term(term, {"name": "Renamed"}, None)
    assert (letters(term), names(teaching_weeks(term))) == ("BBA", "BBABA")
    save_term(term, SECOND_WEEK_OFF, None)
    assert letters(term) == "BBAB"


@pytest.mark.slow
def test_stored_letters_are_migrated(transactional_db):
    def migrate(targets):
        return MigrationExecutor(connection).migrate(targets).apps

    latest = MigrationExecutor(connection).loader.graph.leaf_nodes()
    try:
        apps = migrate([("terms", "0003_real_semesters")])
        old = apps.get_model("terms", "Term").objects.create(code="old")
        for position, weeks in enumerate(["", "A", "B"]):
            old.courses.create(code=f"C{position}", position=position, seats=1, weeks=weeks)
    finally:
        apps = migrate(latest)
    assert list(apps.get_model("terms", "Course").objects.values_list("weeks", flat=True)) == [None, "A", "B"]
