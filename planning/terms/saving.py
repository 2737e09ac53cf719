"""Saving a term's values and entries. Pages, the API and the lecturers' forms all come through here.

`values` has keys of the term's data (see `schema`), and for rooms and courses also partner fields (see `pairs`).
Keys left out keep their value. Each function stores all or nothing, and raises Django's ValidationError, by field,
unless the term stays valid. Given the `version` that the user saw, it raises StaleEdit if somebody else saved since.
It raises NotYours if the user is limited to other terms or departments.
"""

from collections.abc import Collection
from itertools import chain, count
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext
from pydantic import TypeAdapter
from pydantic import ValidationError as InvalidValue

from optimizer import limits
from optimizer.fields import Code, Codes
from optimizer.follow_ups import tied_by_follow_ups
from optimizer.formats.decoding import shown
from optimizer.formats.faults import flaws_of
from planning.terms.change_rights import rights_to_save
from planning.terms.changes import same
from planning.terms.data import record_of
from planning.terms.excerpts import Edits
from planning.terms.field_errors import editing
from planning.terms.models import Change, Entry, Term
from planning.terms.pairs import SIDES, set_partners
from planning.terms.revising import StaleEdit, insert, lock, record
from planning.terms.schema import Data, Record, Values, empty_data
from planning.terms.storage.layout import KINDS, TERM_FIELDS
from timetable_site.accounts.models import User

_CODE, _CODES = TypeAdapter(Code), TypeAdapter(Codes)


@transaction.atomic
def create_term(code: str, values: Values | None = None, user: User | None = None) -> Term:
    """A term with no entries. Unless `values` say otherwise, it has the usual week grid."""
    term = Term(code=code)
    insert(term, user)
    with editing(term, user, kind="term", values=values) as new:
        new.data = empty_data() | _own(values or {})
    return term


def save_term(
    term: Term, values: Values, user: User | None, *, version: int | None = None, source: str = ""
) -> list[Change]:
    """A grid without periods that are in use is refused: see `regridding` for that."""
    with editing(term, user, source, "term", values) as new:
        check_term_version(term, version, values)
        _update(new.data, "term", new.data, _own(values))
    return new.changes


@transaction.atomic
def add_entry(term: Term, kind: str, values: Values, user: User | None, *, source: str = "") -> Any:
    key = KINDS[kind].code_key
    lock(term)
    code = _unused(term, kind, values.get(key) or "")
    with editing(term, user, source, kind, values, code, edits={(kind, code): values}) as new:
        new.data[KINDS[kind].key].append({key: code})
        _update(new.data, kind, new.data[KINDS[kind].key][-1], values)
    return KINDS[kind].model.objects.get(term=term, code=code)


@transaction.atomic
def add_entries(term: Term, values: Edits, user: User | None) -> None:
    """Add many entries, each given by its kind and code, in one step. They may refer to each other."""
    if not values:
        return
    lock(term)
    records = {(kind, code): {KINDS[kind].code_key: _unused(term, kind, code)} for kind, code in values}
    with editing(term, user, edits=values) as new:
        for (kind, code), own in values.items():
            new.data[KINDS[kind].key].append(records[kind, code])
            _update(new.data, kind, records[kind, code], own)


@transaction.atomic
def save_entry(
    entry: Entry, values: Values, user: User | None, *, version: int | None = None, source: str = ""
) -> list[Change]:
    """A new code is a renaming: whatever refers to the entry goes on doing so."""
    term, kind = entry.term, KINDS[entry.KIND]
    lock(term)
    check_version(entry, version)
    rights_to_save(user, term).check_entry(entry)
    changes = _rename(entry, values.get(kind.code_key, entry.code), user, source)
    code = changes[0].code if changes else entry.code
    with editing(term, user, source, kind.name, values, code, edits={(kind.name, code): values}) as new:
        _update(new.data, kind.name, next(r for r in new.data[kind.key] if r[kind.code_key] == code), values)
    entry.refresh_from_db()
    return changes + new.changes


def save_entries(term: Term, values: Edits, user: User | None, *, source: str = "") -> list[Change]:
    """Change many entries, each given by its kind and code, in one step. Codes stay as they are."""
    with editing(term, user, source, edits=values) as new:
        records = {(k.name, record[k.code_key]): record for k in KINDS.values() for record in new.data[k.key]}
        for (kind, code), own in values.items():
            if (kind, code) not in records:
                raise _gone(code)
            _update(new.data, kind, records[kind, code], own)
    return new.changes


@transaction.atomic
def enrol(term: Term, courses: list[str], code: str, weight: int | None, user: User | None) -> None:
    """Put courses into a curriculum, which is made if need be: as electives of this weight, or else as mandatory."""
    lock(term)
    curriculum = term.curricula.filter(code=_valid(_CODE, "curriculum", code)).first()
    old = record_of(curriculum) if curriculum else {"mandatory": [], "elective": {}}
    if weight:
        mandatory = [course for course in old["mandatory"] if course not in courses]
        elective = old["elective"] | dict.fromkeys(courses, weight)
    else:
        mandatory = old["mandatory"] + courses
        elective = {course: share for course, share in old["elective"].items() if course not in courses}
    values = {"id": code, "mandatory": mandatory, "elective": elective}
    if curriculum:
        save_entry(curriculum, values, user)
    else:
        add_entry(term, "curriculum", values, user)


def free_code(stem: str, taken: Collection[str], ending: str = "") -> str:
    """Return the stem with this ending or, if there is none or that code is taken, with a number."""
    endings = chain([ending] if ending else [], (f"{ending}{number}" for number in count(1)))
    codes = (f"{stem[: limits.ID_LENGTH - len(own) - 1]}-{own}" for own in endings)
    return next(code for code in codes if code not in taken)


def valid_code(field: str, value: Any) -> str:
    """The code without spaces around it. Raises Django's ValidationError for this field if it is not a code."""
    return _valid(_CODE, field, value)


def check_version(entry: Entry, version: int | None) -> None:
    """Bring the entry up to date, and raise if it is gone or newer than `version`."""
    stored = KINDS[entry.KIND].model.objects.filter(pk=entry.pk).values_list("code", "version").first()
    if stored is None:
        raise _gone(entry.code)
    entry.code, entry.version = stored
    if version not in (None, entry.version):
        newer = entry.term.changes.filter(kind=entry.KIND, entry_id=entry.pk, version__gt=version)
        raise StaleEdit(list(newer.order_by("id")))


def check_term_version(term: Term, version: int | None, fields: Collection[str]) -> None:
    """The term's values are spread over several pages, so only a newer edit of the same fields is in the way."""
    if version not in (None, term.version):
        newer = term.changes.filter(kind="term", version__gt=version).order_by("id")
        if clashing := [change for change in newer if not change.values.keys().isdisjoint(fields)]:
            raise StaleEdit(clashing)


def _own(values: Values) -> Record:
    if unknown := [key for key in values if key not in TERM_FIELDS]:
        raise ValidationError(gettext("The key “%(key)s” is unknown.") % {"key": shown(unknown[0])})
    return dict(values)


def _update(data: Data, kind: str, record: Record, values: Values) -> None:
    if kind == "course" and "weeks" in record and values.get("weeks", record["weeks"]) != record["weeks"]:
        if values.get("followed_by", record["followed_by"]) != record["followed_by"]:
            record["followed_by"] = None  # the course that is let go keeps its weeks
        for course in _chain(data["courses"], record):
            course["weeks"] = values["weeks"]
    if kind == "rule" and "type" in record:
        # A rule that gets another type keeps only the fields that this type has too.
        for field in record.keys() - KINDS[kind].fields_of({**record, **values}).keys():
            del record[field]
    for field, value in values.items():
        if side := SIDES.get(kind, {}).get(field):
            set_partners(data, side, record["id"], list(_valid(_CODES, field, value or [])))
        elif kind in KINDS and field == KINDS[kind].code_key:
            continue
        # A list with the same items keeps its stored order, which a form does not know.
        elif not (isinstance(value, list) and same(field, record.get(field), value)):
            record[field] = value


def _chain(courses: list[Record], course: Record) -> list[Record]:
    """The courses tied to this one by follow-ups. They must share their weeks, so these change for all at once."""
    links = [(other["id"], other["followed_by"]) for other in courses if isinstance(other["followed_by"], str)]
    tied = tied_by_follow_ups([course["id"]], links)
    return [other for other in courses if other["id"] in tied]


def _rename(entry: Entry, code: Any, user: User | None, source: str) -> list[Change]:
    kind = KINDS[entry.KIND]
    if _valid(_CODE, kind.code_key, code) == entry.code:
        return []
    code = _unused(entry.term, kind.name, code)
    kind.model.objects.filter(pk=entry.pk).update(code=code)
    values = {kind.code_key: [entry.code, code]}
    changes = [Change(action=Change.Action.CHANGE, kind=kind.name, code=code, values=values)]
    record(entry.term, changes, user, source)
    return changes


def _unused(term: Term, kind: str, code: Any) -> str:
    key = KINDS[kind].code_key
    code = _valid(_CODE, key, code)
    if KINDS[kind].model.objects.filter(term=term, code=code).exists():
        raise ValidationError({key: gettext("“%(code)s” is already in use in this term.") % {"code": code}})
    return code


def _valid(adapter: TypeAdapter[Any], field: str, value: Any) -> Any:
    try:
        return adapter.validate_python(value)
    except InvalidValue as error:
        raise ValidationError({field: [cause.render(gettext) for _, cause in flaws_of(error)]}) from None


def _gone(code: str) -> ValidationError:
    return ValidationError(gettext("“%(code)s” has been deleted or renamed in the meantime.") % {"code": shown(code)})
