"""Copies of entries, and of a module with all its courses."""

from collections import defaultdict
from collections.abc import Mapping

from django.db import transaction

from planning.terms.data import records_of
from planning.terms.labels import FIELDS
from planning.terms.memberships import add_memberships
from planning.terms.models import Module, Term
from planning.terms.new_codes import codes_like, unused
from planning.terms.new_entries import add_named
from planning.terms.references import replaced
from planning.terms.saving import add_entries
from planning.terms.schema import Record, Values
from planning.terms.storage.layout import KINDS
from timetable_site.accounts.models import User

_NOT_COPIED = {
    "room": ("conflicts",),
    "lecturer": ("email", "unconfirmed", "notes"),
    "course": ("fixed", "previous", "previous_rooms", "followed_by"),
}
"""What is true of the original alone, or would make the copy clash with it."""


def copy_of(kind: str, record: Record) -> Record:
    """The values that the form for a copy starts with. It has no code yet."""
    left_out = (KINDS[kind].code_key, *_NOT_COPIED.get(kind, ()))
    return {key: value for key, value in record.items() if key not in left_out}


def copy_memberships(term: Term, copies: Mapping[str, str], user: User | None) -> None:
    """Put each copy of a course into its original's curricula. `copies` has their codes, by the originals' codes."""
    memberships: dict[str, dict[str, int | None]] = defaultdict(dict)
    curricula = term.curricula.filter(courses__code__in=list(copies)).distinct()
    for record in records_of(term, "curriculum", curricula).values():
        for course, weight in (dict.fromkeys(record["mandatory"]) | record["elective"]).items():
            if course in copies:
                memberships[record["id"]][copies[course]] = weight
    add_memberships(term, memberships, user)


@transaction.atomic
def duplicate_module(original: Module, values: Values, user: User | None, *, same_curricula: bool) -> Module:
    """The copied courses relate to each other as the originals do, also by the rules that name no other course."""
    term = original.term
    module: Module = add_named(term, "module", values, user)
    courses = list(records_of(term, "course", original.courses.all()).values())
    taken, codes = codes_like(term, "course", module.code), {}
    for course in courses:
        ending = course["id"].removeprefix(original.code).lstrip("-")
        codes[course["id"]] = unused(f"{module.code}-{ending}".rstrip("-"), taken)
        taken.add(codes[course["id"]])
    edits = {("course", codes[course["id"]]): _course_copy(course, codes, original, module) for course in courses}
    rules = term.rules.filter(links__course__module=original).distinct()
    taken = set(term.rules.values_list("code", flat=True))
    for rule in records_of(term, "rule", rules).values():
        if codes.keys() >= set(rule["courses"]):
            taken.add(code := unused(rule["id"], taken))
            edits["rule", code] = copy_of("rule", rule) | {"courses": [codes[course] for course in rule["courses"]]}
    add_entries(term, edits, user)
    if same_curricula:
        copy_memberships(term, codes, user)
    return module


def _course_copy(course: Record, codes: Mapping[str, str], original: Module, module: Module) -> Record:
    copy = copy_of("course", course) | {"module": module.code, "followed_by": codes.get(course["followed_by"])}
    for name, field in FIELDS["course"].items():
        if field.refers == "course" and field.shape == "list":
            copy[name] = replaced(field, copy[name], codes)
    if original.name and module.name:
        copy["name"] = course["name"].replace(original.name, module.name)
    return copy
