"""Changing a term's days and slots. Entries follow a slot whose time is changed, and lose periods that are gone."""

from typing import Any

from django.dispatch import Signal

from optimizer.errors import InputError
from planning.terms.changes import changes_between
from planning.terms.data import term_data
from planning.terms.field_errors import editing, refusal
from planning.terms.models import Change, Period, Term
from planning.terms.remap import followed_periods, followed_starts
from planning.terms.saving import check_term_version
from planning.terms.schema import Data, clean_data, empty_data
from planning.terms.storage.layout import KINDS, TERM_LISTINGS, Listing, target_of
from timetable_site.accounts.models import User

GRID_FIELDS = ("days", "slots")

grid_changed = Signal()
"""Sent inside the transaction with `term` and `periods`, the new label of each period that remains by its old one."""


def change_grid(
    term: Term, days: list[str], slots: list[dict[str, str]], user: User | None, *, version: int | None = None
) -> list[Change]:
    """Raises as the functions in `saving` do."""
    with editing(term, user, kind="term", values=dict.fromkeys(GRID_FIELDS)) as new:
        check_term_version(term, version, GRID_FIELDS)
        new.data, periods = _on_grid(new.data, days, slots)
        grid_changed.send(Term, term=term, periods=periods)
    return new.changes


def preview_grid(term: Term, days: list[str], slots: list[dict[str, str]]) -> list[Change]:
    before = term_data(term)
    try:
        return changes_between(before, _on_grid(before, days, slots)[0])
    except InputError as error:
        raise refusal(error, before, "term", GRID_FIELDS) from None


def _on_grid(data: Data, days: list[str], slots: list[dict[str, str]]) -> tuple[Data, dict[str, str]]:
    clean = clean_data(empty_data() | {"days": days, "slots": slots})
    old, new = ([slot["start"] for slot in state["slots"]] for state in (data, clean))
    starts, periods = followed_starts(old, new), followed_periods((data["days"], old), (clean["days"], new))
    moved = _moved(data, TERM_LISTINGS, periods) | {field: clean[field] for field in GRID_FIELDS}
    moved["lunch"] = [starts[start] for start in data["lunch"] if start in starts]
    for kind in KINDS.values():
        moved[kind.key] = [_moved(record, kind.listings, periods) for record in data[kind.key]]
    return moved, periods


def _moved(record: Data, listings: dict[str, Listing], periods: dict[str, str]) -> Data:
    lists: dict[str, Any] = {
        key: listing.value([[periods[label], *rest] for label, *rest in listing.rows(record[key]) if label in periods])
        for key, listing in listings.items()
        if target_of(listing.model, listing.columns[0]) is Period
    }
    return record | lists
