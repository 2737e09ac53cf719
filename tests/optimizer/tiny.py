"""Seeded random terms that use every feature, and the true fronts of those small enough to enumerate."""

import itertools
import math
import random

from optimizer import Session, score
from optimizer.criteria import DEFAULT_WEIGHTS
from optimizer.formats import parse_problem
from optimizer.fronts import non_dominated
from tests.optimizer.random_rules import random_rules
from tests.optimizer.random_semesters import add_real_semester

DAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]


def slots(count):
    step = 30 if count <= 32 else 15
    times = [f"{8 + i * step // 60:02}:{i * step % 60:02}" for i in range(count + 1)]
    return [{"start": start, "end": end} for start, end in itertools.pairwise(times)]


def random_term(seed, days, slot_count, course_count, room_count, strictness=1.0):
    """It may have no valid timetable. A lower `strictness` makes hard rules rarer."""
    rng = random.Random(seed)
    starts = [slot["start"] for slot in slots(slot_count)]
    periods = [f"{day} {start}" for day in DAYS[:days] for start in starts]

    def maybe(chance, value):
        return value if rng.random() < chance else None

    def rule(chance, value):
        return maybe(chance * strictness, value)

    def some(items, most):
        return rng.sample(items, rng.randint(1, max(1, min(most, len(items)))))

    def pairs(items, most):
        everything = [rng.sample(pair, 2) for pair in itertools.combinations(items, 2)]
        return some(everything, most) if everything else None

    rooms = [
        {
            "id": f"R{i}",
            "seats": rng.choice([10, 20, 35]) if i else 40,
            "features": ["lab"] if not i else maybe(0.5, ["lab"]),
            "unavailable": rule(0.3, some(periods, len(periods) // 5)),
            "penalty": maybe(0.3, rng.randint(1, 9)),
            "daily_setup": maybe(0.3, True),
            "site": maybe(0.6, rng.choice("NS")),
        }
        for i in range(room_count)
    ]
    lecturers = [
        {
            "id": f"L{i}",
            "unavailable": rule(0.3, some(periods, len(periods) // 5)),
            "within_day": rng.choice([None, "consecutive", "breaks"]),
            "across_week": rng.choice([None, "consecutive", "spread"]),
            "teaching_days": maybe(0.6, rng.randint(1, days)),
            "max_per_day": rule(0.25, rng.randint(2, 4)),
        }
        for i in range(course_count // 2 + 1)
    ]
    fortnightly = rng.random() < 0.5
    courses = []
    for i in range(course_count):
        module = maybe(0.5, f"M{rng.randrange(course_count // 2 + 1)}")
        kind = rng.choice(["lecture", "lecture", "exercise", "tutorial"])
        courses.append(
            {
                "id": f"C{i}",
                "module": module,
                "kind": kind,
                "seats": rng.choice([0, 8, 15, 30]),
                "sessions": maybe(0.3, rng.randint(2, 2 if course_count < 6 else 3)),
                "lecturers": maybe(0.6 if kind == "tutorial" else 0.95, some([t["id"] for t in lecturers], 1 + i % 2)),
                "features": rule(0.2, ["lab"]),
                "rooms": rule(0.1, ["R0", *some([room["id"] for room in rooms], 2)]),
                "preferred": maybe(0.7, some(periods, len(periods) // 2)),
                "fixed": rule(0.1, some(periods, 1)),
                "previous": maybe(0.5, some(periods, 2)),
                "unavailable": rule(0.15, some(periods, len(periods) // 5)),
                "min_days": maybe(0.3, rng.randint(1, 3)),
                "length": maybe(0.2, min(slot_count, rng.randint(2, 2 + slot_count // 8))),
                "weeks": maybe(0.5 * fortnightly, rng.choice("AB")),
            }
        )
    for course, follower in itertools.pairwise(courses):
        if slot_count > 1 and rule(0.15, True):
            course["followed_by"], follower["weeks"] = follower["id"], course["weeks"]
            follower["sessions"] = max(course["sessions"] or 1, follower["sessions"] or 1)
    codes = [course["id"] for course in courses]
    curricula = []
    for i in range(course_count // 3 + 1):
        mandatory = maybe(0.9, some(codes, 4)) or []
        elective = {code: rng.randint(1, 4) for code in codes if code not in mandatory and rng.random() < 0.7}
        limit = rule(0.2, rng.randint(2, 4))
        curricula.append({"id": f"K{i}", "mandatory": mandatory, "elective": elective, "max_per_day": limit})
    data = {
        "format": "timetable-instance/1",
        "days": DAYS[:days],
        "slots": slots(slot_count),
        "rooms": rooms,
        "room_conflicts": rule(0.4, pairs([room["id"] for room in rooms], 1 + room_count // 4)),
        "lecturers": lecturers,
        "courses": courses,
        "curricula": curricula,
        "order": maybe(0.7, pairs(codes, course_count)),
        "different_days": rule(0.3 * (days > 1), pairs(codes, course_count // 4)),
        "prefer_different_days": maybe(0.7, pairs(codes, course_count)),
        "period_groups": rule(0.3, [{"name": "late", "periods": some(periods, 1 + len(periods) // 3), "max": 1}]),
        "period_penalties": {period: rng.randint(0, 8) / 2 for period in some(periods, len(periods))},
        "weights": {name: rng.randint(0, 40) / 2 for name in DEFAULT_WEIGHTS if rng.random() < 0.6},
        "closed": rule(0.15, some(periods, 1)),
        "lunch": rule(0.3 * (slot_count > 2), rng.sample(starts, min(2, slot_count))),
        "soft_capacity": maybe(0.3, True),
    }
    if rng.random() < 0.7:
        add_real_semester(rng, data, strictness)
    return parse_problem(data | {"rules": random_rules(rng, data, strictness)})


def _placements(problem, course):
    rooms = [room.id for room in problem.rooms if problem.suits(course, room)]
    rooms = [None] if course.no_room else rooms
    places = [(problem.grid.labels[start], room) for start in problem.open_starts(course) for room in rooms]
    choose = itertools.combinations_with_replacement if course.no_room else itertools.combinations
    return [tuple(Session(course.id, *place) for place in choice) for choice in choose(places, course.sessions)]


def tiny_term(seed, most=1500):
    """A term with at most `most` ways to place its sessions. About a quarter have no valid timetable."""
    rng = random.Random(seed)
    while True:
        days, slot_count = rng.choice([(1, 1), (1, 3), (1, 4), (1, 5), (2, 2), (2, 3), (2, 3), (3, 2), (5, 1), (2, 4)])
        courses = rng.randint(2, 4) if days * slot_count > 1 else rng.randint(1, 2)
        problem = random_term(rng.random(), days, slot_count, courses, rng.randint(1, 3), strictness=0.8)
        if 0 < math.prod(len(_placements(problem, course)) for course in problem.courses) <= most:
            return problem


def all_timetables(problem, pins=()):
    """Each valid timetable, with its score."""
    choices = itertools.product(*(_placements(problem, course) for course in problem.courses))
    timetables = (sum(choice, ()) for choice in choices)
    scored = ((sessions, score(problem, sessions, pins)) for sessions in timetables)
    return [(sessions, result) for sessions, result in scored if not result.violations]


def true_front(timetables, bound=None):
    """The (lecturers, students) that nothing within the bound beats."""
    points = [(s.lecturers, s.students) for _, s in timetables if bound is None or s.perturbations <= bound]
    return non_dominated(points, lambda point: point)
