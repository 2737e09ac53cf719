"""Which values are a planner's own, according to the term's history."""

from collections import defaultdict
from collections.abc import Iterable

from planning.terms import change_sources
from planning.terms.models import Change, Entry, Term

SOURCE = change_sources.PREFERENCE_FORM
"""What the history calls the changes that come from answers."""


class PlannerEdits:
    """The fields and periods that a planner has edited, which an answer must not silently undo.

    An edit is a change made by hand at any time, or in any other way since the round was opened.

    What was imported or copied before that is only the starting point. An edit holds until an answer replaces it.
    """

    def __init__(self, term: Term, entries: Iterable[Entry]) -> None:
        self._fields: dict[tuple[str, int | None], set[str]] = defaultdict(set)
        self._periods: dict[tuple[str, int | None], set[str]] = defaultdict(set)
        changes = term.changes.filter(
            action=Change.Action.CHANGE, kind__in=["lecturer", "course"], entry_id__in={entry.pk for entry in entries}
        ).order_by("revision")
        if not changes:
            return
        # A new week grid renames periods everywhere, which says nothing about any of them.
        new_grids = term.changes.filter(kind="term", values__has_any_keys=["days", "slots"])
        regriddings = set(new_grids.values_list("revision", flat=True))
        for change in changes:
            if change.revision in regriddings:
                continue
            by_hand = not change.source
            own = change.source != SOURCE and (by_hand or change.revision > term.round.term_revision)
            before, after = change.values.get("unavailable", ((), ()))
            note = set.update if own else set.difference_update
            note(self._fields[change.kind, change.entry_id], change.values)
            note(self._periods[change.kind, change.entry_id], set(before) ^ set(after))

    def cover(self, entry: Entry, field: str) -> bool:
        return field in self._fields[entry.KIND, entry.pk]

    def periods(self, lecturer: Entry) -> set[str]:
        """Return the periods that a planner has blocked or freed for this lecturer."""
        return self._periods[lecturer.KIND, lecturer.pk]
