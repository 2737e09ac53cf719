"""A small fictional term that uses every sheet, for the template."""

from django.utils.translation import gettext as _

from optimizer.grid import period_label
from planning.terms.schema import Data, clean_data, empty_data
from planning.terms.weeks import working_days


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
        "day_swaps": [{"date": "2027-01-28", "follows": "monday"}],
    }
    return clean_data(empty_data() | values)
