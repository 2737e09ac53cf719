"""Who may see which weeks of a published timetable."""

from collections.abc import Mapping
from copy import copy
from dataclasses import dataclass
from functools import cached_property

from django.contrib.auth.models import AnonymousUser
from django.db.models import Exists, OuterRef, Q, QuerySet

from planning.publishing.dated.semester import Semester
from planning.publishing.dated.viewpoints import EntryViewpoint
from planning.publishing.models import Version
from planning.runs.grids import OWNER_KINDS, Owner
from planning.runs.week_picker import OwnerChoice, choose_owner
from planning.terms.models import Lecturer, Term
from timetable_site.accounts.access import Access
from timetable_site.accounts.models import User


def terms_open_to(user: User | AnonymousUser) -> QuerySet[Term]:
    published = Term.objects.filter(publication__isnull=False).select_related("publication")
    if Access.PLANNER.admits(user):
        return published
    teaches = Exists(Lecturer.objects.of_user(user).filter(term=OuterRef("pk"))) if isinstance(user, User) else Q()
    return published.filter(Q(publication__public=True) | teaches)


@dataclass(frozen=True)
class Reader:
    user: User | AnonymousUser
    version: Version
    """The version whose usual week is shown, and whose curricula, lecturers and rooms can be chosen."""
    fixed: bool = False
    """Whether a planner has asked for this very version. Its dates are then shown as if it were the only one."""

    @cached_property
    def semester(self) -> Semester:
        if not self.fixed:
            return Semester(self.version.term)
        alone = copy(self.version)
        alone.valid_from = None
        return Semester(self.version.term, [alone])

    def viewpoint(self, kind: str, owner: Owner) -> EntryViewpoint:
        return EntryViewpoint(self.semester, kind, self.version.entry_ids[kind][owner.id])

    @property
    def sees_all(self) -> bool:
        return self.version.term.publication.public or Access.PLANNER.admits(self.user)

    @cached_property
    def own_ids(self) -> list[int]:
        """The primary keys of the reader's entries as a lecturer of the term."""
        if not isinstance(self.user, User):
            return []
        return sorted(Lecturer.objects.of_user(self.user).filter(term=self.version.term).values_list("pk", flat=True))

    @cached_property
    def own(self) -> list[Owner]:
        """The reader's entries as a lecturer in this version."""
        ids = self.version.entry_ids["lecturer"]
        return [lecturer for lecturer in self.version.problem.lecturers if ids[lecturer.id] in self.own_ids]

    def asks_for(self, query: Mapping[str, object]) -> tuple[object, ...]:
        """Return all that `choose` depends on besides the version, without reading the version's content."""
        personal = not (self.sees_all and query.get("of"))
        return self.sees_all, self.own_ids if personal else [], query.get("by"), query.get("of")

    def choose(self, query: Mapping[str, object]) -> OwnerChoice:
        """Select the week named by `by` and `of`, among those open to the reader. A lecturer starts at their own."""
        if not self.sees_all:
            named = [lecturer for lecturer in self.own if lecturer.id == query.get("of")] or self.own
            return OwnerChoice(
                {"lecturer": str(OWNER_KINDS["lecturer"])}, "lecturer", self.own, next(iter(named), None)
            )
        if self.own and not query.get("of") and query.get("by") in (None, "lecturer"):
            query = {"by": "lecturer", "of": self.own[0].id}
        return choose_owner(self.version.problem, query)
