"""Random entries of `rules`. They are drawn from the classes' descriptions, so a new type is tested by being there."""

from pydantic import ValidationError

from optimizer.descriptions import described
from optimizer.grid import period_label
from optimizer.rules import RULE_TYPES, parse_rule


def random_rules(rng, term, strictness=1.0):
    """A quarter of the terms get none. A lower `strictness` makes hard rules rarer."""
    count = rng.choice([0, 1, 2, 3]) * (1 + len(term["courses"]) // 6)
    return [
        random_rule(rng, term, f"rule{i}", rng.choice(list(RULE_TYPES)), hard=rng.random() < 0.4 * strictness)
        for i in range(count)
    ]


def random_rule(rng, term, code, type_name, hard):
    starts = [slot["start"] for slot in term["slots"]]
    names = {
        "slot": starts,
        "period": [period_label(day, start) for day in term["days"] for start in starts],
        "room": [room["id"] for room in term["rooms"]],
        "lecturer": [lecturer["id"] for lecturer in term["lecturers"]],
        "course": [course["id"] for course in term["courses"]],
        "curriculum": [curriculum["id"] for curriculum in term["curricula"]],
        "word": ["lab", "talk"],
    }
    own = {"id": code, "name": None, "type": type_name, "weight": None if hard else rng.randint(1, 60) / 2}
    fields = [field for field in described(RULE_TYPES[type_name]).values() if field.name not in own]
    while True:
        entry = own | {field.name: _random_value(rng, field, names) for field in fields}
        try:
            if not list(parse_rule(entry).flaws()):
                return entry
        except ValidationError:
            continue


def _random_value(rng, field, names):
    if not field.required and rng.random() < (0.7 if field.refers in ("slot", "word") else 0.4):
        return None
    if field.allows_all and rng.random() < 0.4:
        return "all"
    if field.refers and field.shape == "list":
        pool = names[field.refers]
        most = len(pool) if field.refers in ("slot", "period") else min(len(pool), 4)
        return rng.sample(pool, rng.randint(min(1, most), most))
    if field.refers:
        return rng.choice(names[field.refers])
    if field.choices:
        return rng.choice(field.choices)
    return rng.random() < 0.5 if field.value_type is bool else rng.choice([0, 1, 1, 1, 2, 2, 3])
