"""The courses that a list's weekly meetings make."""

from collections import Counter
from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from itertools import count

from optimizer import limits
from planning.class_lists.meetings import Meeting, grouped, overlapping
from planning.class_lists.names import words_in
from planning.class_lists.slots import Slots
from planning.terms.saving import free_code

_LECTURES = ("lec", "vorles", "teor", "theor", "cours", "lezion", "hoorcol", "wyklad", "predn", "forel", "лек")
_SHORT_LECTURES = frozenset(("", "v", "vl", "vo", "l", "t", "cm", "hc", "w", "lcd"))


def courses_of(meetings: Sequence[Meeting], slots: Slots) -> dict[str, list[Meeting]]:
    """Return the meetings of each course, by the course's code.

    The sessions of a course differ only in their time and room, so a class whose meetings differ in more is several.
    """

    def likeness(m: Meeting) -> Hashable:
        return m.what, m.lecturers, m.groups, m.weeks, m.end - m.start, slots.length(m), bool(m.room), m.location

    courses = [lane for alike in grouped(meetings, likeness).values() for lane in _lanes(alike)]
    codes: dict[str, list[Meeting]] = {}
    for siblings in grouped(courses, lambda own: own[0].code).values():
        has_kinds = len({own[0].kind for own in siblings}) > 1
        for alike in grouped(siblings, lambda own: own[0].kind).values():
            has_groups = len({own[0].groups for own in alike}) > 1
            for own in alike:
                first = own[0]
                parts = [first.kind * has_kinds, "".join(first.groups) * (has_groups and len(first.groups) == 1)]
                codes[unused_code("-".join(filter(None, [first.code, *parts])), codes, start=2)] = own
    return codes


def unused_code(wanted: str, taken: Collection[str], start: int = 1) -> str:
    code = wanted[: limits.ID_LENGTH].strip()
    if code not in taken:
        return code
    endings = (str(number) for number in count(start))
    return next(own for ending in endings if (own := free_code(code, (), ending)) not in taken)


def codes_for(names: Iterable[str]) -> dict[str, str]:
    """Return a code for each name. It is the name itself, unless that is too long."""
    codes: dict[str, str] = {}
    for name in sorted(set(names)):
        codes[unused_code(name, codes)] = name
    return {name: code for code, name in codes.items()}


def kind_of(label: str) -> str:
    """No class of a list is a tutorial, since the list names each of its groups."""
    word = words_in(label)
    return "lecture" if word in _SHORT_LECTURES or word.startswith(_LECTURES) else "exercise"


def group_names(courses: Mapping[str, Sequence[Meeting]]) -> dict[str, str | None]:
    """Return each course's `group`. Two courses of a module may overlap only if they name different ones."""
    found: dict[str, str | None] = {}
    for codes in grouped(courses, lambda code: courses[code][0].module).values():
        firsts = {code: courses[code][0] for code in codes}
        everybody = {name for first in firsts.values() for name in first.groups}
        sections = Counter(kind for kind, _ in {(first.kind, first.section) for first in firsts.values()})
        for code, first in firsts.items():
            # The only lecture of a module is for the students of all its labs.
            is_for_all = sections[first.kind] == 1 < len(sections) and kind_of(first.kind) == "lecture"
            own = "" if set(first.groups) == everybody else ", ".join(first.groups)
            found[code] = (own if is_for_all else first.section or own)[: limits.ID_LENGTH - 8].strip() or None
        _set_parallel_apart({code: courses[code] for code in codes}, found)
    return found


def _set_parallel_apart(module: Mapping[str, Sequence[Meeting]], names: dict[str, str | None]) -> None:
    """Number the courses of a module that the list holds side by side, unless one section is in two places at once."""
    course_of = {id(meeting): code for code, meetings in module.items() for meeting in meetings}
    parallel: set[str] = set()
    for first, second in overlapping(meeting for meetings in module.values() for meeting in meetings):
        pair = course_of[id(first)], course_of[id(second)]
        is_clash = first.section and first.section == second.section and first.kind != second.kind
        if not is_clash and names[pair[0]] == names[pair[1]]:
            parallel.update(pair)
        elif not is_clash:
            parallel.update(code for code in pair if names[code] is None)
    taken = {names[code] or "" for code in module}
    for code in (code for code in module if code in parallel):
        stem = names[code] or module[code][0].section[: limits.ID_LENGTH - 8].strip()
        labels = (f"{stem} ({number})" if stem else str(number) for number in count(1))
        names[code] = label = next(label for label in labels if label not in taken)
        taken.add(label)


def _lanes(meetings: Sequence[Meeting]) -> list[list[Meeting]]:
    """Divide meetings so that none overlap within a part, as the sessions of one course must not."""
    lanes: list[list[Meeting]] = []
    for meeting in sorted(meetings, key=lambda meeting: meeting.when):
        free = (lane for lane in lanes if (lane[-1].weekday, lane[-1].end) <= (meeting.weekday, meeting.start))
        if lane := next(free, None):
            lane.append(meeting)
        else:
            lanes.append([meeting])
    return lanes
