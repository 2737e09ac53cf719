"""Adding a module together with its courses, their groups and their places in curricula."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from string import ascii_uppercase
from typing import NamedTuple

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, pgettext_lazy
from django_stubs_ext import StrOrPromise

from optimizer import limits
from planning.terms.data import read_settings
from planning.terms.memberships import add_memberships
from planning.terms.models import Curriculum, Module, Term
from planning.terms.new_codes import codes_like, unused
from planning.terms.new_entries import add_named
from planning.terms.saving import add_entries
from planning.terms.schema import Record, Values
from planning.terms.splitting import shared_out, shares_of, split_cohort
from timetable_site.accounts.models import User


class PartKind(NamedTuple):
    label: StrOrPromise
    letter: StrOrPromise
    """It ends the course's code."""
    stored_as: str


PART_KINDS = {
    "lecture": PartKind(gettext_lazy("Lecture"), pgettext_lazy("ends a lecture’s code", "L"), "lecture"),
    "exercise": PartKind(gettext_lazy("Exercise class"), pgettext_lazy("ends an exercise’s code", "E"), "exercise"),
    "tutorial": PartKind(gettext_lazy("Tutorial"), pgettext_lazy("ends a tutorial’s code", "T"), "tutorial"),
    "lab": PartKind(gettext_lazy("Lab"), pgettext_lazy("ends a lab’s code", "LAB"), "exercise"),
    "seminar": PartKind(gettext_lazy("Seminar"), pgettext_lazy("ends a seminar’s code", "S"), "exercise"),
}


@dataclass(frozen=True, kw_only=True)
class Part:
    """One row of the module's form. It gives one course or, unless it is a tutorial, one for each of its groups."""

    kind: str
    lecturers: Sequence[str] = ()
    rooms: Sequence[str] = ()
    sessions: int = 1
    groups: int = 1
    in_turn: bool = True
    """Whether the lecturers share out the groups. Otherwise all of them teach each group."""

    @property
    def copies(self) -> int:
        return 1 if self.kind == "tutorial" else self.groups


class Audience(NamedTuple):
    """Who attends one course."""

    curricula: Sequence[Curriculum]
    seats: int
    group: str | None = None


@transaction.atomic
def add_module(
    term: Term,
    values: Values,
    parts: Sequence[Part],
    user: User | None,
    *,
    students: int,
    curricula: Sequence[str] = (),
    elective: bool = False,
    department: str | None = None,
) -> Module:
    """Add all of it or nothing. A single cohort that has no groups is split if a part needs some.

    As for any new course, lectures are wished to come first in the week, and sessions to fall on different days.
    """
    module: Module = add_named(term, "module", values, user)
    cohorts = list(term.curricula.filter(code__in=curricula))
    if gone := set(curricula).difference(cohort.code for cohort in cohorts):
        raise ValidationError(_("“%(code)s” has been deleted or renamed in the meantime.") % {"code": min(gone)})
    most = max((part.copies for part in parts), default=1)
    groups = _groups(cohorts, most, None if elective else students, user) if most > 1 else []
    taken, days = codes_like(term, "course", module.code), len(read_settings(term)["days"])
    courses: dict[tuple[str, str], Record] = {}
    memberships: dict[str, dict[str, int | None]] = defaultdict(dict)
    for part in sorted(parts, key=lambda part: part.kind != "lecture"):
        audiences = _audiences(groups, part.copies, students) if part.copies > 1 else [Audience(cohorts, students)]
        for i, audience in enumerate(audiences):
            ending = f"-{PART_KINDS[part.kind].letter}" + (f"-{ascii_uppercase[i]}" if audience.group else "")
            taken.add(code := unused(module.code[: limits.ID_LENGTH - len(ending)] + ending, taken))
            course = _course(part, i, audience, days) | {"name": module.name, "module": module.code}
            course |= {"after": _lectures_before(course, courses)} | ({"department": department} if department else {})
            courses["course", code] = course
            for curriculum in audience.curricula:
                memberships[curriculum.code][code] = 1 if elective else None
    add_entries(term, courses, user)
    add_memberships(term, memberships, user)
    return module


def _groups(cohorts: list[Curriculum], count: int, students: int | None, user: User | None) -> list[Curriculum]:
    if len(cohorts) == 1 and not cohorts[0].parts.exists():
        try:
            split_cohort(cohorts[0], count, cohorts[0].size or students or None, user, version=None)
        except ValidationError as error:
            raise ValidationError(error.messages) from None
    groups = [share.group for share in shares_of(cohorts)]
    if groups and len(groups) < count:
        said = _(
            "These students are divided into %(have)s, so they cannot attend in %(count)s groups. Enter fewer groups, "
            "give the curricula more groups first, or choose a tutorial, whose students each pick a session."
        )
        raise ValidationError(said % {"have": len(groups), "count": count})
    return groups


def _audiences(groups: list[Curriculum], count: int, students: int) -> list[Audience]:
    """With more groups than courses, neighbouring groups attend together. Seats go by the groups' sizes, if known."""
    if not groups:
        names = (_("Group %(letter)s") % {"letter": letter} for letter in ascii_uppercase)
        return [Audience((), seats, name) for seats, name in zip(shared_out(students, count), names, strict=False)]
    sizes = [group.size or 0 for group in groups] if all(group.size for group in groups) else [1] * len(groups)
    audiences, start = [], 0
    for number in shared_out(len(groups), count):
        own = slice(start, start := start + number)
        names_in_cohort = [str(group).rpartition(", ")[2] for group in groups]
        short = names_in_cohort if len(set(names_in_cohort)) == len(groups) else [group.code for group in groups]
        seats = -(-students * sum(sizes[own]) // sum(sizes))
        audiences.append(Audience(groups[own], seats, " + ".join(short[own])[: limits.ID_LENGTH]))
    return audiences


def _course(part: Part, number: int, audience: Audience, days: int) -> Record:
    kind, lecturers = PART_KINDS[part.kind], list(part.lecturers)
    if lecturers and part.in_turn:
        lecturers = lecturers[number % len(lecturers) :: part.copies][: -(-len(lecturers) // part.copies)]
    course: Record = {"kind": kind.stored_as, "lecturers": lecturers, "rooms": list(part.rooms)}
    course |= {"group": audience.group, "label": None if part.kind == kind.stored_as else str(kind.label)}
    if part.kind == "tutorial":
        return course | {"sessions": part.groups, "seats": -(-audience.seats // part.groups)}
    spread = min(part.sessions, days) if part.sessions > 1 else 0
    return course | {"sessions": part.sessions, "seats": audience.seats, "min_days": spread}


def _lectures_before(course: Record, earlier: dict[tuple[str, str], Record]) -> list[str]:
    """Courses of different groups have no order."""
    if course["kind"] == "lecture":
        return []
    return [
        code
        for (_kind, code), other in earlier.items()
        if other["kind"] == "lecture" and (not course["group"] or other["group"] in (None, course["group"]))
    ]
