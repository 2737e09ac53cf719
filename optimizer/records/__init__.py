"""The records of a term: its slots, rooms, lecturers, courses, curricula and period groups.

Their fields are the keys of an instance file. `optimizer.descriptions` explains the markers in the annotations.
"""

from optimizer.records.course import Course
from optimizer.records.curriculum import Curriculum
from optimizer.records.lecturer import Lecturer
from optimizer.records.room import Room
from optimizer.records.times import PeriodGroup, Slot
from optimizer.weeks import WeekName

__all__ = ["Course", "Curriculum", "Lecturer", "PeriodGroup", "Room", "Slot", "WeekName"]
