"""Splitting a cohort into groups, and a course into one for each group. Both raise as the functions in `saving` do."""

from collections.abc import Sequence
from string import ascii_uppercase
from typing import NamedTuple

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from optimizer import limits
from planning.terms.data import record_of
from planning.terms.field_errors import editing
from planning.terms.models import Course, Curriculum
from planning.terms.new_codes import codes_like
from planning.terms.pairs import SIDES
from planning.terms.revising import lock
from planning.terms.saving import add_entries, check_version, free_code, save_entry
from planning.terms.schema import Data, Record
from timetable_site.accounts.models import User

MOST_GROUPS = len(ascii_uppercase)


class Share(NamedTuple):
    """A group that gets a course of its own, and the curriculum through which it has taken the course so far."""

    cohort: Curriculum
    group: Curriculum


def shared_out(total: int, count: int) -> list[int]:
    return [total // count + (i < total % count) for i in range(count)]


@transaction.atomic
def split_cohort(cohort: Curriculum, count: int, size: int | None, user: User | None, *, version: int | None) -> None:
    term = cohort.term
    lock(term)
    check_version(cohort, version)
    if cohort.parts.exists():
        raise ValidationError(_("It has groups already. To add one, add a curriculum that is part of it."))
    if size is not None and size < count:
        raise ValidationError({"count": _("There would be more groups than students.")})
    sizes: Sequence[int | None] = [None] * count if size is None else shared_out(size, count)
    save_entry(cohort, {"size": size}, user)
    shared = {"part_of": [cohort.code], "department": record_of(cohort)["department"]}
    taken, groups = codes_like(term, "curriculum", cohort.code), {}
    for letter, own in zip(ascii_uppercase, sizes, strict=False):
        group = _("Group %(letter)s") % {"letter": letter}
        name = f"{str(cohort)[: limits.NAME_LENGTH - len(group) - 2]}, {group}"
        groups["curriculum", free_code(cohort.code, taken, letter)] = {"name": name, "size": own, **shared}
    add_entries(term, groups, user)


def shares_of(cohorts: Sequence[Curriculum]) -> list[Share]:
    """Return the groups of each cohort. A cohort without groups is its own."""
    shares: dict[int, Share] = {}
    for cohort in cohorts:
        for group in cohort.groups() or [cohort]:
            if group is cohort or group not in cohorts:
                shares.setdefault(group.pk, Share(cohort, group))
    return list(shares.values())


@transaction.atomic
def split_course(
    course: Course,
    own_values: Sequence[tuple[Share, Record]],
    user: User | None,
    *,
    together: bool = False,
    version: int | None = None,
) -> None:
    """Give each group a copy of the course with some values of its own, among them its code.

    The course itself becomes the first group's, and only that one keeps fixed periods and last year's periods. Every
    copy gets the course's pairs and rules. With `together`, a new rule makes them all start at the same time.
    """
    term = course.term
    codes = [values["id"] for _share, values in own_values]
    save_entry(course, {"id": codes[0]}, user, version=version)
    if course.followed_by_id or course.follows.exists():
        raise ValidationError(_("It directly follows another course or is followed by one. Remove that first."))
    with editing(term, user) as new:
        original = next(record for record in new.data["courses"] if record["id"] == course.code)
        copies = [
            original | {"fixed": [], "previous": [], "previous_rooms": []} | values for _share, values in own_values[1:]
        ]
        behind = new.data["courses"].index(original) + 1
        new.data["courses"][behind:behind] = copies
        original |= own_values[0][1]
        _hand_over(new.data, course.code, [(share, values["id"]) for share, values in own_values])
        _copy_relations(new.data, course.code, codes[1:])
        if together:
            code = free_code("same-start", {rule["id"] for rule in new.data["rules"]})
            new.data["rules"].append({"id": code, "type": "same_start", "courses": codes})


def _hand_over(data: Data, original: str, courses: Sequence[tuple[Share, str]]) -> None:
    """Each group takes its course as its cohort took the original: as mandatory, or as an elective of that weight."""
    curricula = {record["id"]: record for record in data["curricula"]}
    weights = {code: record["elective"].pop(original, None) for code, record in curricula.items()}
    for record in curricula.values():
        record["mandatory"] = [code for code in record["mandatory"] if code != original]
    for share, code in courses:
        if (group := curricula.get(share.group.code)) is None:
            raise ValidationError(_("The groups have changed in the meantime. Check the form and save again."))
        if weight := weights.get(share.cohort.code):
            group["elective"][code] = weight
        else:
            group["mandatory"].append(code)


def _copy_relations(data: Data, original: str, copies: Sequence[str]) -> None:
    """A rule measures its courses together, so each copy needs a rule of its own to be asked the same."""

    def naming(copy: str, codes: list[str]) -> list[str]:
        return [copy if code == original else code for code in codes]

    for key in {side.key for side in SIDES["course"].values()}:
        data[key] += [naming(copy, pair) for copy in copies for pair in data[key] if original in pair]
    taken = {rule["id"] for rule in data["rules"]}
    for rule in [rule for rule in data["rules"] if original in rule.get("courses", ())]:
        for copy in copies:
            taken.add(code := free_code(rule["id"], taken))
            data["rules"].append(rule | {"id": code, "courses": naming(copy, rule["courses"])})
