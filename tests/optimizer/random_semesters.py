"""Adds groups of students, places, teaching weeks and long pauses to a random term's data."""

import itertools


def add_real_semester(rng, data, strictness):
    for add in (_groups, _places, _weeks, _pauses):
        if rng.random() < 0.6:
            add(rng, data, strictness)
    for course in data["courses"]:
        course["tags"] = rng.sample(["lab", "talk"], rng.randint(0, 2))


def _groups(rng, data, strictness):
    periods = [f"{day} {slot['start']}" for day in data["days"] for slot in data["slots"]]
    codes = [course["id"] for course in data["courses"]]
    for course in data["courses"]:
        course["group"] = rng.choice([None, "one", "two"])
        if course["kind"] == "tutorial" and not course.get("followed_by") and rng.random() < 0.6:
            course["sessions"] = max(course["sessions"] or 1, rng.randint(2, 3))
    for i in range(rng.randint(0, 2 + len(codes) // 4)):
        wholes = [curriculum["id"] for curriculum in data["curricula"]]
        own = rng.sample(codes, rng.randint(0, min(2, len(codes))))
        part = {"id": f"G{i}", "part_of": rng.sample(wholes, rng.randint(1, min(2, len(wholes))))}
        part |= {"mandatory": own[:1], "elective": {code: rng.randint(1, 4) for code in own[1:]}}
        data["curricula"].append(part | {"max_per_day": rng.randint(2, 4) if rng.random() < 0.2 * strictness else None})
    for curriculum in data["curricula"]:
        curriculum["size"] = rng.choice([None, 10, 30, 60])
        if rng.random() < 0.4 * strictness:
            curriculum["unavailable"] = rng.sample(periods, rng.randint(1, 1 + len(periods) // 6))


def _places(rng, data, strictness):
    by_code = {course["id"]: course for course in data["courses"]}
    for course in data["courses"]:
        course.setdefault("no_room", rng.random() < 0.3)
        if course.get("followed_by") and rng.random() < 0.95:
            by_code[course["followed_by"]]["no_room"] = course["no_room"]
    for room in data["rooms"][1:]:
        room["reserved"] = rng.random() < 0.3 * strictness
    data["travel"] = rng.random() < 0.5


def _weeks(rng, data, strictness):
    data["teaching_weeks"] = rng.sample(["A", "B"], 2) + rng.choices("AB", k=rng.randint(0, 3))
    numbers = range(1, len(data["teaching_weeks"]) + 1)
    for course in data["courses"]:
        if rng.random() < 0.4:
            course["weeks"] = rng.sample(numbers, rng.randint(1, len(numbers)))
    for course, follower in itertools.pairwise(data["courses"]):
        if course.get("followed_by"):
            follower["weeks"] = course["weeks"]


def _pauses(rng, data, strictness):
    """Some slots end ten minutes early, which makes a long pause, and others five, which does not."""
    data["long_pause"] = 10
    for slot in data["slots"]:
        hours, minutes = map(int, slot["end"].split(":"))
        end = 60 * hours + minutes - rng.choice([0, 0, 5, 10])
        slot["end"] = f"{end // 60:02}:{end % 60:02}"
