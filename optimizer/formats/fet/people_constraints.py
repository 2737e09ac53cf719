"""The constraints on the days of teachers and students. Most of them are limits."""

from functools import partial

from optimizer.descriptions import ALL
from optimizer.formats.fet.contents import Record
from optimizer.formats.fet.demands import Constraint, Demands, Inexpressible, Translator
from optimizer.text import say

_PLAIN_LIMITS = {
    "MaxDaysPerWeek": ("days", "max", "Max_Days_Per_Week"),
    "MinDaysPerWeek": ("days", "min", "Minimum_Days_Per_Week"),
    "MaxGapsPerDay": ("gaps_per_day", "max", "Max_Gaps"),
    "MaxGapsPerWeek": ("gaps_per_week", "max", "Max_Gaps"),
    "MaxHoursContinuously": ("in_a_row", "max", "Maximum_Hours_Continuously"),
    "ActivityTagMaxHoursContinuously": ("in_a_row", "max", "Maximum_Hours_Continuously"),
    "ActivityTagMaxHoursDaily": ("periods_per_day", "max", "Maximum_Hours_Daily"),
    "EarlyMaxBeginningsAtSecondHour": ("late_starts", "max", "Max_Beginnings_At_Second_Hour"),
    "MaxBuildingChangesPerDay": ("site_changes_per_day", "max", "Max_Building_Changes_Per_Day"),
    "MaxBuildingChangesPerWeek": ("site_changes_per_week", "max", "Max_Building_Changes_Per_Week"),
    "MinGapsBetweenBuildingChanges": ("site_change_gap", "min", "Min_Gaps_Between_Building_Changes"),
}
"""After the word that says whom a constraint is for, its name leads to a type of limit, a bound and the bound's tag."""


def _subjects(demands: Demands, constraint: Constraint) -> Record:
    kind, contents = constraint.kind, demands.contents
    if kind.startswith("Teachers"):
        return {"lecturers": ALL}
    if kind.startswith("Teacher"):
        return {"lecturers": [constraint.one("Teacher", contents.teachers)]}
    if kind.startswith("StudentsSet"):
        return {"curricula": [constraint.one("Students", contents.students)]}
    return {"curricula": ALL}


def _record_of(demands: Demands, subjects: Record) -> Record | None:
    """Return the lecturer or the curriculum, if the subjects are just one."""
    ((field, codes),) = subjects.items()
    return None if codes == ALL else getattr(demands.contents, field)[codes[0]]


def _tag(demands: Demands, constraint: Constraint) -> str | None:
    return constraint.one("Activity_Tag", demands.contents.tags) if "ActivityTag" in constraint.kind else None


def _plain_limit(rule: str, bound: str, key: str, demands: Demands, constraint: Constraint) -> None:
    parameters = {bound: constraint.number(key), "tag": _tag(demands, constraint)}
    demands.add(constraint, rule, **_subjects(demands, constraint), **parameters)


def _not_available(demands: Demands, constraint: Constraint) -> None:
    subjects, periods = _subjects(demands, constraint), demands.contents.week.periods_in(constraint)
    if constraint.hard and (record := _record_of(demands, subjects)):
        record.setdefault("unavailable", []).extend(periods)
    elif periods:
        demands.add(constraint, "periods_per_week", **subjects, periods=periods, max=0)


def _break_times(demands: Demands, constraint: Constraint) -> None:
    periods = demands.contents.week.periods_in(constraint)
    if constraint.hard:
        demands.closed.update(periods)
    elif periods:
        demands.add(constraint, "periods_per_week", lecturers=ALL, curricula=ALL, periods=periods, max=0)


def _max_hours_daily(demands: Demands, constraint: Constraint) -> None:
    subjects, most = _subjects(demands, constraint), constraint.number("Maximum_Hours_Daily")
    if constraint.hard and (record := _record_of(demands, subjects)):
        record["max_per_day"] = min(most, record.get("max_per_day", most))
    else:
        demands.add(constraint, "periods_per_day", **subjects, max=most)


def _min_hours_daily(demands: Demands, constraint: Constraint) -> None:
    """A free day keeps a limit per day, so it takes a second rule to forbid free days."""
    subjects, tag = _subjects(demands, constraint), _tag(demands, constraint)
    demands.add(constraint, "periods_per_day", **subjects, tag=tag, min=constraint.number("Minimum_Hours_Daily"))
    if constraint.text("Minimum_Days_Per_Week"):
        days = constraint.number("Minimum_Days_Per_Week")
    elif constraint.flag("Allow_Empty_Days", default="lecturers" in subjects):
        days = 0
    else:
        days = len(demands.contents.week.days)
    if days:
        demands.add(constraint, "days", id=f"{constraint.code}-days", **subjects, tag=tag, min=days)


def _interval(demands: Demands, constraint: Constraint) -> list[str]:
    """The hour at which an interval ends is not in it. With none, it lasts to the end of the day."""
    hours = demands.contents.week.hours
    first = constraint.one("Interval_Start_Hour", hours)
    end = constraint.one("Interval_End_Hour", hours) if constraint.text("Interval_End_Hour") else "24:00"
    if end <= first:
        raise constraint.error(say("The interval must end after it starts."))
    return [start for start in hours.values() if first <= start < end]


def _in_interval(rule: str, key: str, demands: Demands, constraint: Constraint) -> None:
    parameters = {"slots": _interval(demands, constraint), "tag": _tag(demands, constraint)}
    demands.add(constraint, rule, **_subjects(demands, constraint), **parameters, max=constraint.number(key))


def _max_span(demands: Demands, constraint: Constraint) -> None:
    if constraint.flag("Allow_One_Day_Exception_of_Plus_One"):
        raise Inexpressible("Allow_One_Day_Exception_of_Plus_One")
    _plain_limit("span", "max", "Max_Span", demands, constraint)


def _gap_between_tags(first_key: str, second_key: str, demands: Demands, constraint: Constraint) -> None:
    """The rule is for all who attend its courses, so these must have nobody but those whom the constraint is for."""
    contents = demands.contents
    activities = contents.having("tags", constraint.one(first_key, contents.tags))
    demands.count_links(len(activities))
    ((field, codes),) = _subjects(demands, constraint).items()
    whose = "lecturers" if field == "lecturers" else "students"
    if codes != ALL:
        if whose == "lecturers":
            meant, attending = frozenset(codes), [frozenset(one.teachers) for one in activities]
        else:
            meant = contents.smallest_groups(tuple(codes))
            attending = [contents.smallest_groups(one.students) for one in activities]
        if any(people & meant and people - meant for people in attending):
            raise Inexpressible
        activities = [one for one, people in zip(activities, attending, strict=True) if people & meant]
    parameters = {"whose": whose, "tag": constraint.one(second_key, contents.tags), "min": constraint.number("MinGaps")}
    if parameters["min"]:
        demands.add(constraint, "gap_before_tag", activities, divisible=True, **parameters)


_FOR_ANYBODY: dict[str, Translator] = {
    **{name: partial(_plain_limit, *limit) for name, limit in _PLAIN_LIMITS.items()},
    "NotAvailableTimes": _not_available,
    "MaxHoursDaily": _max_hours_daily,
    "MinHoursDaily": _min_hours_daily,
    "ActivityTagMinHoursDaily": _min_hours_daily,
    "IntervalMaxDaysPerWeek": partial(_in_interval, "days", "Max_Days_Per_Week"),
    "MaxHoursDailyInInterval": partial(_in_interval, "periods_per_day", "Maximum_Hours_Daily"),
    "MaxSpanPerDay": _max_span,
    "MinGapsBetweenOrderedPairOfActivityTags": partial(_gap_between_tags, "First_Activity_Tag", "Second_Activity_Tag"),
    "MinGapsBetweenActivityTag": partial(_gap_between_tags, "Activity_Tag", "Activity_Tag"),
}
TRANSLATORS: dict[str, Translator] = {
    "BreakTimes": _break_times,
    **{
        whom + name: translator
        for whom in ("Teacher", "Teachers", "StudentsSet", "Students")
        for name, translator in _FOR_ANYBODY.items()
    },
}
