"""The smallest groups of students: the curricula that have no parts, each with all that it inherits."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from optimizer import limits
from optimizer.records import Course, Curriculum


class Group(Curriculum):
    """Rules and criteria are measured on these, and not on the curricula as they are written."""

    line: tuple[str, ...]
    """It has the group's own id, and those of all that it is part of."""
    share: float
    """The group's costs count this much, so that splitting a cohort into equal groups leaves its cost as it was."""


class Audience(NamedTuple):
    """The groups that may come to a tutorial. A session is *open* if one of them has nothing else at that time."""

    tutorial: Course
    groups: tuple[Group, ...]
    curriculum: str | None = None
    needed: int = 0
    """So many sessions must be open to seat the students of `curriculum`."""


def line_of(curriculum: Curriculum, by_id: Mapping[str, Curriculum]) -> list[Curriculum]:
    """Return the curriculum and all that it is part of. It stops once there are more of these than are allowed."""
    line, seen = [curriculum], {curriculum.id}
    for member in line:  # The list grows while the loop runs.
        for code in member.part_of:
            if code not in seen and code in by_id and len(line) <= limits.WHOLES + 1:
                seen.add(code)
                line.append(by_id[code])
    return line


def smallest_groups(by_id: Mapping[str, Curriculum]) -> tuple[Group, ...]:
    wholes = {code for curriculum in by_id.values() for code in curriculum.part_of}
    lines = [line_of(curriculum, by_id) for curriculum in by_id.values() if curriculum.id not in wholes]
    parts = Counter(member.id for line in lines for member in line)
    return tuple(_group(line, 1 / max(parts[member.id] for member in line)) for line in lines)


def _group(line: Sequence[Curriculum], share: float) -> Group:
    mandatory = dict.fromkeys(code for member in line for code in member.mandatory)
    elective: dict[str, int] = {}
    for member in line:
        for code, weight in member.elective.items():
            if code not in mandatory:
                elective[code] = max(weight, elective.get(code, 0))
    inherited: dict[str, Any] = {
        "mandatory": tuple(mandatory),
        "elective": elective,
        "unavailable": tuple(dict.fromkeys(period for member in line for period in member.unavailable)),
        "max_per_day": min((member.max_per_day for member in line if member.max_per_day is not None), default=None),
    }
    return Group.model_construct(line=tuple(member.id for member in line), share=share, **dict(line[0]) | inherited)


def audiences(groups: Sequence[Group], course: Mapping[str, Course]) -> Iterator[Audience]:
    """Yield each tutorial with all the groups that take it, as a mandatory course or as an elective."""
    takers = defaultdict(list)
    for group in groups:
        for code in (*group.mandatory, *group.elective):
            if not course[code].plenary:
                takers[code].append(group)
    return (Audience(course[code], tuple(own)) for code, own in takers.items())


def seat_demands(
    curricula: Sequence[Curriculum], parts: Mapping[str, Sequence[Group]], course: Mapping[str, Course]
) -> Iterator[Audience]:
    """Yield each mandatory tutorial of which a curriculum needs several sessions. Reaching one is a rule of its own."""
    for curriculum in curricula:
        for tutorial in (course[code] for code in curriculum.mandatory):
            if curriculum.size and tutorial.seats and not tutorial.plenary:
                needed = min(tutorial.sessions, -(-curriculum.size // tutorial.seats))
                if needed > 1:
                    yield Audience(tutorial, tuple(parts[curriculum.id]), curriculum.id, needed)
