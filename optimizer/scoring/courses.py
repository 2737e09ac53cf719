"""The criteria counted per course or pair of courses."""

from collections.abc import Iterator

from optimizer.scoring.cases import Case
from optimizer.scoring.local import period_counts, room_counts
from optimizer.scoring.week import Week


def periods_and_rooms(week: Week) -> Iterator[Case]:
    for course, use in week.taught():
        label = week.grid.labels[use.period]
        counts = list(period_counts(week.problem, course, label))
        rooms = (use.room,) if use.room else ()
        if use.room:
            counts += room_counts(course, week.problem.room[use.room])
        yield from (Case(name, (course.id,), (label,), rooms, amount=amount) for name, amount in counts)


def extra_room(week: Week) -> Iterator[Case]:
    for starts in week.starts.values():
        if (extra := len({use.room for use in starts}) - 1) > 0:
            yield week.case("extra_room", starts, amount=extra)


def too_few_days(week: Week) -> Iterator[Case]:
    for course in week.courses:
        if course.min_days and (missing := course.min_days - len(week.days_of(course.id))) > 0:
            periods = tuple(week.grid.labels[use.period] for use in sorted(week.starts[course.id]))
            yield Case("too_few_days", (course.id,), periods, amount=missing)


def same_day(week: Week) -> Iterator[Case]:
    """This is the paper's z11."""
    for pair in week.problem.prefer_different_days:
        yield from (week.case("same_day", uses) for uses in week.shared_days(*pair))


def wrong_order(week: Week) -> Iterator[Case]:
    """This is the paper's z12."""
    for first, second in week.problem.order:
        if week.starts[first] and week.starts[second]:
            should_lead, should_follow = min(week.starts[first]), min(week.starts[second])
            if should_follow.period < should_lead.period:
                yield week.case("wrong_order", [should_follow, should_lead])


CRITERIA = (periods_and_rooms, extra_room, too_few_days, same_day, wrong_order)
