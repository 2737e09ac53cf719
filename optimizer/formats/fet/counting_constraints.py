"""The constraints that count a set of activities in a day or in chosen periods.

A limit counts the periods of one lecturer or curriculum. So where somebody attends all the activities, these get a tag
of their own, and the constraint becomes that person's limit on courses with the tag.
"""

from collections.abc import Sequence
from itertools import combinations

from optimizer.formats.fet.contents import Activity, Contents, Record
from optimizer.formats.fet.demands import Constraint, Demands, Inexpressible, Translator


def _attendee(contents: Contents, activities: Sequence[Activity]) -> Record | None:
    """Return the subject of a limit who attends them all, if there is one."""
    if teachers := frozenset.intersection(*(frozenset(activity.teachers) for activity in activities)):
        return {"lecturers": [min(teachers)]}
    groups = frozenset.intersection(*(contents.smallest_groups(activity.students) for activity in activities))
    return {"curricula": [min(groups)]} if groups else None


def _tagged(demands: Demands, code: str, activities: Sequence[Activity]) -> str:
    tag = demands.contents.tags.unused(code)
    for activity in activities:
        demands.extend(activity, "tags", [tag])
    return tag


def never_three_a_day(demands: Demands, constraint: Constraint, activities: Sequence[Activity]) -> None:
    """A limit on periods says this if any three of them are longer than any two. Else they are taken by threes."""
    code = f"{constraint.code}-two-a-day"
    lengths = sorted(activity.length for activity in activities)
    subject = _attendee(demands.contents, activities)
    if len(activities) > 3 and subject and sum(lengths[-2:]) < sum(lengths[:3]):
        tag = _tagged(demands, code, activities)
        demands.add(constraint, "periods_per_day", id=code, weight=None, **subject, tag=tag, max=sum(lengths[-2:]))
    elif len(activities) <= 2 * len(demands.contents.week.days):
        for three in combinations(activities, 3):
            demands.add(constraint, "days_used", three, id=code, weight=None, min=2)
    else:
        raise Inexpressible


def _occupy_at_most(
    demands: Demands, constraint: Constraint, activities: Sequence[Activity], periods: Sequence[str], most: int
) -> None:
    if most >= min(len(periods), sum(activity.length for activity in activities)):
        return
    if most == 0 and constraint.hard:
        for activity in activities:
            demands.extend(activity, "unavailable", periods)
    elif subject := _attendee(demands.contents, activities):
        tag = _tagged(demands, constraint.code, activities)
        demands.add(constraint, "periods_per_week", **subject, tag=tag, periods=periods, max=most)
    else:
        raise Inexpressible


def _occupy_max(demands: Demands, constraint: Constraint) -> None:
    activities, periods = _listed(demands.contents, constraint)
    _occupy_at_most(demands, constraint, activities, periods, constraint.number("Max_Number_of_Occupied_Time_Slots"))


def _occupy_min(demands: Demands, constraint: Constraint) -> None:
    """If the activities never overlap, a least number inside the periods is a greatest number outside them."""
    contents = demands.contents
    activities, periods = _listed(contents, constraint)
    if not activities:
        return
    spare = sum(activity.length for activity in activities) - constraint.number("Min_Number_of_Occupied_Time_Slots")
    if spare < 0 or not (len(activities) == 1 or _attendee(contents, activities)):
        raise Inexpressible
    others = [period for period in contents.week.periods if period not in periods]
    _occupy_at_most(demands, constraint, activities, others, spare)


def _max_simultaneous(demands: Demands, constraint: Constraint) -> None:
    contents = demands.contents
    activities, periods = _listed(contents, constraint)
    most = constraint.number("Max_Number_of_Simultaneous_Activities")
    if most == 0:
        _occupy_at_most(demands, constraint, activities, periods, 0)
    elif periods and len(activities) > most and not _attendee(contents, activities):
        if most > 1 or len(periods) < len(contents.week.periods):
            raise Inexpressible
        demands.add(constraint, "gap", activities, min=0)


def _listed(contents: Contents, constraint: Constraint) -> tuple[list[Activity], list[str]]:
    return contents.named_by(constraint, "Activity_Id"), contents.week.periods_in(constraint)


TRANSLATORS: dict[str, Translator] = {
    "ActivitiesOccupyMaxTimeSlotsFromSelection": _occupy_max,
    "ActivitiesOccupyMinTimeSlotsFromSelection": _occupy_min,
    "ActivitiesMaxSimultaneousInSelectedTimeSlots": _max_simultaneous,
}
