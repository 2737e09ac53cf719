"""A term taken apart into the user's single entries that restrict a timetable, and put together from some of them.

Which fields restrict is read from their `Restricts` markers. A term from `with_demands` or `with_courses` is never
stricter than the original, so the original is impossible if that term is.
"""

from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Sequence
from typing import Any, Literal, NamedTuple, TypeVar

from optimizer.descriptions import Description, described
from optimizer.diagnosis.loosened import Loosened
from optimizer.diagnosis.stated_rules import RuleDemand, rule_demands, rules_for, with_rules
from optimizer.fields import Part
from optimizer.mip.model.options import Options
from optimizer.problem import Problem
from optimizer.records import Course
from optimizer.timetable import Pin

Kind = Literal["term", "course", "room", "lecturer", "curriculum", "rule"]
Record = TypeVar("Record", bound=Part)

_LISTS: dict[Kind, str] = {"course": "courses", "lecturer": "lecturers", "curriculum": "curricula", "room": "rooms"}


class Demand(NamedTuple):
    kind: Kind
    owner: str
    field: Any
    """This is the name of a field. For a rule, it is the kind of its subject."""
    value: Any
    """This is one item if the field is a list of restrictions. For a rule, it is the code of one subject."""


def restricting_fields(record: Part) -> list[Description]:
    return [field for field in described(type(record)).values() if field.restricts]


def emptied(record: Part, fields: Iterable[Description]) -> dict[str, Any]:
    """Return the values with which these fields restrict nothing, for those that do not have them already."""
    return {field.name: empty for field in fields if getattr(record, field.name) != (empty := _empty(field))}


def _empty(field: Description) -> Any:
    if field.value_type is bool:
        return False
    return field.minimum if field.required else field.default


def is_itemised(field: Description) -> bool:
    """Tell whether each item of the field is a demand of its own."""
    return field.shape in ("list", "pairs") and not (field.restricts and field.restricts.whole)


def record_of(problem: Problem, kind: Kind, code: str) -> Part:
    if kind == "term":
        return problem
    record: Part = getattr(problem, kind)[code]
    return record


def may_help(problem: Problem, demand: Demand) -> bool:
    """Tell whether the term may be stricter without the demand. `with_demands` keeps these, asked or not."""
    field = described(type(record_of(problem, demand.kind, demand.owner))).get(demand.field)
    return bool(field and field.restricts and field.restricts.may_help)


def demands_in(kind: Kind, code: str, record: Part) -> Iterator[Demand]:
    for name in emptied(record, restricting_fields(record)):
        value = getattr(record, name)
        items = value if is_itemised(described(type(record))[name]) else [value]
        yield from (Demand(kind, code, name, item) for item in items)


def demands_of(options: Options) -> Iterator[Demand]:
    problem = options.problem
    yield from (Demand("course", pin.course, "pin", (i, pin)) for i, pin in enumerate(options.pins))
    for kind, name in _LISTS.items():
        for record in getattr(problem, name):
            yield from demands_in(kind, record.id, record)
    yield from demands_in("term", "", problem)
    yield from (Demand("rule", *demand) for demand in rule_demands(problem))


def with_demands(options: Options, demands: Sequence[Demand]) -> Options:
    """Return the same courses and rooms, restricted by these demands alone, with all that makes a timetable easier."""
    problem = options.problem
    helping = [demand for demand in demands_of(options) if may_help(problem, demand)]
    fields = _fields_with(problem, list(dict.fromkeys([*demands, *helping])))
    rules = with_rules(problem, problem.changed(**fields), _rule_demands(demands)).rules
    return Options(Loosened.of(problem, **fields, rules=rules), _pins(demands))


def as_entered(options: Options, demands: Sequence[Demand]) -> Options:
    """Return the term that a planner would get by entering only these demands. It may be stricter than the original."""
    problem = options.problem
    rules = rules_for(problem, _rule_demands(demands))
    return Options(problem.changed(**_fields_with(problem, demands), rules=rules), _pins(demands))


def _rule_demands(demands: Sequence[Demand]) -> list[RuleDemand]:
    return [RuleDemand(*demand[1:]) for demand in demands if demand.kind == "rule"]


def _pins(demands: Sequence[Demand]) -> list[Pin]:
    return [demand.value[1] for demand in demands if demand.field == "pin"]


def _fields_with(problem: Problem, demands: Sequence[Demand]) -> dict[str, Any]:
    """Return the term's fields, other than its rules, with nothing in them that restricts but these demands."""
    kept: dict[tuple[Kind, str], dict[str, list[Any]]] = defaultdict(lambda: defaultdict(list))
    for kind, owner, field, value in demands:
        kept[kind, owner][field].append(value)

    def changes(kind: Kind, code: str, record: Part) -> dict[str, Any]:
        fields = restricting_fields(record)
        values = emptied(record, fields)
        for field in fields:
            if items := kept[kind, code].get(field.name):
                values[field.name] = tuple(items) if is_itemised(field) else items[0]
        return values

    lists = {
        name: tuple(record.model_copy(update=changes(kind, record.id, record)) for record in getattr(problem, name))
        for kind, name in _LISTS.items()
    }
    if any(room.reserved for room in lists["rooms"]):
        lists["courses"] = tuple(_still_admitted(problem, course) for course in lists["courses"])
    return lists | changes("term", "", problem)


def _still_admitted(original: Problem, course: Course) -> Course:
    """A course that has lost its rooms and features would lose the reserved rooms too, so it names all rooms."""
    before = original.course[course.id]
    if (before.rooms or before.features) and not (course.rooms or course.features):
        return course.model_copy(update={"rooms": tuple(original.room)})
    return course


def with_courses(options: Options, codes: Iterable[str]) -> Options:
    """Return the term's hard rules for these courses alone."""
    problem, kept = options.problem, set(codes)

    def reduced(record: Record) -> Record:
        return record.model_copy(update=_naming_only(record, kept))

    courses = tuple(reduced(course) for course in problem.courses if course.id in kept)
    teaching = {code for course in courses for code in _named_in(course, "lecturer")}
    attending = {code for group in problem.groups if not kept.isdisjoint(group.mandatory) for code in group.line}
    smaller = problem.changed(
        courses=courses,
        rooms=tuple(map(reduced, problem.rooms)),
        lecturers=tuple(reduced(lecturer) for lecturer in problem.lecturers if lecturer.id in teaching),
        curricula=tuple(reduced(own) for own in problem.curricula if own.id in attending),
        **_naming_only(problem, kept),
    )
    pins = [pin for pin in options.pins if pin.course in kept]
    return Options(with_rules(problem, smaller, list(rule_demands(problem))), pins)


def _named_in(record: Part, target: str) -> Iterator[str]:
    for field in described(type(record)).values():
        if field.refers == target:
            yield from field.names_in(getattr(record, field.name))


def _naming_only(record: Part, courses: Container[str]) -> dict[str, Any]:
    """Return the record's fields that name courses, without the items that name others than these."""
    values: dict[str, Any] = {}
    for field in described(type(record)).values():
        if field.refers != "course":
            continue
        value = getattr(record, field.name)
        if field.shape == "single":
            values[field.name] = value if value in courses else None
        elif field.shape == "mapping":
            values[field.name] = {code: own for code, own in value.items() if code in courses}
        elif field.shape == "pairs":
            values[field.name] = tuple(pair for pair in value if all(code in courses for code in pair))
        else:
            values[field.name] = tuple(code for code in value if code in courses)
    return values
