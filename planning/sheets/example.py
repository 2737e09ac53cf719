"""The template: a small fictional term that uses every sheet, and a page of hints."""

from django.utils.translation import gettext as _

from optimizer.grid import period_label
from optimizer.rules import RULE_TYPES
from planning.sheets.columns import GUIDE
from planning.sheets.exporting import pages_of
from planning.sheets.tables import Page, write_workbook
from planning.sheets.tables.writing import in_german
from planning.terms.schema import Data, clean_data, empty_data
from planning.terms.weeks import working_days
from planning.terms.wording import RULES


def template_workbook() -> bytes:
    lines = [[line] for line in (*hints(), *_rule_types())]
    return write_workbook([Page(GUIDE[in_german()], [_("How to fill this in")], lines), *pages_of(example())])


def hints() -> list[str]:
    return [
        _("The rows in this workbook are fictional examples. Replace them, and delete any sheet you do not need."),
        _("Rooms and courses need a code and a number of seats or students. Nearly everything else may stay blank."),
        _("Rows are matched on their codes. A column that you delete changes nothing; a blank cell clears its value."),
        _("Separate several values in one cell by semicolons or commas."),
        _("Write a period as “Mon 8:00”, several in a row as “Mon 8:00-12:00”, and a whole day as “Mon”."),
        _("A course is a lecture, an exercise or a tutorial. Students attend only one of a tutorial’s sessions."),
        _("A course’s weeks are A, B, or teaching weeks such as “1-7, 9”. Leave them blank for every week."),
        _("A course that is online or elsewhere needs no room. Its location is shown instead."),
        _("A lab group is a curriculum that is part of its cohort. It lists only the courses that are its own."),
        _("An elective’s weight stands in brackets after its code. The higher it is, the harder overlaps are avoided."),
        _("Lecturers can state their own wishes online, if you enter their e-mail addresses."),
        _("A rule fills only the columns of its type. Its lecturers or curricula may be “all”."),
        _("A rule without a weight is a must. For a wish, enter light, medium, strong or a number."),
    ]


def _rule_types() -> list[str]:
    line = _("Type of rule “%(title)s”: %(explanation)s")
    return [line % {"title": RULES[name].label, "explanation": RULES[name].explanation} for name in RULE_TYPES]


def example() -> Data:
    days = working_days()
    mon, tue, wed, thu, fri = days
    maths = {"module": "MATH", "lecturers": ["L01"], "seats": 120}
    physics = {"module": "PHYS", "lecturers": ["L02"], "seats": 40}
    values = {
        "name": _("Example term"),
        "starts_on": "2026-10-12",
        "ends_on": "2027-02-05",
        "days": days,
        "closed": [f"{wed} 18:00"],
        "lunch": ["10:00", "12:00"],
        "rooms": [
            {"id": "H1", "name": _("Main hall"), "seats": 200, "unavailable": [f"{fri} 14:00", f"{fri} 16:00"]},
            {"id": "H1a", "name": _("Front of the main hall"), "seats": 90, "daily_setup": True},
            {"id": "007", "name": _("Laboratory"), "seats": 40, "features": ["lab"], "site": _("North")},
            {"id": "1.10", "name": _("Seminar room"), "seats": 30, "penalty": 2.5},
        ],
        "room_conflicts": [["H1", "H1a"]],
        "lecturers": [
            {"id": "L01", "name": _("First lecturer"), "email": "first@example.org", "within_day": "breaks"}
            | {"unavailable": [f"{mon} 08:00"], "across_week": "spread", "max_per_day": 2},
            {"id": "L02", "name": _("Second lecturer"), "email": "second@example.org", "within_day": "consecutive"}
            | {"across_week": "consecutive", "teaching_days": 2},
        ],
        "modules": [{"id": "MATH", "name": _("Mathematics")}, {"id": "PHYS", "name": _("Physics")}],
        "courses": [
            maths | {"id": "MATH-L", "sessions": 2, "min_days": 2, "previous": [f"{tue} 10:00", f"{thu} 10:00"]},
            maths | {"id": "MATH-T", "kind": "tutorial", "seats": 30, "sessions": 4, "lecturers": []},
            physics | {"id": "PHYS-L", "followed_by": "PHYS-E", "preferred": [f"{mon} 14:00", f"{tue} 14:00"]},
            physics | {"id": "PHYS-E", "kind": "exercise", "rooms": ["H1", "H1a"], "unavailable": [f"{fri} 18:00"]},
            {"id": "LAB", "name": _("Laboratory class"), "kind": "exercise", "seats": 20, "lecturers": ["L01", "L02"]}
            | {"features": ["lab"], "fixed": [f"{wed} 14:00"], "length": 2, "weeks": "A"},
            {"id": "WEB", "name": _("Study skills"), "seats": 60, "lecturers": ["L02"], "weeks": [1, 2, 3, 4, 5, 6, 7]}
            | {"no_room": True, "location": "Online", "label": "Seminar", "minutes": 90},
        ],
        "curricula": [
            {"id": "Y1", "name": _("First year"), "mandatory": ["MATH-L", "MATH-T"], "max_per_day": 4}
            | {"elective": {"PHYS-L": 2, "PHYS-E": 2, "LAB": 1}, "size": 120},
            {"id": "Y1-A", "part_of": ["Y1"], "size": 60, "mandatory": ["WEB"]},
            {"id": "Y1-B", "part_of": ["Y1"], "size": 60, "unavailable": [f"{fri} 18:00"]},
        ],
        "order": [["MATH-L", "MATH-T"]],
        "different_days": [["PHYS-L", "LAB"]],
        "prefer_different_days": [["MATH-L", "MATH-T"]],
        "period_groups": [{"name": _("Evenings"), "periods": [period_label(day, "18:00") for day in days], "max": 1}],
        "rules": [
            {"id": "R1", "type": "days", "lecturers": ["L01"], "max": 3, "weight": 20},
            {"id": "R2", "type": "periods_per_day", "curricula": "all", "min": 2, "weight": 5},
            {"id": "R3", "type": "gap", "courses": ["MATH-L", "LAB"], "min": 1},
        ],
        "period_penalties": {f"{mon} 08:00": 9, f"{fri} 16:00": 34},
        "holidays": [{"name": _("Christmas"), "starts_on": "2026-12-21", "ends_on": "2027-01-03"}],
        "week_corrections": [{"date": "2027-01-04", "week": "A"}],
    }
    return clean_data(empty_data() | values)
