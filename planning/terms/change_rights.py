"""Whether a planner may make some changes to a term's data. `revising` asks this before it stores anything."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from itertools import islice

from django.utils.translation import gettext as _

from optimizer.descriptions import ALL
from planning.terms.models import Change, Term
from planning.terms.rights import OWNED, SUBJECTS, NotYours, Rights
from planning.terms.schema import Data
from planning.terms.storage.layout import KINDS
from timetable_site.accounts.models import User

_waived = ContextVar("waived", default=False)


@contextmanager
def for_lecturers() -> Iterator[None]:
    """What is saved in the block is a lecturer's answer. The limits of a planner who typed it in do not apply."""
    token = _waived.set(True)
    try:
        yield
    finally:
        _waived.reset(token)


def rights_to_save(user: User | None, term: Term) -> Rights:
    return Rights(None if _waived.get() else user, term)


def with_own_department(rights: Rights, before: Data, after: Data) -> Data:
    """The data with the planner's first department for each new entry that has none."""
    if not rights.departments:
        return after
    own, filled = {"department": rights.departments[0]}, dict(after)
    for key in (KINDS[kind].key for kind in OWNED):
        old = {record["id"] for record in before[key]}
        filled[key] = [r if r["id"] in old or r["department"] else r | own for r in after[key]]
    return filled


def check_changes(rights: Rights, changes: list[Change], after: Data) -> None:
    """Raise NotYours unless all the changes are the planner's to make. They must not be stored yet."""
    rights.check_in_term()
    for reason in islice(refusals(rights, changes, after), 1):
        raise NotYours(reason)


def refusals(rights: Rights, changes: list[Change], after: Data) -> Iterator[str]:
    """Yield the reason for each change that is not the planner's to make. `after` may be an excerpt."""
    if rights.whole_term:
        return
    # An added entry is the planner's, or else it is refused for itself.
    added = {(change.kind, change.code) for change in changes if change.action == Change.Action.ADD}
    rules = {rule["id"]: rule for rule in after["rules"]}
    for change in changes:
        if change.kind in ("term", "period_group") or not rights.in_term:
            yield rights.term_refusal()
        elif change.action != Change.Action.ADD and (reason := rights.refusal(change.kind, change.code)):
            yield reason
        elif change.action != Change.Action.REMOVE:
            yield from islice(_about_new_values(rights, change, rules, added), 1)


def _about_new_values(rights: Rights, change: Change, rules: Data, added: set[tuple[str, str]]) -> Iterator[str]:
    kind, code = change.kind, change.code
    if not rights.may_add(kind):
        yield rights.limit
    if "department" in change.values and change.values["department"][1] not in (rights.departments or ()):
        leaving = _("%(entry)s would not belong to a department of yours.") % {"entry": rights.title(kind, code)}
        yield f"{leaving} {rights.limit}"
    concerned = [("course", course) for course in change.values.get("followed_by", ()) if course]
    if kind == "rule":
        rule = rules[code]
        for name, field in KINDS[kind].fields_of(rule).items():
            if field.refers and field.refers in SUBJECTS:
                if field.allows_all and rule[name] == ALL:
                    yield rights.shared_refusal(kind, code, None)
                concerned += [(field.refers, subject) for subject in field.names_in(rule[name])]
    for other in concerned:
        if other not in added and not rights.may_edit(*other):
            yield rights.shared_refusal(kind, code, other)
