"""What a planner who is limited to some terms or departments may change. docs/departments.md states the rules.

Saving checks each change by itself, in `change_rights`. Ask here for anything else, and to leave out of a page what
would be refused. Templates have `request.rights`. No user, as in a command or a worker, means no limits.
"""

from collections.abc import Iterable
from functools import cached_property

from django.core.exceptions import PermissionDenied
from django.db.models import Q
from django.utils.translation import gettext as _

from optimizer.descriptions import ALL
from optimizer.formats.decoding import shown
from planning.terms.labels import KIND_LABELS
from planning.terms.models import Course, Entry, Rule, RuleLink, Term
from planning.terms.storage.layout import KINDS
from timetable_site.accounts.models import User

OWNED = tuple(kind.name for kind in KINDS.values() if "department" in kind.columns)
"""The kinds of entry that can belong to a department."""
SUBJECTS = ("lecturer", "curriculum", "course")
"""The kinds of entry that a rule can be for."""


class NotYours(PermissionDenied):
    """Nothing was changed. The message tells the planner why. Pages and the API answer it with status 403."""


class Rights:
    """One person's rights in one term. It keeps what it has read, so make a new one after the term has changed."""

    def __init__(self, user: User | None, term: Term | str | None = None) -> None:
        """The term may be given by its code. Without one, only `add_terms` and `departments` have a meaning."""
        self.user, self.code = user, term.code if isinstance(term, Term) else term
        self._entries: dict[str, dict[str, tuple[str, str | None]]] = {}
        self._editable: dict[str, set[str]] = {}

    @cached_property
    def in_term(self) -> bool:
        """Whether the person may change anything at all in the term. A term that does not exist keeps nobody out."""
        if not (self.user and self.user.limited_to_terms):
            return True
        return not Term.objects.filter(code=self.code).exclude(planners=self.user).exists()

    @cached_property
    def departments(self) -> list[str] | None:
        """The names of the departments to which the person is limited, or None if there is no such limit."""
        if not (self.user and self.user.limited_to_departments):
            return None
        return list(self.user.departments.values_list("name", flat=True))

    @property
    def add_terms(self) -> bool:
        return self.departments is None

    @property
    def whole_term(self) -> bool:
        """Whether the person may change everything in the term, including what concerns all departments."""
        return self.departments is None and self.in_term

    @property
    def optimise(self) -> bool:
        """Whether the person may start a run in which the courses of all departments can move."""
        return self.whole_term and (not self.user or self.user.can_optimise)

    @property
    def reoptimise(self) -> bool:
        """Whether the person may start a run from a draft, in which at least their own courses can move."""
        return self.in_term and (not self.user or self.user.can_optimise)

    def may_add(self, kind: str) -> bool:
        return self.whole_term or (self.in_term and bool(self.departments) and kind != "period_group")

    def may_edit(self, kind: str, code: str) -> bool:
        if self.whole_term or not self.in_term:
            return self.whole_term
        if kind not in self._editable:
            rows = KINDS[kind].model.objects.filter(self.mine(kind), term__code=self.code)
            self._editable[kind] = set(rows.values_list("code", flat=True))
        return code in self._editable[kind]

    def mine(self, kind: str) -> Q:
        """The condition for the entries of a kind that belong to the person's departments."""
        return Q() if self.departments is None else belonging_to(kind, self.departments)

    def check_in_term(self) -> None:
        if not self.in_term:
            raise NotYours(self.term_refusal())

    def check_whole_term(self) -> None:
        if not self.whole_term:
            raise NotYours(self.term_refusal())

    def check(self, kind: str, codes: Iterable[str]) -> None:
        """Raise NotYours unless the person may change all these entries, such as the courses of some sessions."""
        for code in codes:
            if reason := self.refusal(kind, code):
                raise NotYours(reason)

    def check_entry(self, entry: Entry) -> None:
        self.check(entry.KIND, [entry.code])

    def term_refusal(self) -> str:
        """Why the person may not change what concerns the whole term. It is empty if they may."""
        if not self.in_term:
            return _("This term is not one of yours, so you can look at it but not change it.")
        return "" if self.whole_term else " ".join([_("This concerns all departments."), self.limit])

    def refusal(self, kind: str, code: str) -> str:
        """Why the person may not change the entry. It is empty if they may."""
        if self.may_edit(kind, code):
            return ""
        if not self.in_term or kind == "period_group":
            return self.term_refusal()
        if kind in OWNED:
            return f"{self.owner_sentence(kind, code)} {self.limit}"
        if kind == "module":
            courses = Course.objects.filter(term__code=self.code, module__code=code)
            parts = [("course", course) for course in courses.values_list("code", flat=True)]
        else:
            links = Rule.objects.filter(term__code=self.code, code=code)
            rows = links.values_list(*(f"links__{subject}__code" for subject in SUBJECTS))
            parts = [(subject, own) for row in rows for subject, own in zip(SUBJECTS, row, strict=True) if own]
        return self.shared_refusal(kind, code, next((part for part in parts if not self.may_edit(*part)), None))

    def shared_refusal(self, kind: str, code: str, other: tuple[str, str] | None) -> str:
        """The refusal for an entry that concerns an entry of others or, without `other`, everybody."""
        words = {"entry": self.title(kind, code)}
        if not other:
            return " ".join([_("%(entry)s concerns all departments.") % words, self.limit])
        concerns = _("%(entry)s also concerns others.") % words
        return f"{concerns} {self.owner_sentence(*other)} {self.limit}"

    def owner_sentence(self, kind: str, code: str) -> str:
        words = {"entry": self.title(kind, code), "department": self._stored(kind, code)[1]}
        if words["department"]:
            return _("%(entry)s belongs to the department “%(department)s”.") % words
        return _("%(entry)s belongs to no department.") % words

    @property
    def limit(self) -> str:
        """The sentence that ends a refusal."""
        if not self.departments:
            return _("You have no department yet, so you can change nothing.")
        return _("You can change only what belongs to %(departments)s.") % {"departments": ", ".join(self.departments)}

    def title(self, kind: str, code: str) -> str:
        name = self._stored(kind, code)[0] if kind in (*OWNED, "module") else ""
        title = _("%(kind)s “%(name)s”") % {"kind": KIND_LABELS[kind], "name": shown(name or code)}
        return f"{title} ({shown(code)})" if name and name != code else title

    def _stored(self, kind: str, code: str) -> tuple[str, str | None]:
        """The entry's name and department."""
        if kind not in self._entries:
            columns = ("code", "name", "department__name") if kind in OWNED else ("code", "name")
            rows = KINDS[kind].model.objects.filter(term__code=self.code).values_list(*columns)
            self._entries[kind] = {row[0]: (row[1], row[2] if kind in OWNED else None) for row in rows}
        return self._entries[kind].get(code, ("", None))


def belonging_to(kind: str, departments: list[str]) -> Q:
    """A module belongs to some departments if all its courses do, and a rule if all its subjects do."""
    if kind in OWNED:
        return Q(department__name__in=departments)
    if kind == "module":
        others = Course.objects.filter(module__isnull=False).exclude(department__name__in=departments)
        return ~Q(pk__in=others.values("module"))
    if kind != "rule":
        return Q(pk__in=[])
    links = RuleLink.objects.all()
    condition = ~Q(pk__in=Rule.objects.filter(Q(parameters__lecturers=ALL) | Q(parameters__curricula=ALL)))
    for subject in SUBJECTS:
        named = links.filter(**{f"{subject}__isnull": False})
        condition &= ~Q(pk__in=named.exclude(**{f"{subject}__department__name__in": departments}).values("rule"))
    return condition
