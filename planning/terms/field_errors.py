"""Turns faults in a term's data into errors on the fields of a form or an API request."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager

from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.utils.translation import gettext

from optimizer.errors import Fault, InputError
from optimizer.formats.decoding import shown
from planning.terms.excerpts import Edits
from planning.terms.labels import KIND_LABELS, field_label
from planning.terms.models import Term
from planning.terms.pairs import SIDES
from planning.terms.revising import Revision, revising
from planning.terms.schema import Data, Values
from planning.terms.storage.layout import KINDS
from timetable_site.accounts.models import User

_KIND_AT = {kind.key: kind for kind in KINDS.values()}


@contextmanager
def editing(
    term: Term,
    user: User | None,
    source: str = "",
    kind: str = "",
    values: Values | None = None,
    code: str = "",
    *,
    edits: Edits | Callable[[], Edits] | None = None,
) -> Iterator[Revision]:
    """Like `revising`, but raises ValidationError. Faults in `values` of the entry or term being saved go by field."""
    try:
        with revising(term, user, source, edits) as revision:
            yield revision
    except InputError as error:
        raise refusal(error, revision.data, kind, values or {}, code) from None


def refusal(error: InputError, data: Data, kind: str, fields: Collection[str], code: str = "") -> ValidationError:
    messages = defaultdict(list)
    for fault in error.faults:
        at_kind, at_code, field = _locate(fault, data)
        cause = fault.cause.render(gettext)
        if at_kind == "term" and kind in SIDES:
            partners = [name for name, side in SIDES[kind].items() if side.key == field and name in fields]
            if partners:
                at_kind, at_code, field = kind, code, partners[0]
        if (at_kind, at_code) == (kind, code) and field in fields:
            messages[field].append(cause)
        else:
            entry = "" if at_kind == "term" else f"{KIND_LABELS[at_kind]} {_name(data, at_kind, at_code)}".strip()
            place = ", ".join(str(part) for part in (entry, field_label(at_kind, field)) if part)
            messages[NON_FIELD_ERRORS].append(f"{place}: {cause}" if place else cause)
    return ValidationError(dict(messages))


def _name(data: Data, kind: str, code: str) -> str:
    """The code follows the name, because files and the API go by it, and a module's courses often share one name."""
    name = next((record.get("name") for record in data[KINDS[kind].key] if record.get("id") == code), "")
    return f"{shown(name)} ({shown(code)})" if name and name != code else shown(code)


def _locate(fault: Fault, data: Data) -> tuple[str, str, str]:
    """The kind, code and field at fault."""
    match fault.path:
        case (str(key), int(position), *rest) if key in _KIND_AT:
            kind = _KIND_AT[key]
            return kind.name, data[key][position].get(kind.code_key) or "", str(rest[0]) if rest else kind.code_key
        case (str(key), *_) if key not in _KIND_AT:
            return "term", "", key
    return "term", "", ""
