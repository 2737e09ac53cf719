"""Putting new courses into several curricula in one step."""

from collections.abc import Mapping

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from planning.terms.data import records_of
from planning.terms.models import Term
from planning.terms.revising import lock
from planning.terms.saving import save_entries
from planning.terms.schema import Record
from timetable_site.accounts.models import User

Memberships = Mapping[str, Mapping[str, int | None]]
"""For each curriculum, some courses with their weights as electives. A mandatory course has None."""


@transaction.atomic
def add_memberships(term: Term, memberships: Memberships, user: User | None) -> None:
    if not memberships:
        return
    lock(term)
    records = records_of(term, "curriculum", term.curricula.filter(code__in=list(memberships))).values()
    stored = {record["id"]: record for record in records}
    edits: dict[tuple[str, str], Record] = {}
    for code, courses in memberships.items():
        if code not in stored:
            raise ValidationError(_("“%(code)s” has been deleted or renamed in the meantime.") % {"code": code})
        edits["curriculum", code] = {
            "mandatory": stored[code]["mandatory"] + [course for course, weight in courses.items() if not weight],
            "elective": stored[code]["elective"] | {course: weight for course, weight in courses.items() if weight},
        }
    save_entries(term, edits, user)
