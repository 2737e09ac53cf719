"""Says in a planner's words why a term has no timetable, or why a course had to move. Importing it loads no solver."""

from optimizer.diagnosis.checkup import Checkup, check
from optimizer.diagnosis.conflict import explain
from optimizer.diagnosis.moved import moved_courses

__all__ = ["Checkup", "check", "explain", "moved_courses"]
