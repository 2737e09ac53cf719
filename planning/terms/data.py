"""Reading a term as a problem, as typed records or as data (see `schema`). Query counts do not grow with the term."""

from collections.abc import Callable, Collection, Iterable
from typing import Any, TypeVar

from optimizer.fields import Part
from optimizer.problem import Course, Curriculum, Lecturer, Problem, Room
from optimizer.rules import parse_rule
from planning.terms.models import Entry, Term
from planning.terms.pairs import SIDES, with_partners
from planning.terms.pending import catch_up
from planning.terms.schema import Data, Record, TermData
from planning.terms.storage.layout import KINDS
from planning.terms.storage.reading import read_data, read_pairs, read_records, read_settings

__all__ = [
    "problem_in",
    "problem_of",
    "read_settings",
    "record_of",
    "records_of",
    "term_data",
    "typed_records",
    "typed_term",
]

R = TypeVar("R", bound=Part)


def problem_of(term: Term) -> Problem:
    return problem_in(term_data(term))


def typed_term(term: Term) -> TermData:
    """Everything in the term. Unlike its problem, it has the `previous` periods of courses without continuity too."""
    return TermData.model_validate(term_data(term))


def typed_records(term: Term, record_class: type[R], pks: Collection[int] | None = None) -> dict[int, R]:
    """The term's records of one class, such as `CourseData`, or just some of them, by primary key."""
    kind = next(kind for kind in KINDS.values() if kind.record_class is record_class)
    parse: Callable[[Record], Any] = parse_rule if kind.name == "rule" else record_class.model_validate
    return {pk: parse(record) for pk, record in read_records(term, kind, pks).items()}


def term_data(term: Term) -> Data:
    """Everything in the term, as it was at one moment. The caller may change the result."""
    catch_up(term)
    return at_one_moment(term, lambda: read_data(term))


def at_one_moment(term: Term, read: Callable[[], Data]) -> Data:
    revision = Term.objects.filter(pk=term.pk).values_list("revision", flat=True)
    # A lock would make readers queue behind an import. Reading again if a save came in between does not.
    while True:
        first, data = revision.get(), read()
        if first == revision.get():
            return data


def problem_in(data: Data) -> Problem:
    """The part of a term's valid data that concerns the optimizer."""
    fields = _known_to(Problem, data)
    for key, record_class in (("rooms", Room), ("lecturers", Lecturer), ("curricula", Curriculum)):
        fields[key] = [_known_to(record_class, record) for record in data[key]]
    fields["courses"] = [_known_to(Course, c if c["continuity"] else c | {"previous": []}) for c in data["courses"]]
    return Problem.model_validate(fields)


def records_of(term: Term, kind: str, entries: Iterable[Entry] | None = None) -> dict[int, Record]:
    """The term's records of one kind, or those of some entries, by primary key and with their partner fields."""
    catch_up(term)
    code_key = KINDS[kind].code_key
    records = read_records(term, KINDS[kind], None if entries is None else [entry.pk for entry in entries])
    if kind not in SIDES:
        return records
    by_code = {record[code_key]: record for record in records.values()}
    full = with_partners(read_pairs(term, KINDS[kind], list(by_code)), kind, by_code)
    return {pk: full[record[code_key]] for pk, record in records.items()}


def record_of(entry: Entry) -> Record:
    return records_of(entry.term, entry.KIND, [entry])[entry.pk]


def _known_to(record_class: type[Part], record: Record) -> Record:
    fields = record_class.model_fields
    return {key: value for key, value in record.items() if key in fields}
