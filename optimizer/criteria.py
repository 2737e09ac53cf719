"""The criteria behind the two objectives, with their default weights.

The first ten for lecturers are the paper's z1 to z10, and the first nine for students its z11 to z19.
"""

from typing import Literal

Side = Literal["lecturers", "students"]

LECTURER_WEIGHTS: dict[str, float] = {
    "unpreferred_period": 4,
    "back_to_back_teaching": 14,
    "teaching_gap": 12,
    "adjacent_teaching_days": 37,
    "one_day_gap": 11,
    "two_day_gap": 11,
    "three_day_gap": 14,
    "teaching_day_count": 14,
    "uneven_daily_load": 3,
    "room_change": 4,
    "extra_room": 0,
    "lecturer_rules": 1,
}
STUDENT_WEIGHTS: dict[str, float] = {
    "same_day": 95,
    "wrong_order": 100,
    "two_mandatory_in_a_row": 10,
    "mixed_three_in_a_row": 23,
    "three_mandatory_in_a_row": 24,
    "elective_overlap": 10,
    "oversized_tutorial_room": 50,
    "unpopular_period": 6,
    "study_room_used": 1,
    "over_capacity": 1,
    "too_few_days": 5,
    "isolated_period": 0,
    "idle_period": 0,
    "unattendable_tutorial": 0,
    "student_rules": 1,
}
DEFAULT_WEIGHTS = LECTURER_WEIGHTS | STUDENT_WEIGHTS
RULE_CRITERIA: dict[Side, str] = {"lecturers": "lecturer_rules", "students": "student_rules"}
"""The criterion to which a weighted rule adds, by the side that pays for it."""
