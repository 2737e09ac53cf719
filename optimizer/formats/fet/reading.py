"""Turns a FET file into a term that allows exactly the timetables that FET allows."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from typing import NamedTuple, TypeGuard
from xml.etree.ElementTree import Element

from optimizer import limits
from optimizer.descriptions import ALL
from optimizer.errors import Fault, InputError, Unsupported
from optimizer.formats.decoding import shown
from optimizer.formats.fet import activity_constraints, counting_constraints, people_constraints, room_constraints
from optimizer.formats.fet.contents import Contents, Record, Week
from optimizer.formats.fet.courses import Courses, course_records, courses_of, curriculum_records, rule_records
from optimizer.formats.fet.demands import Constraint, Demands, Inexpressible, Translator
from optimizer.formats.fet.entries import entries, tidy
from optimizer.formats.instance import parse_problem
from optimizer.problem import INSTANCE_FORMAT, Problem
from optimizer.rules import Limit, Rule
from optimizer.text import Text, say

SECTIONS = {"time": "Time_Constraints_List", "space": "Space_Constraints_List"}
_TRANSLATORS: dict[str, Translator] = (
    people_constraints.TRANSLATORS
    | activity_constraints.TRANSLATORS
    | counting_constraints.TRANSLATORS
    | room_constraints.TRANSLATORS
)
_FEW_GAPS = "few-gaps"
_BUILT_IN = ("BasicCompulsoryTime", "BasicCompulsorySpace")
_UNASKED_CRITERIA = ("room_change", "two_mandatory_in_a_row", "mixed_three_in_a_row", "three_mandatory_in_a_row")
"""These would cost something in any term, and pull against what FET's users ask for."""
_GAP_WEIGHT = 4
_MODES_OF_VERSION_5 = {
    **dict.fromkeys(("algeria", "ma", "morocco"), "Mornings_Afternoons"),
    "bp": "Block_Planning",
    "mathmake": "Terms",
}


class FetTerm(NamedTuple):
    problem: Problem
    notes: list[Text]
    week: Week
    courses: Courses
    rooms: Mapping[str, str]
    """It has FET's name for the code of each room. A room that stands for having none is not in it."""


class _LeftOut(NamedTuple):
    hard: Counter[str]
    wishes: Counter[str]
    inactive: int


def read_fet(root: Element, skip_unsupported: bool = False) -> FetTerm:
    """Raises Unsupported for hard constraints that cannot be expressed, unless they are to be left out with a note."""
    if mode := _other_mode(root):
        cause = say("The file is in FET’s mode “%(mode)s”. Only the official mode can be read.", mode=shown(mode))
        raise InputError.at("Mode", cause)
    contents = Contents(root)
    demands = Demands(contents)
    left_out = _translate(root, demands)
    if left_out.hard and not skip_unsupported:
        raise Unsupported(
            Fault(
                name, say("Fairweek has no rule for this hard constraint. The file has %(count)s of them.", count=count)
            )
            for name, count in _most(left_out.hard)
        )
    room_constraints.settle_rooms(demands)
    courses = courses_of(demands)
    problem = parse_problem(
        {
            "format": INSTANCE_FORMAT,
            "name": tidy(root.findtext("Institution_Name") or ""),
            "days": list(contents.week.days.values()),
            "slots": contents.week.slots,
            "closed": [period for period in contents.week.periods if period in demands.closed],
            "travel": False,
            "weights": dict.fromkeys(_UNASKED_CRITERIA, 0),
            "rooms": list(contents.room_records.values()),
            "room_conflicts": room_constraints.join_virtual_rooms(contents),
            "lecturers": list(contents.lecturers.values()),
            "courses": list(course_records(demands, courses)),
            "curricula": list(curriculum_records(demands, courses)),
            "rules": [*rule_records(demands, courses), *_few_gaps()],
        }
    )
    problem = problem.changed(rules=tuple(_in_full_for_each_subgroup(problem, rule) for rule in problem.rules))
    rooms = {code: name for name, code in contents.rooms.items()}
    return FetTerm(problem, list(_notes(demands, left_out)), contents.week, courses, rooms)


def is_wished_limit(rule: Rule) -> TypeGuard[Limit]:
    """Tell whether a rule stands for a limit that the file states below 100%."""
    return isinstance(rule, Limit) and not rule.hard and not rule.id.startswith(_FEW_GAPS)


def _in_full_for_each_subgroup(problem: Problem, rule: Rule) -> Rule:
    """Undo the sharing of a wish's weight among the groups of a year, because FET insists on it for each."""
    if not (is_wished_limit(rule) and rule.weight and rule.curricula):
        return rule
    groups = problem.groups if rule.curricula == ALL else [g for c in rule.curricula for g in problem.groups_in[c]]
    parts = round(1 / min((group.share for group in groups), default=1))
    return rule.model_copy(update={"weight": min(rule.weight * parts, float(limits.NUMBER))})


def _other_mode(root: Element) -> str | None:
    """Before version 6, each mode was a program of its own, which put its name after the number of the version."""
    if mode := (root.findtext("Mode") or "").strip():
        return None if mode.lower() == "official" else mode
    version = re.match(r"5[0-9.]*-([a-z]+)", root.get("version", ""))
    return _MODES_OF_VERSION_5.get(version[1]) if version else None


def constraints_in(root: Element) -> Iterator[Constraint]:
    for section, tag in SECTIONS.items():
        for entry in entries(root, f"{tag}/*", limits.FET_CONSTRAINTS):
            yield Constraint(entry.element, entry.position, section)


def _translate(root: Element, demands: Demands) -> _LeftOut:
    hard, wishes, inactive = Counter[str](), Counter[str](), 0
    for constraint in constraints_in(root):
        if not constraint.flag("Active", default=True):
            inactive += 1
        elif constraint.kind not in _BUILT_IN:
            try:
                if constraint.kind not in _TRANSLATORS:
                    raise Inexpressible
                _TRANSLATORS[constraint.kind](demands, constraint)
            except Inexpressible as obstacle:
                name = shown(constraint.element.tag) + "".join(f" <{tag}>" for tag in obstacle.args)
                binds = constraint.hard or constraint.kind == "MinDaysBetweenActivities"
                (hard if binds else wishes)[name] += 1
    return _LeftOut(hard, wishes, inactive)


def _few_gaps() -> Iterator[Record]:
    """Many files state no wish at all for one of the sides. These two give each something to gain."""
    for side, field in (("lecturers", "lecturers"), ("students", "curricula")):
        yield {"id": f"{_FEW_GAPS}-{side}", "type": "gaps_per_day", field: ALL, "max": 0, "weight": _GAP_WEIGHT}


def _most(counts: Counter[str]) -> list[tuple[str, int]]:
    return counts.most_common(limits.REPORTED_FAULTS)


def _notes(demands: Demands, left_out: _LeftOut) -> Iterator[Text]:
    contents = demands.contents
    for name, count in _most(left_out.hard):
        yield say(
            "Left out, although it is hard: %(name)s (%(count)s). FET may not accept the timetables.",
            name=name,
            count=count,
        )
    for name, count in _most(left_out.wishes):
        yield say("Left out, because Fairweek has no rule for this wish: %(name)s (%(count)s).", name=name, count=count)
    if contents.inactive:
        yield say("Inactive activities are left out: %(count)s.", count=len(contents.inactive))
    if left_out.inactive:
        yield say("Inactive constraints are left out: %(count)s.", count=left_out.inactive)
    if not contents.week.has_clock_times:
        yield say("The names of the hours give no times of day, so the slots are counted from 08:00.")
    if demands.stand_ins:
        yield say(
            "FET may give no room to an activity whose rooms are only wishes. The rooms “No room” stand for that."
        )
    yield say("Two wishes are added to the rules: few gaps between classes for lecturers, and the same for students.")
