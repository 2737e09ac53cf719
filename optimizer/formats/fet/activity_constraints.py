"""The constraints on the times of activities. They become relations, placements and fields of courses."""

from collections.abc import Sequence
from functools import partial
from itertools import combinations

from optimizer.criteria import Side
from optimizer.formats.fet.contents import Activity, Contents, Record
from optimizer.formats.fet.demands import Constraint, Demands, Inexpressible, Translator

_IN_ORDER = ("First_Activity_Id", "Second_Activity_Id", "Third_Activity_Id")


def _selected(contents: Contents, constraint: Constraint) -> list[Activity]:
    """Return the activities that a constraint names by id, or those that pass all of its filters."""
    if constraint.kind.startswith("Activity"):
        return contents.named_by(constraint, "Activity_Id")
    filters = [("subject", "Subject", contents.subjects), ("teachers", "Teacher", contents.teachers)]
    filters.append(("tags", "Activity_Tag", contents.tags))
    activities = list(contents.activities.values())
    for field, key, codes in filters:
        if constraint.text(key):
            passing = {one.id for one in contents.having(field, constraint.one(key, codes))}
            activities = [one for one in activities if one.id in passing]
    if constraint.text("Students"):
        groups = contents.smallest_groups([constraint.one("Students", contents.students)])
        activities = [one for one in activities if not groups.isdisjoint(contents.smallest_groups(one.students))]
    if length := constraint.number("Duration", 0):
        activities = [one for one in activities if one.length == length]
    if constraint.kind.startswith("Subactivities"):
        part = constraint.number("Component_Number")
        activities = [one for one in activities if one.id - (one.split_from or one.id) + 1 == part]
    return activities


def _side(constraint: Constraint) -> Side | None:
    """A wish about times is the lecturers', unless it picks its activities by their students and not their teacher."""
    return "students" if constraint.text("Students") and not constraint.text("Teacher") else None


def _at_times(rule: str, demands: Demands, constraint: Constraint) -> None:
    week = demands.contents.week
    activities, periods = _selected(demands.contents, constraint), tuple(week.periods_in(constraint))
    single = constraint.kind.startswith("Activity")
    if constraint.hard and (not periods or (single and rule == "periods")):
        for activity in activities:
            demands.extend(activity, "unavailable", [period for period in week.periods if period not in periods])
    elif single and periods:
        for activity in activities:
            demands.place(constraint, rule, activity, periods=periods)
    elif periods:
        demands.add(constraint, rule, activities, divisible=True, periods=periods, side=_side(constraint))


def _starting_time(demands: Demands, constraint: Constraint) -> None:
    """The day or the hour may be left open."""
    week = demands.contents.week
    day, hour = constraint.text("Day"), constraint.text("Hour")
    if day and hour:
        periods: tuple[str, ...] = (week.period_of(constraint),)
    else:
        name = day or hour
        constraint.one("Hour" if hour else "Day", week.hours if hour else week.days)
        periods = tuple(period for period, names in week.periods.items() if names[1 if hour else 0] == name)
    for activity in _selected(demands.contents, constraint):
        if constraint.hard and len(periods) == 1 and demands.fields[activity.id].get("fixed", periods) == periods:
            demands.extend(activity, "fixed", periods)
        else:
            demands.place(constraint, "starts", activity, periods=periods)


def _related(rule: str, parameters: dict[str, str | int], demands: Demands, constraint: Constraint) -> None:
    """A parameter is a number, or the tag that holds it."""
    activities = demands.contents.named_by(constraint, "Activity_Id")
    values = {name: constraint.number(key) if isinstance(key, str) else key for name, key in parameters.items()}
    if len(activities) > 1:
        demands.add(constraint, rule, activities, **values)
        if rule == "same_start":
            demands.kept_apart.update(activity.id for activity in activities)


def _in_a_row(rule: str, parameters: Record, demands: Demands, constraint: Constraint) -> None:
    """With one of its activities inactive, such a constraint asks nothing."""
    keys = _IN_ORDER if constraint.kind.startswith("Three") else _IN_ORDER[:2]
    for key in keys:
        constraint.number(key)
    activities = demands.contents.named_by(constraint, *keys)
    if len(activities) == len(keys):
        demands.add(constraint, rule, activities, **parameters)
        if rule == "before" or parameters:
            demands.kept_apart.update(activity.id for activity in activities)


def _min_days(demands: Demands, constraint: Constraint) -> None:
    """Even if this is only a wish, FET never puts three of the activities on one day, nor two apart if so asked."""
    activities = demands.contents.named_by(constraint, "Activity_Id")
    if len(activities) < 2:
        return
    if not constraint.hard:
        if constraint.flag("Consecutive_If_Same_Day"):
            demands.add(constraint, "touch_if_same_day", activities, id=f"{constraint.code}-touch", weight=None)
        elif len(activities) > 2:
            _never_three_a_day(demands, constraint, activities)
    demands.add(constraint, "days_apart", activities, min=constraint.number("MinDays"))


def _never_three_a_day(demands: Demands, constraint: Constraint, activities: Sequence[Activity]) -> None:
    """Use a limit on somebody who attends them all, if any three are longer than any two. Else take them by threes."""
    contents, code = demands.contents, f"{constraint.code}-two-a-day"
    lengths = sorted(activity.length for activity in activities)
    teachers = frozenset.intersection(*(frozenset(activity.teachers) for activity in activities))
    groups = frozenset.intersection(*(contents.smallest_groups(activity.students) for activity in activities))
    if len(activities) > 3 and (teachers or groups) and sum(lengths[-2:]) < sum(lengths[:3]):
        tag = contents.tags.unused(code)
        for activity in activities:
            demands.extend(activity, "tags", [tag])
        subject = {"lecturers": [min(teachers)]} if teachers else {"curricula": [min(groups)]}
        demands.add(constraint, "periods_per_day", id=code, weight=None, **subject, tag=tag, max=sum(lengths[-2:]))
    elif len(activities) <= 2 * len(contents.week.days):
        for three in combinations(activities, 3):
            demands.add(constraint, "days_used", three, id=code, weight=None, min=2)
    else:
        raise Inexpressible


def _ends_day(rule: str, whose: Side, demands: Demands, constraint: Constraint) -> None:
    activities = _selected(demands.contents, constraint)
    if constraint.kind.startswith("Activity"):
        for activity in activities:
            demands.place(constraint, rule, activity, whose=whose, side=whose)
    else:
        demands.add(constraint, rule, activities, divisible=True, whose=whose, side=whose)


TRANSLATORS: dict[str, Translator] = {
    "ActivityPreferredStartingTime": _starting_time,
    **{
        f"{which}Preferred{what}": partial(_at_times, rule)
        for which in ("Activity", "Activities", "Subactivities")
        for what, rule in (("StartingTimes", "starts"), ("TimeSlots", "periods"))
    },
    "MinDaysBetweenActivities": _min_days,
    "MaxDaysBetweenActivities": partial(_related, "days_apart", {"max": "MaxDays"}),
    "MinGapsBetweenActivities": partial(_related, "gap", {"min": "MinGaps"}),
    "ActivitiesNotOverlapping": partial(_related, "gap", {"min": 0}),
    "ActivitiesSameStartingTime": partial(_related, "same_start", {}),
    "ActivitiesSameStartingDay": partial(_related, "same_day", {}),
    "ActivitiesSameStartingHour": partial(_related, "same_slot", {}),
    "ActivitiesOccupyMaxDifferentRooms": partial(_related, "rooms", {"max": "Max_Number_of_Different_Rooms"}),
    "ActivitiesSameRoomIfConsecutive": partial(_related, "same_room_if_touching", {}),
    "TwoActivitiesConsecutive": partial(_in_a_row, "back_to_back", {"ordered": True}),
    "TwoActivitiesGrouped": partial(_in_a_row, "back_to_back", {}),
    "ThreeActivitiesGrouped": partial(_in_a_row, "back_to_back", {}),
    "TwoActivitiesOrdered": partial(_in_a_row, "before", {}),
    "ActivityEndsStudentsDay": partial(_ends_day, "last_of_day", "students"),
    "ActivitiesEndStudentsDay": partial(_ends_day, "last_of_day", "students"),
    "ActivityEndsTeachersDay": partial(_ends_day, "last_of_day", "lecturers"),
    "ActivitiesEndTeachersDay": partial(_ends_day, "last_of_day", "lecturers"),
}
