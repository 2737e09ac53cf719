"""The edits that an import would undo, because they were made after its files were exported.

A workbook or a ZIP file says at which revision it was exported. For other files that is inferred from the history: a
file that brings back what an edit replaced is taken to be older than that edit.
"""

import json
from collections import defaultdict
from collections.abc import Iterator, Sequence
from copy import copy
from typing import Any

from django.utils.translation import gettext

from planning.terms import change_sources
from planning.terms.models import Change, Term
from planning.terms.storage.layout import KINDS

Action = Change.Action
Part = tuple[str, str]
"""A field, with the key or the item within it. Two edits of one list that concern different items do not collide."""


def edits_undone(term: Term, changes: Sequence[Change], exported_at: int | None) -> list[Change]:
    """Return the stored changes that these would undo or overwrite, newest first, each with only the fields at stake.

    `exported_at` is the revision that the files state, if they do.
    """
    if not changes or exported_at == term.revision:
        return []
    history = _History(term, {change.kind for change in changes})
    if exported_at is None:
        exported_at = min(_reverted_revisions(history, changes), default=term.revision + 1) - 1
    undone = {
        edit.pk: edit for change in changes for edit in _colliding(history, change) if edit.revision > exported_at
    }
    return sorted(undone.values(), key=lambda edit: (-edit.revision, edit.pk))


def authors_of(term: Term, edits: Sequence[Change]) -> list[str]:
    """Name who made the edits. Where the history does not know that, the edit's source stands in."""
    lecturers, names = term.lecturers.in_bulk(), set()
    for edit in edits:
        is_own_answer = (edit.source, edit.kind) == (change_sources.PREFERENCE_FORM, "lecturer")
        author = edit.user or (is_own_answer and lecturers.get(edit.entry_id))
        if author or edit.source:
            names.add(str(author or gettext(edit.source)))
    return sorted(names)


class _History:
    def __init__(self, term: Term, kinds: set[str]) -> None:
        self._edits: dict[tuple[str, int | None], list[Change]] = defaultdict(list)
        self._endings: dict[tuple[str, str], Change] = {}
        self.entries: dict[tuple[str, str], int | None] = {("term", ""): term.pk}
        for kind in kinds - {"term"}:
            rows = KINDS[kind].model.objects.filter(term=term).values_list("code", "pk")
            self.entries |= {(kind, code): pk for code, pk in rows}
        for edit in term.changes.filter(kind__in=kinds).select_related("user"):
            self._edits[edit.kind, edit.entry_id].append(edit)
            if edit.action == Action.REMOVE:
                self._endings.setdefault((edit.kind, edit.code), edit)
            elif edit.kind != "term" and (renaming := edit.values.get(KINDS[edit.kind].code_key)):
                self._endings.setdefault((edit.kind, renaming[0]), edit)

    def of(self, kind: str, code: str) -> list[Change]:
        """Return the edits of the entry that has this code now, newest first."""
        return self._edits[kind, self.entries.get((kind, code))]

    def ending(self, kind: str, code: str) -> list[Change]:
        """Return the edit that last removed or renamed an entry with this code, if there is one."""
        return [self._endings[kind, code]] if (kind, code) in self._endings else []

    def added_at(self, kind: str, entry_id: int | None) -> int:
        return min((edit.revision for edit in self._edits[kind, entry_id]), default=0)


def _reverted_revisions(history: _History, changes: Sequence[Change]) -> Iterator[int]:
    """Yield the revisions of the edits whose earlier state the changes bring back."""
    removed = {(change.kind, change.code) for change in changes if change.action == Action.REMOVE}
    restored = [edit for c in changes if c.action == Action.ADD for edit in history.ending(c.kind, c.code)]
    yield from (edit.revision for edit in restored)
    listed = [(kind, pk) for (kind, code), pk in history.entries.items() if (kind, code) not in removed]
    newest_listed: dict[str, int] = defaultdict(int)
    for kind, pk in listed + [(edit.kind, edit.entry_id) for edit in restored]:
        newest_listed[kind] = max(newest_listed[kind], history.added_at(kind, pk))
    for change in changes:
        if change.action == Action.REMOVE:
            # A file that lists an entry at least as new as this one has left it out on purpose.
            added = history.added_at(change.kind, history.entries[change.kind, change.code])
            if added > newest_listed[change.kind]:
                yield added
        elif change.action == Action.CHANGE:
            wanted = {part: new for part, (_, new) in _parts(change).items()}
            for edit in filter(_is_edit, history.of(change.kind, change.code)):
                for part, (old, _) in _parts(edit).items():
                    if part in wanted and wanted[part] == old:
                        del wanted[part]
                        yield edit.revision


def _colliding(history: _History, change: Change) -> Iterator[Change]:
    if change.action == Action.ADD:
        yield from history.ending(change.kind, change.code)
    elif change.action == Action.REMOVE:
        yield from history.of(change.kind, change.code)
    else:
        touched = _parts(change).keys()
        for edit in filter(_is_edit, history.of(change.kind, change.code)):
            if fields := {field for field, _ in touched & _parts(edit).keys()}:
                narrowed = copy(edit)
                narrowed.values = {field: pair for field, pair in edit.values.items() if field in fields}
                yield narrowed


def _is_edit(change: Change) -> bool:
    """The first revision is the term's creation, although it is recorded as a change of an empty term."""
    return change.action == Action.CHANGE and change.revision > 1


def _parts(change: Change) -> dict[Part, tuple[Any, Any]]:
    """Return the old and the new value of each part that differs. A list that was only reordered is one part."""
    parts: dict[Part, tuple[Any, Any]] = {}
    for field, (old, new) in change.values.items():
        was, now = _items(old), _items(new)
        differing = {(field, key): (was.get(key), now.get(key)) for key in was | now if was.get(key) != now.get(key)}
        parts |= differing or {(field, ""): (old, new)}
    return parts


def _items(value: Any) -> dict[str, Any]:
    if isinstance(value, list):
        return {json.dumps(item, sort_keys=True): True for item in value}
    return value if isinstance(value, dict) else {"": value}
