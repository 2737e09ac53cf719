"""The hard rules that hold in every term, one function each. A clash's amount is the number of uses too many."""

from collections import Counter
from collections.abc import Container, Iterable, Iterator, Sequence
from itertools import product

from optimizer.scoring.cases import Case
from optimizer.scoring.week import Week, diary, uses_in
from optimizer.timetable import Pin, Session


def session_count(week: Week) -> Iterator[Case]:
    for course in week.courses:
        starts = week.starts[course.id]
        if len(starts) != course.sessions:
            yield Case("session_count", (course.id,), tuple(week.grid.labels[use.period] for use in starts))
    yield from inside_one_day(week)


def inside_one_day(week: Week) -> Iterator[Case]:
    """This is the part of `session_count` that moving a session can break."""
    for course in week.courses:
        for use in week.starts[course.id]:
            if not week.grid.fits(use.period, course.length):
                yield week.case("session_count", [use])


def room_suitable(week: Week) -> Iterator[Case]:
    for course in week.courses:
        for use in week.starts[course.id]:
            suitable = week.problem.suits(course, week.problem.room[use.room]) if use.room else course.no_room
            if not suitable:
                yield week.case("room_suitable", [use])


def room_clash(week: Week) -> Iterator[Case]:
    for periods in week.rooms.values():
        yield from (week.case("room_clash", uses, amount=len(uses) - 1) for uses in periods.values() if len(uses) > 1)


def room_unavailable(week: Week) -> Iterator[Case]:
    for room, periods in week.rooms.items():
        for use in uses_in(periods, *week.grid.numbers(week.problem.room[room].unavailable)):
            yield week.case("room_unavailable", [use])


def room_conflict(week: Week) -> Iterator[Case]:
    for a, b in week.problem.room_conflicts:
        first, second = week.rooms.get(a, {}), week.rooms.get(b, {})
        whole_day = week.problem.room[a].daily_setup or week.problem.room[b].daily_setup
        for p, q in product(first, second):
            if p == q or (whole_day and week.grid.day(p) == week.grid.day(q)):
                yield week.case("room_conflict", first[p] + second[q])


def lecturer_clash(week: Week) -> Iterator[Case]:
    for lecturer, periods in week.lecturers:
        for uses in periods.values():
            if len(uses) > 1:
                yield week.case("lecturer_clash", uses, lecturer=lecturer.id, amount=len(uses) - 1)


def lecturer_unavailable(week: Week) -> Iterator[Case]:
    for lecturer, periods in week.lecturers:
        for use in uses_in(periods, *week.grid.numbers(lecturer.unavailable)):
            yield week.case("lecturer_unavailable", [use], lecturer=lecturer.id)


def fixed_period(week: Week) -> Iterator[Case]:
    for course in week.courses:
        for label in course.fixed:
            if all(use.period != week.grid.number[label] for use in week.starts[course.id]):
                yield Case("fixed_period", (course.id,), (label,))


def module_clash(week: Week) -> Iterator[Case]:
    """Courses that name no group belong to each part of their module, but their clash is reported once."""
    seen = set()
    for members in week.problem.module_parts:
        for uses in diary(use for course in members for use in week.uses[course.id]).values():
            if len(uses) > 1 and any(week.problem.course[use.course].plenary for use in uses):
                if tuple(uses) not in seen:
                    yield week.case("module_clash", uses, group=members[0].module, amount=len(uses) - 1)
                seen.add(tuple(uses))


def curriculum_clash(week: Week) -> Iterator[Case]:
    for curriculum, mandatory, _ in week.curricula:
        for uses in mandatory.values():
            if len(uses) > 1:
                yield week.case("curriculum_clash", uses, curriculum=curriculum.id, amount=len(uses) - 1)


def curriculum_unavailable(week: Week) -> Iterator[Case]:
    for group, mandatory, _ in week.curricula:
        for use in uses_in(mandatory, *week.grid.numbers(group.unavailable)):
            yield week.case("curriculum_unavailable", [use], curriculum=group.id)


def pick_tutorials(week: Week, tutorials: Iterable[str], taken: Container[int]) -> dict[str, int] | None:
    """The start of one session of each tutorial, clear of the taken periods and of each other, if there is one."""
    options = {}
    for tutorial in tutorials:
        length = week.problem.course[tutorial].length
        spans = (range(start, start + length) for start in sorted({use.period for use in week.starts[tutorial]}))
        options[tutorial] = [span for span in spans if not any(period in taken for period in span)]
    # Picks that hold the same periods are as good as each other, so each such set is followed up only once.
    order = sorted(options, key=lambda tutorial: len(options[tutorial]))
    stack: list[tuple[frozenset[int], tuple[int, ...]]] = [(frozenset(), ())]
    seen = set()
    while stack:
        busy, picks = stack.pop()
        if len(picks) == len(order):
            return dict(zip(order, picks, strict=True))
        for span in reversed(options[order[len(picks)]]):
            if busy.isdisjoint(span) and (after := busy.union(span)) not in seen:
                seen.add(after)
                stack.append((after, (*picks, span.start)))
    return None


def mandatory_tutorials(week: Week, mandatory: Iterable[str]) -> list[str]:
    return [course for course in mandatory if week.starts[course] and not week.problem.course[course].plenary]


def tutorial_reachable(week: Week) -> Iterator[Case]:
    for curriculum, mandatory, _ in week.curricula:
        tutorials = mandatory_tutorials(week, curriculum.mandatory)
        if tutorials and pick_tutorials(week, tutorials, week.taken(curriculum)) is None:
            uses = [use for tutorial in tutorials for use in week.uses[tutorial]]
            uses += uses_in(mandatory, *(use.period for use in uses))
            yield week.case("tutorial_reachable", uses, curriculum=curriculum.id)


def tutorial_seats(week: Week) -> Iterator[Case]:
    """The amount is the number of further sessions that must be open. One that has no place yet counts as open."""
    for demand in week.problem.seat_demands:
        closed = week.closed_to(demand)
        if (missing := demand.needed - (demand.tutorial.sessions - len(closed))) > 0:
            uses = week.clashing_with(demand, closed)
            yield week.case("tutorial_seats", uses, curriculum=demand.curriculum, amount=missing)


def different_days(week: Week) -> Iterator[Case]:
    for pair in week.problem.different_days:
        yield from (week.case("different_days", uses) for uses in week.shared_days(*pair))


def follow_up(week: Week) -> Iterator[Case]:
    for course in week.courses:
        if course.followed_by:
            followers = {(use.period, use.room) for use in week.starts[course.followed_by]}
            for period, _, room in week.starts[course.id]:
                if not week.grid.fits(period, course.length + 1) or (period + course.length, room) not in followers:
                    rooms = (room,) if room else ()
                    yield Case("follow_up", (course.id, course.followed_by), (week.grid.labels[period],), rooms)


def course_unavailable(week: Week) -> Iterator[Case]:
    for course, use in week.taught():
        label = week.grid.labels[use.period]
        if label in course.unavailable or label in week.problem.closed:
            yield week.case("course_unavailable", [use])


def pinned(sessions: Sequence[Session], pins: Sequence[Pin]) -> Iterator[Case]:
    """Pins belong to one solve and not to the term, so this is no member of RULES."""
    for (course, period, room), wanted in Counter(pin for pin in pins if pin.period or pin.room).items():
        if sum(s.course == course and period in (None, s.period) and room in (None, s.room) for s in sessions) < wanted:
            yield Case("pinned", (course,), (period,) if period else (), (room,) if room else ())


RULES = (
    session_count,
    room_suitable,
    room_clash,
    room_unavailable,
    room_conflict,
    lecturer_clash,
    lecturer_unavailable,
    fixed_period,
    module_clash,
    curriculum_clash,
    curriculum_unavailable,
    tutorial_reachable,
    tutorial_seats,
    different_days,
    follow_up,
    course_unavailable,
)
