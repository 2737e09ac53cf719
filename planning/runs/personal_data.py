"""What runs keep of a lecturer: the entry in each snapshot, and explanations that name them."""

import re
from collections.abc import Iterator
from typing import Any

from planning.runs.models import Run, Snapshot
from planning.terms.personal_data import scrubbed
from timetable_site.accounts.personal import LecturerEntry, Person


def _snapshots(person: Person) -> Iterator[tuple[LecturerEntry, Snapshot, dict[str, Any]]]:
    """Each snapshot that holds one of the person's entries, with the entry as it was then."""
    for entry in person.entries:
        for snapshot in Snapshot.objects.filter(run__term=entry.term_id).select_related("run").iterator(chunk_size=5):
            code = entry.code_at(snapshot.run.term_revision)
            yield from (
                (entry, snapshot, old) for old in snapshot.problem_data.get("lecturers", []) if old["id"] == code
            )


def export(person: Person) -> dict[str, Any]:
    started = Run.objects.filter(started_by__email=person.email).values("term__code", "number", "created_at")
    return {
        "snapshots": [
            {"term": entry.term, "run": snapshot.run.number, "at": snapshot.run.created_at, "entry": old}
            for entry, snapshot, old in _snapshots(person)
        ],
        "runs_started": list(started),
    }


def erase(person: Person) -> None:
    for entry, snapshot, old in _snapshots(person):
        run = snapshot.run
        snapshot.problem_data = scrubbed(snapshot.problem_data, entry, run.term_revision)
        snapshot.save(update_fields=["problem_data"])
        names = "|".join(re.escape(name) for name in (old["id"], old.get("name")) if name)
        mention = re.compile(rf"(?<!\w)({names})(?!\w)")
        run.findings_data = _without(run.findings_data, mention)
        run.save(update_fields=["findings_data"])
        for part in run.parts.filter(summary__isnull=False):
            part.summary = _without(part.summary, mention)
            part.save(update_fields=["summary"])


def _without(data: Any, mention: re.Pattern[str]) -> Any:
    """Drop each stored sentence that names the lecturer: it may also tell when they cannot teach."""
    if isinstance(data, list):
        return [_without(item, mention) for item in data if not _names(item, mention)]
    return {key: _without(value, mention) for key, value in data.items()} if isinstance(data, dict) else data


def _names(item: Any, mention: re.Pattern[str]) -> bool:
    if not isinstance(item, dict):
        return False
    values = item.get("text", item).get("values", {}).values()
    linked = [entry["id"] for entry in item.get("entries", []) if entry["kind"] == "lecturer"]
    return any(mention.search(v) if isinstance(v, str) else _names(v, mention) for v in [*values, *linked])
