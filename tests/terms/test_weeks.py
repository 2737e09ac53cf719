from datetime import date

import pytest

from planning.terms.revising import revising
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
    assert week.dates == {"Sun": date(2026, 10, 11), "Mon": date(2026, 10, 12)}


@pytest.mark.parametrize(
    ("days", "expected"),
    [(["Di.", "DONNERSTAG", "So"], [1, 3, 6]), (["Tues", "Sat"], [1, 5]), (["lun", "mar", "sam"], [0, 1, 2])],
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
