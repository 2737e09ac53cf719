"""What runs keep of a lecturer: the entry in each snapshot, and explanations that name them."""

import re
from collections.abc import Iterator
from typing import Any

from optimizer.errors import Finding
from optimizer.text import Text, say
from planning.runs.models import Partial, Run, Snapshot
from planning.terms.personal_data import scrubbed
from timetable_site.accounts.privacy import LecturerEntry, Person

ERASED = say("This explanation was erased with a lecturer's personal data.")


def _snapshots(person: Person) -> Iterator[tuple[LecturerEntry, Snapshot, dict[str, Any]]]:
    """Yield each snapshot that holds one of the person's entries, with the entry as it was then."""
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
        for partial in Partial.objects.filter(run=run):
            partial.hardest_data = _without(partial.hardest_data, mention)
            partial.save(update_fields=["hardest_data"])
        for part in run.parts.filter(summary__isnull=False):
            part.summary = _without(part.summary, mention)
            part.save(update_fields=["summary"])


def _without(data: Any, mention: re.Pattern[str]) -> Any:
    """Replace the whole of each stored sentence about the lecturer: it may also tell when they cannot teach."""
    if isinstance(data, list):
        return [_without(item, mention) for item in data]
    if not isinstance(data, dict):
        return data
    if "entries" in data:
        finding = Finding.model_validate(data)
        if any(entry.kind == "lecturer" and mention.fullmatch(entry.id) for entry in finding.entries):
            return Finding(text=ERASED).model_dump(mode="json")
    if "template" in data:
        return ERASED.model_dump(mode="json") if _names(Text.model_validate(data), mention) else data
    return {key: _without(value, mention) for key, value in data.items()}


def _names(text: Text, mention: re.Pattern[str]) -> bool:
    values = text.values.values()
    return any(_names(v, mention) if isinstance(v, Text) else isinstance(v, str) and mention.search(v) for v in values)
