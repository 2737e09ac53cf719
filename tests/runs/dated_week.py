"""A week with dates, a cancelled session, and events before, between and after the slots."""

from dataclasses import replace
from datetime import date

from optimizer import Session
from planning.runs.grids import DayHeading, blocks_of, lay_out
from tests.runs.helpers import small_problem


def dated_week():
    slots = [{"start": "08:00", "end": "10:00"}, {"start": "11:00", "end": "13:00"}]
    problem = small_problem(slots=slots, courses=[{"id": "a", "name": "Optics", "seats": 10}])
    (block,) = blocks_of(problem, [Session("a", "Mon 08:00", "R")], None)

    def event(name, day, start, end):
        course = block.course.model_copy(update={"id": "", "name": name, "label": "Event"})
        return replace(block, course=course, day=day, start=start, end=end, status="event")

    blocks = [
        replace(block, status="cancelled", status_text="Called off", url="/change/", url_text="Change"),
        event("Early", 0, "06:30", "07:15"),
        event("Between", 0, "10:10", "10:40"),
        replace(event("Seminar", 2, "09:00", "21:30"), note="Bring a pen"),
    ]
    days = [
        DayHeading("Mon", date(2027, 1, 4), grid_day=0),
        DayHeading("Tue", date(2027, 1, 5), closed=True, grid_day=1, note="Holiday"),
        DayHeading("Sat", date(2027, 1, 9)),
    ]
    return lay_out(problem, "A week", blocks, days)
