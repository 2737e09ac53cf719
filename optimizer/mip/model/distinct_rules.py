"""The relations that count the different values of their sessions, such as days or rooms.

A flag per value says exactly whether some session has it, so the count is exact whichever way a rule pushes it.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from itertools import pairwise

from optimizer.mip.model.linear import ZERO, Model, Sum, total
from optimizer.mip.model.options import most_at_once
from optimizer.mip.model.variables import Variables
from optimizer.records import Course
from optimizer.rules.relation import DistinctRelation, Meeting


def distinct_amount(variables: Variables, rule: DistinctRelation, courses: Sequence[Course]) -> Sum:
    """Return the amount of one week. For a hard rule that is 0, and the rows that keep it so are added."""
    model = variables.model
    flags: dict[Hashable, list[Sum]] = defaultdict(list)
    own_counts = []
    for course in courses:
        own, own_count = _values_of(variables, rule, course)
        own_counts.append(own_count)
        for value, flag in own.items():
            flags[value].append(flag)
    count = total(map(model.any_of, flags.values()))
    most = min(len(flags), sum(course.sessions for course in courses))
    if rule.less_own:
        count -= _greatest(model, own_counts, most)
    amounts = [rule.count_amount(number) for number in range(most + 1)]
    if rule.hard:
        allowed = [number for number, amount in enumerate(amounts) if not amount]
        model.at_least(count, min(allowed, default=most + 1))
        model.at_most(count, max(allowed, default=most))
        return ZERO
    steps = zip(pairwise(amounts), model.one_by_one(count, most), strict=False)
    return total((after - before) * reached for (before, after), reached in steps) + amounts[0]


def _values_of(variables: Variables, rule: DistinctRelation, course: Course) -> tuple[dict[Hashable, Sum], Sum]:
    """Return, per value, whether one of the course's sessions has it, and the number of different values."""
    model = variables.model
    counts: dict[Hashable, list[Sum]] = defaultdict(list)
    for meeting, count in _choices(variables, rule, course):
        counts[rule.value(meeting)].append(count)
    all_count = counts.pop(None, None) is None
    if course.sessions == 1:
        flags = {value: total(own) for value, own in counts.items()}
    else:
        at_once = 1 if rule.needs_rooms and not course.no_room else most_at_once(course)
        flags = {value: model.any_of(own, at_once) for value, own in counts.items()}
        for value, own in counts.items():
            if len(own) * at_once > course.sessions:
                model.at_most(total(own) - course.sessions * flags[value], 0)  # This only tightens the relaxation.
    all_differ = course.sessions == 1 or (most_at_once(course) == 1 and all(len(own) == 1 for own in counts.values()))
    return flags, Sum({}, course.sessions) if all_count and all_differ else total(flags.values())


def _choices(variables: Variables, rule: DistinctRelation, course: Course) -> Iterator[tuple[Meeting, Sum]]:
    for start, count in variables.start[course.id].items():
        meeting = variables.meeting(course, start)
        if rule.needs_rooms and not course.no_room:
            for room, chosen in variables.place[course.id][start].items():
                yield meeting._replace(room=room), chosen
        else:
            yield meeting, count


def _greatest(model: Model, counts: Sequence[Sum], most: int) -> Sum:
    """Return exactly the greatest of the counts, which are from 0 to `most`."""
    known = max((count.constant for count in counts if not count.terms), default=0)
    unknown = [count for count in counts if count.terms]
    if not unknown:
        return Sum({}, known)
    greatest, attained = model.variable(most), []
    for count in (*unknown, Sum({}, known)):
        attained.append(model.variable())
        model.at_least(greatest - count, 0)
        model.at_most(greatest - count - most * (1 - attained[-1]), 0)
    model.exactly(total(attained), 1)
    return greatest
