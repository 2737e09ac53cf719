"""Query these tables freely, but change them only through `planning.terms.saving` and `planning.terms.importing`.

Those keep the term valid, raise the versions and write the history.
"""

from planning.terms.models.entries import Course, Curriculum, Entry, Lecturer, Module, PeriodGroup, Room, Rule
from planning.terms.models.history import Change
from planning.terms.models.link_tables import (
    CourseFeature,
    CourseLecturer,
    CoursePair,
    CoursePeriod,
    CourseRoom,
    CourseTag,
    CurriculumAbsence,
    CurriculumCourse,
    CurriculumWhole,
    GroupPeriod,
    LecturerAbsence,
    RoomBooking,
    RoomConflict,
    RoomFeature,
    RuleLink,
)
from planning.terms.models.term import (
    ClosedPeriod,
    Day,
    Holiday,
    LunchSlot,
    Period,
    PeriodPenalty,
    Slot,
    Term,
    WeekCorrection,
    Weight,
)

__all__ = [
    "Change", "ClosedPeriod", "Course", "CourseFeature", "CourseLecturer", "CoursePair", "CoursePeriod", "CourseRoom",
    "CourseTag", "Curriculum", "CurriculumAbsence", "CurriculumCourse", "CurriculumWhole", "Day", "Entry",
    "GroupPeriod", "Holiday", "Lecturer", "LecturerAbsence", "LunchSlot", "Module", "Period", "PeriodGroup",
    "PeriodPenalty", "Room", "RoomBooking", "RoomConflict", "RoomFeature", "Rule", "RuleLink", "Slot", "Term",
    "WeekCorrection", "Weight",
]  # fmt: skip
