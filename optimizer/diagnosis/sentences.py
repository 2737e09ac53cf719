"""Demands in a planner's words."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, cast

from optimizer.descriptions import Description, described
from optimizer.diagnosis.demands import Demand, Kind, demands_in, is_itemised, record_of
from optimizer.diagnosis.stated_rules import EVERY_CURRICULUM, SubjectKind, narrowed
from optimizer.diagnosis.wording import course_entry, finding, listed, quoted, times
from optimizer.errors import Entry, Finding
from optimizer.problem import Problem
from optimizer.records import Course, PeriodGroup
from optimizer.rules import Rule
from optimizer.text import Text, say
from optimizer.timetable import Pin


def describe(problem: Problem, courses: Iterable[str], demands: Sequence[Demand]) -> Iterator[Finding]:
    """Yield a sentence per field and per rule. Each of the courses is named."""
    restricted = {demand.owner for demand in demands if demand.kind == "course"}
    for course in (problem.course[code] for code in courses):
        if course.sessions * course.length > 1 or course.id not in restricted:
            yield finding(_size(course.id, course.sessions, course.length), course_entry(course.id, "sessions"))
    yield from describe_fields(problem, demands)


def describe_fields(problem: Problem, demands: Sequence[Demand]) -> Iterator[Finding]:
    fields: dict[tuple[Kind, str, Any], list[Any]] = defaultdict(list)
    for kind, owner, name, value in demands:
        fields[kind, owner, name].append(value)
    for (kind, owner, name), values in fields.items():
        if kind == "rule":
            yield describe_rule(problem.rule[owner], name, values)
        elif name in _OWN_SENTENCES:
            yield from (_OWN_SENTENCES[name](problem, value) for value in values)
        else:
            field = described(type(record_of(problem, kind, owner)))[name]
            yield finding(_field(problem, owner, field, values), Entry(kind=kind, id=owner, field=name))


def describe_periods(problem: Problem, entry: Entry, labels: Iterable[str]) -> Finding:
    """Describe some of the periods in an entry that lists periods, such as a lecturer's absence."""
    field = described(type(record_of(problem, cast(Kind, entry.kind), entry.id)))[entry.field]
    return finding(_field(problem, entry.id, field, list(labels)), entry)


def describe_entry(problem: Problem, entry: Entry) -> Iterator[Finding]:
    """Describe all that is entered in one field."""
    kind = cast(Kind, entry.kind)
    demands = demands_in(kind, entry.id, record_of(problem, kind, entry.id))
    return describe_fields(problem, [demand for demand in demands if demand.field == entry.field])


def describe_rule(rule: Rule, kind: SubjectKind, subjects: Sequence[str]) -> Finding:
    named = [code for code in subjects if code != EVERY_CURRICULUM]
    text = say(
        "Rule “%(rule)s”, for %(subjects)s: %(sentence)s.",
        rule=rule.name or rule.id,
        subjects=quoted(named) if named else say("every curriculum"),
        sentence=narrowed(rule, {kind: subjects}).sentence(),
    )
    return finding(text, Entry(kind="rule", id=rule.id), *(Entry(kind=kind, id=code) for code in named))


def describe_taught_in_turn(tutorial: Course, reasons: Sequence[Finding]) -> Finding:
    """Say why a tutorial's sessions cannot run side by side. One lecturer is enough, best one who is named already."""
    named = {entry.id for reason in reasons for entry in reason.entries if entry.kind == "lecturer"}
    code = next((code for code in tutorial.lecturers if code in named), tutorial.lecturers[0])
    text = say(
        "“%(course)s” is taught by “%(lecturer)s”, so its sessions cannot run side by side.",
        course=tutorial.id,
        lecturer=code,
    )
    return finding(text, course_entry(tutorial.id, "lecturers"), Entry(kind="lecturer", id=code))


def describe_seats(conflict: Problem) -> Iterator[Finding]:
    """Say why the sizes of the curricula in a conflict matter."""
    for tutorial, _, curriculum, needed in conflict.seat_demands:
        text = say(
            "To seat the students of “%(curriculum)s”, %(needed)s sessions of “%(course)s” must be at times "
            "when they are free.",
            curriculum=curriculum or "",
            needed=needed,
            course=tutorial.id,
        )
        yield finding(text, Entry(kind="curriculum", id=curriculum or "", field="size"), course_entry(tutorial.id))


def _size(course: str, sessions: int, length: int) -> Text:
    if length == 1 and sessions == 1:
        return say("“%(course)s” needs one session a week.", course=course)
    if length == 1:
        return say("“%(course)s” needs %(sessions)s sessions a week.", course=course, sessions=sessions)
    if sessions == 1:
        return say("“%(course)s” needs one session of %(length)s periods.", course=course, length=length)
    return say(
        "“%(course)s” needs %(sessions)s sessions of %(length)s periods.",
        course=course,
        sessions=sessions,
        length=length,
    )


def _field(problem: Problem, owner: str, field: Description, values: list[Any]) -> Text:
    """Fill in the sentence of the field's marker. A field without one is named by its label."""
    words = _values(problem, field, values if is_itemised(field) or field.shape == "single" else list(values[0]))
    if field.restricts and field.restricts.sentence:
        return say(field.restricts.sentence.template, owner=owner, values=words)
    label = field.about.label if field.about else field.name
    if not owner:
        return say("The term's entry “%(field)s” is %(values)s.", field=label, values=words)
    return say("The entry “%(field)s” of “%(owner)s” is %(values)s.", field=label, owner=owner, values=words)


def _values(problem: Problem, field: Description, values: list[Any]) -> str | int | Text:
    if field.shape == "pairs":
        return listed(f"“{first}” – “{second}”" for first, second in values)
    if field.refers == "period":
        return times(problem, values)
    if field.value_type is bool:
        return say("Yes") if values[0] else say("No")
    if field.value_type is int and field.shape == "single":
        return int(values[0])
    if field.refers == "slot":
        return listed(values)
    return quoted(values)


def _period_group(_: Problem, group: PeriodGroup) -> Finding:
    text = say(
        "No lecturer may teach in more than %(limit)s of the periods in the group “%(name)s”.",
        limit=group.max,
        name=group.name,
    )
    return finding(text, Entry(kind="period_group", id=group.name))


def _different_days(_: Problem, pair: tuple[str, str]) -> Finding:
    text = say("“%(first)s” and “%(second)s” must be on different days.", first=pair[0], second=pair[1])
    return finding(text, *(course_entry(code, "different_days") for code in pair))


def _room_conflict(problem: Problem, pair: tuple[str, str]) -> Finding:
    if any(problem.room[code].daily_setup for code in pair):
        text = say(
            "Rooms “%(first)s” and “%(second)s” share floor space and are set up for a whole day, "
            "so they cannot be used on the same day.",
            first=pair[0],
            second=pair[1],
        )
    else:
        text = say(
            "Rooms “%(first)s” and “%(second)s” share floor space, so they cannot be used at once.",
            first=pair[0],
            second=pair[1],
        )
    return finding(text, *(Entry(kind="room", id=code, field="room_conflicts") for code in pair))


def _numbered_pin(_: Problem, numbered: tuple[int, Pin]) -> Finding:
    return finding(_pin(numbered[1]), course_entry(numbered[1].course, "pin"))


def _pin(pin: Pin) -> Text:
    course, period, room = pin.course, pin.period or "", pin.room or ""
    if period and room:
        return say("“%(course)s” is pinned to %(period)s in room “%(room)s”.", course=course, period=period, room=room)
    if period:
        return say("“%(course)s” is pinned to %(period)s.", course=course, period=period)
    return say("“%(course)s” is pinned to room “%(room)s”.", course=course, room=room)


_OWN_SENTENCES: dict[str, Callable[[Problem, Any], Finding]] = {
    "pin": _numbered_pin,
    "period_groups": _period_group,
    "different_days": _different_days,
    "room_conflicts": _room_conflict,
}
"""Each item of these gets a sentence of its own, which links to where that item is edited."""
