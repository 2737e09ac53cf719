"""Changing a term's days and slots. Entries follow a slot whose time is changed, and lose periods that are gone."""

from django.dispatch import Signal

from optimizer.errors import InputError
from optimizer.grid import period_label
from planning.terms.changes import changes_between
from planning.terms.data import term_data
from planning.terms.field_errors import editing, refusal
from planning.terms.models import Change, Term
from planning.terms.references import NewNames, explain_dropped_rules, with_references_replaced
from planning.terms.remap import followed_periods, followed_starts
from planning.terms.saving import check_term_version
from planning.terms.schema import Data, clean_data, empty_data
from planning.terms.starting import BREAK_RULE, BREAK_WEIGHT, usual_penalties, usual_run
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
        new.data, replacements = _on_grid(new.data, days, slots)
        periods = {old: label for old, label in replacements["period"].items() if label}
        grid_changed.send(Term, term=term, periods=periods)
    return new.changes


def preview_grid(term: Term, days: list[str], slots: list[dict[str, str]]) -> list[Change]:
    before = after = term_data(term)
    try:
        after, replacements = _on_grid(before, days, slots)
        changes = changes_between(before, clean_data(after, before=before))
    except InputError as error:
        raise refusal(error, after, "term", GRID_FIELDS) from None
    return explain_dropped_rules(changes, before, replacements)


def _on_grid(data: Data, days: list[str], slots: list[dict[str, str]]) -> tuple[Data, dict[str, NewNames]]:
    clean = clean_data(empty_data() | {"days": days, "slots": slots})
    old, new = ([slot["start"] for slot in state["slots"]] for state in (data, clean))
    starts, periods = followed_starts(old, new), followed_periods((data["days"], old), (clean["days"], new))
    labels = [period_label(day, start) for day in data["days"] for start in old]
    replacements: dict[str, NewNames] = {"slot": dict.fromkeys(old) | starts, "period": dict.fromkeys(labels) | periods}
    moved = with_references_replaced(data, replacements) | {field: clean[field] for field in GRID_FIELDS}
    # Penalties that are still those of a new term are worked out again, so that an added evening or Saturday has one.
    if data["period_penalties"] and data["period_penalties"] == usual_penalties(data["days"], data["slots"]):
        moved["period_penalties"] = usual_penalties(clean["days"], clean["slots"])
    # So is the longest run without a break, which is counted in slots.
    untouched = {"id": BREAK_RULE, "type": "in_a_row", "max": usual_run(data["slots"]), "weight": BREAK_WEIGHT}
    moved["rules"] = [
        rule | {"max": usual_run(clean["slots"])} if untouched.items() <= rule.items() else rule
        for rule in moved["rules"]
    ]
    return moved, replacements
