"""The limits that lecturers state themselves, and the rules of the term that they become.

The answer about a type of limit is None, or a number and whether it is a must: `{"number": 3, "must": True}`. The rule
is known by the start of its code, so it stays the lecturer's through renamings, exports and next year's copy.
"""

from collections.abc import Collection, Iterable
from itertools import count
from typing import Any

from django.db.models import Q

from optimizer.descriptions import ALL
from optimizer.rules import RULE_TYPES, Limit, Rule
from optimizer.rules.limit import Mark
from planning.terms.data import typed_records
from planning.terms.deleting import delete_entries
from planning.terms.models import Change, Lecturer, Term
from planning.terms.saving import add_entry, save_entries
from preferences.planner_edits import SOURCE
from timetable_site.accounts.models import User

Stated = dict[str, Any] | None

LIMIT_TYPES = {
    f"limit_{name}": kind for name, kind in RULE_TYPES.items() if issubclass(kind, Limit) and kind.asked_of_lecturers
}
"""Each type of limit that lecturers can state, by the name of its question."""
CODE_START = "asked-"
WISH_WEIGHT = 20
"""A wish starts as a medium one. If the planner gives it another weight, later answers keep that."""


def type_of(field: str) -> str:
    return field.removeprefix("limit_")


def as_rule(field: str, stated: dict[str, Any], lecturer: str, code: str = CODE_START) -> Limit:
    kind = LIMIT_TYPES[field]
    values = {"id": code, "type": type_of(field), "lecturers": [lecturer], kind.usual_bound: stated["number"]}
    return kind.model_validate(values | {"weight": None if stated["must"] else WISH_WEIGHT})


def stated_in(rule: Limit | None) -> Stated:
    return {"number": getattr(rule, rule.usual_bound), "must": rule.hard} if rule else None


def own_limits(rules: Iterable[Rule], lecturer: str) -> dict[str, Limit]:
    """The rules that came from this lecturer's answers. One that a planner has made into more is the planner's."""
    own: dict[str, Limit] = {}
    for rule in rules:
        if isinstance(rule, Limit) and rule.id.startswith(CODE_START) and rule.lecturers == (lecturer,):
            besides = rule.model_dump(exclude={"id", "name", "type", "lecturers", "weight"}, exclude_defaults=True)
            if besides.keys() == {rule.usual_bound}:
                own.setdefault(f"limit_{rule.type}", rule)
    return own


def stored_limits(term: Term, lecturers: Collection[Lecturer]) -> dict[int, dict[str, Limit]]:
    """The own limits of each of these lecturers, by primary key."""
    rows = term.rules.filter(code__startswith=CODE_START, links__lecturer__in=lecturers)
    rules = typed_records(term, Rule, set(rows.values_list("pk", flat=True))).values()  # type: ignore[type-abstract]
    return {lecturer.pk: own_limits(rules, lecturer.code) for lecturer in lecturers}


def rules_concerning(term: Term, lecturer: Lecturer, courses: Collection[int]) -> tuple[Rule, ...]:
    named = Q(links__lecturer=lecturer) | Q(links__course__in=courses) | Q(parameters__lecturers=ALL)
    pks = set(term.rules.filter(named).values_list("pk", flat=True))
    return tuple(typed_records(term, Rule, pks).values())  # type: ignore[type-abstract]


def sensible_numbers(field: str, days: int, slots: int) -> range:
    """The numbers that somebody who teaches could keep to and could also miss, found by letting the type read days."""
    probe = LIMIT_TYPES[field].model_construct(max=0)
    lightest = [Mark.SAME_SITE]
    fullest = [Mark.SAME_SITE] + [Mark.NEW_SITE] * (slots - 1)
    emptiest = [Mark.SAME_SITE] + [Mark.FREE] * (slots - 2) + [Mark.NEW_SITE] * (slots > 1)
    most = max(probe.day_total(fullest), probe.day_total(emptiest)) * (days if probe.summed == "week" else 1)
    return range(probe.day_total(lightest), most) if probe.usual_bound == "max" else range(1, most + 1)


def edited_by_planner(term: Term, lecturer: Lecturer, field: str) -> bool:
    pks = term.rules.filter(code__startswith=CODE_START, type=type_of(field), links__lecturer=lecturer).values("pk")
    changes = term.changes.filter(kind="rule", entry_id__in=pks, action=Change.Action.CHANGE)
    return changes.exclude(source=SOURCE).exists()


def store_limit(term: Term, lecturer: Lecturer, field: str, stated: Stated, user: User | None) -> None:
    """Add, change or delete the lecturer's rule of one type. The term must be locked."""
    rule = stored_limits(term, [lecturer])[lecturer.pk].get(field)
    if rule and stated:
        weight = None if stated["must"] else WISH_WEIGHT if rule.hard else rule.weight
        values = {rule.usual_bound: stated["number"], "weight": weight}
        save_entries(term, {("rule", rule.id): values}, user, source=SOURCE)
    elif rule:
        delete_entries(term, [term.rules.get(code=rule.id)], user, source=SOURCE)
    elif stated:
        taken = set(term.rules.filter(code__startswith=CODE_START).values_list("code", flat=True))
        code = next(code for number in count(1) if (code := f"{CODE_START}{type_of(field)}-{number}") not in taken)
        new = as_rule(field, stated, lecturer.code, code)
        add_entry(term, "rule", new.model_dump(mode="json"), user, source=SOURCE)
