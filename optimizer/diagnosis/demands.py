"""A term taken apart into the user's single entries that restrict a timetable, and put together from some of them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any, Literal, NamedTuple

from optimizer.mip.model.options import Options
from optimizer.records import Course, Curriculum, Lecturer, Room

Kind = Literal["term", "course", "room", "lecturer", "curriculum"]

RESTRICTING: dict[Kind, tuple[str, ...]] = {
    "course": ("fixed", "unavailable", "lecturers", "module", "followed_by", "seats", "features", "rooms"),
    "lecturer": ("unavailable", "max_per_day"),
    "curriculum": ("mandatory", "max_per_day"),
    "room": ("unavailable", "site"),
    "term": ("different_days", "room_conflicts", "period_groups", "closed", "lunch"),
}
"""Per kind of thing, the fields that hard rules read. Emptying one never makes a timetable invalid."""
WHOLE = ("rooms", "lunch")
"""Lists that restrict more as they get shorter, so they are kept or dropped whole."""


class Demand(NamedTuple):
    kind: Kind
    owner: str
    field: str
    value: Any
    """One item, if the field is a list of restrictions."""


def demands_of(options: Options) -> Iterator[Demand]:
    problem = options.problem
    owners: dict[Kind, Iterable[Any]] = {
        "course": problem.courses,
        "lecturer": problem.lecturers,
        "curriculum": problem.curricula,
        "room": problem.rooms,
        "term": [problem],
    }
    yield from (Demand("course", pin.course, "pin", (i, pin)) for i, pin in enumerate(options.pins))
    for kind, fields in RESTRICTING.items():
        for owner in owners[kind]:
            for field in fields:
                value = getattr(owner, field)
                items = value if isinstance(value, tuple) and field not in WHOLE else [value]
                yield from (Demand(kind, getattr(owner, "id", ""), field, x) for x in items if x not in (None, ()))


def with_demands(options: Options, demands: Iterable[Demand]) -> Options:
    """The same courses and rooms, restricted by these demands alone."""
    kept: dict[tuple[Kind, str], dict[str, Any]] = defaultdict(dict)
    pins = []
    for kind, owner, field, value in demands:
        if field == "pin":
            pins.append(value[1])
        elif field in (*WHOLE, "module", "followed_by", "seats", "max_per_day", "site"):
            kept[kind, owner][field] = value
        else:
            kept[kind, owner][field] = (*kept[kind, owner].get(field, ()), value)
    problem = options.problem

    def course(c: Course) -> Course:
        fields = {"seats": 0, **kept["course", c.id]}
        return Course(id=c.id, kind=c.kind, sessions=c.sessions, length=c.length, weeks=c.weeks, **fields)

    def room(r: Room) -> Room:
        return Room(id=r.id, seats=r.seats, features=r.features, daily_setup=r.daily_setup, **kept["room", r.id])

    loosened = problem.changed(
        courses=tuple(map(course, problem.courses)),
        rooms=tuple(map(room, problem.rooms)),
        lecturers=tuple(Lecturer(id=t.id, **kept["lecturer", t.id]) for t in problem.lecturers),
        curricula=tuple(Curriculum(id=k.id, **kept["curriculum", k.id]) for k in problem.curricula),
        **dict.fromkeys(RESTRICTING["term"], ()) | kept["term", ""],
    )
    return Options(loosened, pins)


def with_courses(options: Options, codes: Iterable[str]) -> Options:
    """The term's hard rules for these courses alone."""
    problem, kept = options.problem, set(codes)
    courses = tuple(
        c.model_copy(update={"followed_by": None}) if c.followed_by and c.followed_by not in kept else c
        for c in problem.courses
        if c.id in kept
    )
    teaching = {code for course in courses for code in course.lecturers}
    smaller = problem.changed(
        courses=courses,
        lecturers=tuple(lecturer for lecturer in problem.lecturers if lecturer.id in teaching),
        curricula=tuple(
            k.model_copy(update={"mandatory": mandatory, "elective": {}})
            for k in problem.curricula
            if (mandatory := tuple(code for code in k.mandatory if code in kept))
        ),
        different_days=tuple(pair for pair in problem.different_days if kept.issuperset(pair)),
        prefer_different_days=(),
        order=(),
    )
    return Options(smaller, [pin for pin in options.pins if pin.course in kept])
