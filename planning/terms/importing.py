"""Replacing a whole term by the content of a file, and seeing first what that would do."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.db import transaction

from optimizer.problem import Problem
from planning.terms.changes import changes_between
from planning.terms.data import term_data
from planning.terms.models import Change, Term
from planning.terms.revising import Revision, StaleEdit, insert, revising
from planning.terms.schema import Data, Record, clean_data, empty_data
from timetable_site.accounts.models import User


def apply_problem(
    term: Term, problem: Problem, user: User | None = None, *, source: str = "", revision: int | None = None
) -> list[Change]:
    """Make the term hold exactly this problem, keeping what an instance file cannot say. See `apply_data`."""
    with _replacing(term, user, source, revision) as new:
        new.data = with_problem(new.data, problem)
    return new.changes


def apply_data(
    term: Term, data: Data, user: User | None = None, *, source: str = "", revision: int | None = None
) -> list[Change]:
    """Make the term hold exactly this data, all or nothing. An unsaved term is created.

    Entries are matched on their codes and keep their primary keys. Raises InputError for invalid data, Django's
    ValidationError for a new term's bad code, and StaleEdit if the term is no longer at `revision`.
    """
    with _replacing(term, user, source, revision) as new:
        new.data = data
    return new.changes


def preview_data(term: Term, data: Data) -> list[Change]:
    before = term_data(term) if term.pk else empty_data()
    return changes_between(before, clean_data(data, before=before))


def with_problem(data: Data, problem: Problem) -> Data:
    """The data with the problem in place of its own."""
    merged = data | problem.model_dump(mode="json")
    for key in ("rooms", "lecturers", "curricula"):
        old = {record["id"]: record for record in data[key]}
        merged[key] = [old.get(new["id"], {}) | new for new in merged[key]]
    courses = {record["id"]: record for record in data["courses"]}
    merged["courses"] = [_course(courses.get(new["id"], {}), new) for new in merged["courses"]]
    # A file cannot mention a module without courses, so its silence removes only those that had some.
    emptied = {course["module"] for course in data["courses"]} - {course.module for course in problem.courses}
    merged["modules"] = [module for module in data["modules"] if module["id"] not in emptied]
    return merged


def _course(old: Record, new: Record) -> Record:
    # A course without continuity is exported without `previous`. Only other periods in a file turn it on again.
    if old and not old["continuity"] and (not new["previous"] or set(new["previous"]) == set(old["previous"])):
        return old | new | {"previous": old["previous"]}
    return old | new | {"continuity": True}


@contextmanager
def _replacing(term: Term, user: User | None, source: str, revision: int | None) -> Iterator[Revision]:
    is_new = term.pk is None
    try:
        with transaction.atomic():
            if is_new:
                insert(term, user)
            with revising(term, user, source) as new:
                if not is_new and revision is not None and revision != term.revision:
                    raise StaleEdit(list(term.changes.filter(revision__gt=revision).order_by("id")))
                yield new
    except Exception:
        if is_new:
            term.pk, term._state.adding = None, True
        raise
