"""Counting what belongs to departments, and deleting one."""

from collections import defaultdict

from django.db import transaction
from django.db.models import Count

from planning.terms.models import Term
from planning.terms.revising import lock
from planning.terms.rights import OWNED
from planning.terms.saving import save_entries
from planning.terms.storage.layout import KINDS
from timetable_site.accounts.models import Department, User


def holdings(department: Department) -> dict[Term, dict[str, int]]:
    """For each term in which the department has anything, the number of its entries of each kind."""
    counts: dict[int, dict[str, int]] = defaultdict(lambda: dict.fromkeys(OWNED, 0))
    for kind in OWNED:
        rows = KINDS[kind].model.objects.filter(department=department).order_by().values_list("term")
        for term, count in rows.annotate(Count("pk")):
            counts[term][kind] = count
    return {term: counts[term.pk] for term in Term.objects.filter(pk__in=list(counts))}


@transaction.atomic
def delete_department(department: Department, successor: Department | None, user: User | None) -> None:
    """Its entries and planners go to the successor. Without one they have no department, and planners stay limited."""
    values = {"department": successor and successor.name}
    for term in holdings(department):
        lock(term)
        rows = {kind: KINDS[kind].model.objects.filter(term=term, department=department) for kind in OWNED}
        codes = [(kind, code) for kind in OWNED for code in rows[kind].values_list("code", flat=True)]
        save_entries(term, dict.fromkeys(codes, values), user)
    if successor:
        successor.planners.add(*department.planners.all())
    department.delete()
