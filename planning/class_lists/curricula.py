"""The curricula that a list's groups make: which are parts of others, and which courses their students choose among."""

import re
from collections.abc import Mapping, Sequence

from optimizer import limits
from optimizer.text import say
from planning.class_lists.meetings import Meeting, Report, overlapping
from planning.class_lists.names import words_in
from planning.terms.schema import Record

FEWEST_CHOICES = 5
"""If at least so many of a group's courses overlap, and a quarter of all, its students cannot be taking them all."""
_EVERYBODY = frozenset(("all", "all groups", "alle", "alle gruppen", "todos", "todas", "tous", "tutti", "wszyscy"))
_BOUNDARY = re.compile(r"(?<=\w)(?=[^\w])|(?<=\d)(?=[^\W\d])|(?<=[^\W\d])(?=\d)|(?<=[A-Z])(?=[a-z]$)")


def curricula_of(courses: Mapping[str, Sequence[Meeting]], codes: Mapping[str, str], report: Report) -> list[Record]:
    """`courses` has the meetings of each course by its code, and `codes` the code of each group by its name."""
    taken: dict[str, list[str]] = {name: [] for name in codes}
    for code, meetings in courses.items():
        for name in meetings[0].groups:
            taken[name].append(code)
    course_of = {id(meeting): code for code, meetings in courses.items() for meeting in meetings}

    def overlaps(*groups: str) -> list[tuple[str, str]]:
        own = dict.fromkeys(code for name in groups for code in taken[name])
        pairs = overlapping(meeting for code in own for meeting in courses[code])
        return [(course_of[id(first)], course_of[id(second)]) for first, second in pairs]

    records, choosing, nested = [], [], []
    for name, own in taken.items():
        chosen = _choices(overlaps(name), len(own), courses)
        whole = _whole_of(name, taken)
        # A name can mislead. Many overlaps between the two show that they are different students.
        if whole and len(overlaps(name, whole)) - len(overlaps(name)) - len(overlaps(whole)) > 2:
            whole = None
        choosing += [name] if chosen else []
        nested += [(name, whole)] if whole else []
        records.append(
            {
                "id": codes[name],
                "name": name[: limits.NAME_LENGTH],
                "mandatory": [code for code in own if code not in chosen],
                "elective": {code: 1 for code in own if code in chosen},
                "part_of": [codes[whole]] if whole else [],
            }
        )
    if nested:
        text = say("By their names, some groups are parts of others, such as “%(part)s” of “%(whole)s”.")
        report.guesses.append(say(text.template, part=nested[0][0], whole=nested[0][1]))
    if choosing:
        text = say(
            "Some groups, such as “%(group)s”, have parallel classes or too many overlaps to attend everything. "
            "Those courses are entered as electives."
        )
        report.guesses.append(say(text.template, group=choosing[0]))
    return records


def _choices(overlaps: Sequence[tuple[str, str]], count: int, courses: Mapping[str, Sequence[Meeting]]) -> set[str]:
    """Return the courses of a group that not all of its students can be attending."""
    involved = {code for pair in overlaps for code in pair}
    if len(involved) >= max(FEWEST_CHOICES, count / 4):
        return involved
    parallel: set[str] = set()
    for pair in overlaps:
        first, second = (courses[code][0] for code in pair)
        if (first.module, first.kind) == (second.module, second.kind):
            parallel.update(pair)
    return parallel


def _whole_of(name: str, names: Mapping[str, object]) -> str | None:
    """Return the group that this one is a part of, as “1A” is of “1”, and “MB1-A” of “MB1”."""
    if words_in(name) in _EVERYBODY:
        return None
    cuts = [match.start() for match in _BOUNDARY.finditer(name)]
    whole = next((name[:cut] for cut in reversed(cuts) if name[:cut] in names), None)
    return whole or next(
        (word for own in _EVERYBODY for word in (own, own.capitalize(), own.upper()) if word in names), None
    )
