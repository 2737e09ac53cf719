"""Who may see which weeks of a published timetable."""

from collections.abc import Collection, Iterable, Mapping
from copy import copy
from dataclasses import dataclass, field
from functools import cached_property

from django.contrib.auth.models import AnonymousUser
from django.db.models import Exists, OuterRef, Q, QuerySet

from optimizer import Problem
from planning.publishing.dated.semester import Semester
from planning.publishing.dated.viewpoints import EntryViewpoint
from planning.publishing.directory import Listed, listed
from planning.publishing.models import Publication, Version
from planning.runs.grids import OWNER_KINDS, Owner, title_of
from planning.runs.week_picker import OwnerChoice, choose_owner
from planning.terms.models import Lecturer, Term
from planning.terms.storage.layout import KINDS
from timetable_site.accounts.access import Access
from timetable_site.accounts.models import User


def make_public(publication: Publication, kinds: Collection[str]) -> None:
    """Open the weeks of exactly these of the `OWNER_KINDS` to everybody."""
    withheld = [kind for kind in OWNER_KINDS if kind not in kinds]
    publication.public = len(withheld) < len(OWNER_KINDS)
    publication.withheld = withheld if publication.public else []
    publication.save(update_fields=["public", "withheld"])


def terms_open_to(user: User | AnonymousUser) -> QuerySet[Term]:
    published = Term.objects.filter(publication__isnull=False).select_related("publication")
    if Access.PLANNER.admits(user):
        return published
    teaches = Exists(Lecturer.objects.of_user(user).filter(term=OuterRef("pk"))) if isinstance(user, User) else Q()
    return published.filter(Q(publication__public=True) | teaches)


def nearest_first(terms: Iterable[Term]) -> list[Term]:
    """Put the running terms first, then the coming ones, those without dates, and last the past ones."""

    def distance(term: Term) -> tuple[int, int]:
        if not (term.starts_on and term.ends_on):
            return 2, -term.pk
        if term.ends_on < term.today():
            return 3, -term.ends_on.toordinal()
        return int(term.starts_on > term.today()), abs((term.starts_on - term.today()).days)

    return sorted(terms, key=distance)


@dataclass(frozen=True)
class Reader:
    user: User | AnonymousUser
    version: Version
    """The version whose usual week is shown, and whose curricula, lecturers and rooms can be chosen."""
    fixed: bool = False
    """Whether a planner has asked for this very version. Its dates are then shown as if it were the only one."""
    _entries: dict[str, dict[str, Listed]] = field(default_factory=dict, init=False, repr=False)

    @cached_property
    def semester(self) -> Semester:
        if not self.fixed:
            return Semester(self.version.term)
        alone = copy(self.version)
        alone.valid_from = None
        return Semester(self.version.term, [alone])

    @property
    def problem(self) -> Problem:
        return self.semester.weekly(self.version).problem

    @cached_property
    def kinds(self) -> tuple[str, ...]:
        """The kinds of which the reader may see every week. Courses go with the curricula."""
        return tuple(OWNER_KINDS) if Access.PLANNER.admits(self.user) else self.version.term.publication.public_kinds

    @property
    def sees_all(self) -> bool:
        return len(self.kinds) == len(OWNER_KINDS)

    @property
    def sees_names(self) -> bool:
        """Whether sessions name their lecturers. Those names would be enough to rebuild a lecturer's week."""
        return "lecturer" in self.kinds

    @cached_property
    def own_ids(self) -> list[int]:
        """The primary keys of the reader's entries as a lecturer of the term."""
        if not isinstance(self.user, User):
            return []
        return sorted(Lecturer.objects.of_user(self.user).filter(term=self.version.term).values_list("pk", flat=True))

    def entries(self, kind: str) -> dict[str, Listed]:
        """Return those of this kind whose week the reader may see, by their codes."""
        if kind not in self._entries:
            is_open, own = kind in self.kinds, self.own_ids if kind == "lecturer" else []
            found = listed(self.semester, self.version, kind) if is_open or own else {}
            self._entries[kind] = {code: entry for code, entry in found.items() if is_open or entry.pk in own}
        return self._entries[kind]

    def viewpoint(self, kind: str, owner: Owner) -> EntryViewpoint:
        pk, named = self.entries(kind)[owner.id].pk, self.sees_names or kind == "lecturer"
        viewpoint = EntryViewpoint(self.semester, kind, pk, named=named)
        viewpoint.title = title_of(self.problem, owner)
        return viewpoint

    def asks_for(self, query: Mapping[str, object]) -> tuple[object, ...]:
        """Return all that `choose` depends on besides the version, without reading the version's content."""
        personal = not (self.sees_names and query.get("of"))
        return self.kinds, self.own_ids if personal else [], query.get("by"), query.get("of")

    def choose(self, query: Mapping[str, object]) -> OwnerChoice:
        """Select the week named by `by` and `of`, among those open to the reader. A lecturer starts at their own."""
        own = [code for code, entry in self.entries("lecturer").items() if entry.pk in self.own_ids]
        if own and not query.get("of") and query.get("by") in (None, "lecturer"):
            query = {"by": "lecturer", "of": own[0]}
        offered = {KINDS[kind].key: [entry.owner for entry in self.entries(kind).values()] for kind in OWNER_KINDS}
        return choose_owner(self.problem.model_copy(update=offered), query)
