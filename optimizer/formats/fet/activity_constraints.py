"""The constraints on the times of activities. They become relations, placements and fields of courses."""

from collections.abc import Collection
from functools import partial
from itertools import product

from optimizer import limits
from optimizer.criteria import Side
from optimizer.formats.fet.contents import Activity, Record
from optimizer.formats.fet.counting_constraints import never_three_a_day
from optimizer.formats.fet.demands import Constraint, Demands, Inexpressible, Translator

_IN_ORDER = ("First_Activity_Id", "Second_Activity_Id", "Third_Activity_Id")
_MOST_PAIRS = 1_000
"""An order of two sets takes a rule for each pair of activities, up to so many."""
_EDGES = {
    "ActivityBegins": "first_of_day",
    "ActivitiesBegin": "first_of_day",
    "ActivityEnds": "last_of_day",
    "ActivitiesEnd": "last_of_day",
}
_PEOPLE: dict[str, Side] = {"Students": "students", "Teachers": "lecturers"}


def _selected(demands: Demands, constraint: Constraint) -> Collection[Activity]:
    """Return the activities that a constraint names by id, or those that pass all of its filters."""
    contents = demands.contents
    if constraint.kind.startswith("Activity"):
        return contents.named_by(constraint, "Activity_Id")
    filters = (
        ("subject", "Subject", contents.subjects),
        ("teachers", "Teacher", contents.teachers),
        ("tags", "Activity_Tag", contents.tags),
    )
    passing = [
        contents.having(field, constraint.one(key, codes)) for field, key, codes in filters if constraint.text(key)
    ]
    activities: Collection[Activity] = passing[0] if passing else contents.activities.values()
    demands.count_links(len(activities) + sum(map(len, passing[1:])))
    for others in passing[1:]:
        numbers = {other.id for other in others}
        activities = [one for one in activities if one.id in numbers]
    if constraint.text("Students"):
        groups = contents.smallest_groups((constraint.one("Students", contents.students),))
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
    activities, periods = _selected(demands, constraint), tuple(week.periods_in(constraint))
    single = constraint.kind.startswith("Activity")
    if constraint.hard and (not periods or (single and rule == "periods")):
        others = [period for period in week.periods if period not in periods]
        for activity in activities:
            demands.extend(activity, "unavailable", others)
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
    for activity in _selected(demands, constraint):
        if constraint.hard and len(periods) == 1 and demands.fields[activity.id].get("fixed", periods) == periods:
            demands.extend(activity, "fixed", periods)
        else:
            demands.place(constraint, "starts", activity, periods=periods)


def _related(rule: str, parameters: dict[str, str | int], demands: Demands, constraint: Constraint) -> None:
    """A parameter is a number, or the tag that holds it."""
    activities = demands.contents.named_by(constraint, "Activity_Id")
    values = {name: constraint.number(key) if isinstance(key, str) else key for name, key in parameters.items()}
    if len(activities) > limits.COURSES_PER_RULE:
        raise Inexpressible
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
        if not constraint.kind.endswith("Grouped"):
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
            never_three_a_day(demands, constraint, activities)
    demands.add(constraint, "days_apart", activities, min=constraint.number("MinDays"))


def _sets_ordered(demands: Demands, constraint: Constraint) -> None:
    first, second = (
        [activity for part in constraint.parts(key) for activity in demands.contents.named_by(part, "Activity_Id")]
        for key in ("First_Activities_Ids_Set", "Second_Activities_Ids_Set")
    )
    if len(first) * len(second) > _MOST_PAIRS or not set(first).isdisjoint(second):
        raise Inexpressible
    for pair in product(first, second):
        demands.add(constraint, "before", pair)
    demands.kept_apart.update(activity.id for activity in (*first, *second))


def _edge_of_day(rule: str, whose: Side, demands: Demands, constraint: Constraint) -> None:
    activities = _selected(demands, constraint)
    if constraint.kind.startswith("Activity"):
        for activity in activities:
            demands.place(constraint, rule, activity, whose=whose)
    else:
        demands.add(constraint, rule, activities, divisible=True, whose=whose)


TRANSLATORS: dict[str, Translator] = {
    "ActivityPreferredStartingTime": _starting_time,
    "ActivityPreferredDay": _starting_time,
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
    "TwoActivitiesOrderedIfSameDay": partial(_in_a_row, "before_if_same_day", {}),
    "TwoSetsOfActivitiesOrdered": _sets_ordered,
    **{
        f"{verb}{people}Day": partial(_edge_of_day, rule, whose)
        for verb, rule in _EDGES.items()
        for people, whose in _PEOPLE.items()
    },
}
