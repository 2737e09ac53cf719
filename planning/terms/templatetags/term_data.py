"""Tags for showing a term's changes and findings, on any page."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any

from django import template
from django.utils.translation import gettext

from optimizer.criteria import LECTURER_WEIGHTS
from optimizer.errors import Entry, Finding
from planning.terms.display import lines_of
from planning.terms.edit_addresses import edit_url
from planning.terms.entry_rules import MOST_SHOWN, sentences_about
from planning.terms.finding_wording import FindingWording
from planning.terms.labels import KIND_LABELS, field_label
from planning.terms.models import Change, Term
from planning.terms.models import Entry as StoredEntry

register = template.Library()

MOST_CHANGES = 200
MOST_FINDINGS = 100
MOST_LINKS = 12


@register.inclusion_tag("terms/changes.html")
def change_table(term: Term, changes: Iterable[Change]) -> dict[str, Any]:
    """Stored changes, with who made them and when, or a preview. Of very many, those that lose most come first."""
    changes = list(changes)
    stored = any(change.pk for change in changes)
    count = Counter(change.action for change in changes)
    if not stored:
        changes.sort(key=lambda change: ["remove", "change", "add"].index(change.action))
    rows = [
        (change, KIND_LABELS[change.kind], lines_of(change, term if term.pk else ()), _link(term, change))
        for change in changes[:MOST_CHANGES]
    ]
    return {"term": term, "rows": rows, "stored": stored, "count": dict(count), "more": len(changes) - len(rows)}


@register.inclusion_tag("terms/findings.html")
def finding_list(term: Term, findings: Sequence[Finding]) -> dict[str, Any]:
    """Each finding's sentence, with links to where its entries are edited."""
    wording = FindingWording(term)
    rows = [
        (wording.sentence(finding), _links(wording, finding.entries[:MOST_LINKS]))
        for finding in findings[:MOST_FINDINGS]
    ]
    return {"rows": rows, "more": len(findings) - len(rows)}


@register.inclusion_tag("terms/entry_rules.html")
def rule_list(term: Term, entry: StoredEntry, refusal: str = "") -> dict[str, Any]:
    """The rules that concern a lecturer, a curriculum or a course, with a link for adding one."""
    rules = sentences_about(entry)
    shown = {"rules": rules[:MOST_SHOWN], "more": len(rules) > MOST_SHOWN}
    return {"term": term, "entry": entry, "may_add": not refusal} | shown


@register.filter
def in_names(finding: Finding, term: Term) -> str:
    return FindingWording(term).sentence(finding)


@register.filter
def concerns_lecturers(criterion: str) -> bool:
    return criterion in LECTURER_WEIGHTS


def _link(term: Term, change: Change) -> str:
    exists = change.action == Change.Action.CHANGE or (change.pk and change.action == Change.Action.ADD)
    return edit_url(term, change.kind, change.code) if exists and change.kind != "term" else ""


def _links(wording: FindingWording, entries: Iterable[Entry]) -> list[tuple[str, str]]:
    """One link for each entry, to the first of its fields."""
    links: dict[tuple[str, str], tuple[str, str]] = {}
    for entry in entries:
        if entry.kind == "term":
            label = gettext("Rooms") if entry.field == "rooms" else str(field_label("term", entry.field))
        else:
            label = f"{KIND_LABELS[entry.kind]} {wording.name_of(entry)}"
        url = edit_url(wording.term, entry.kind, entry.id, entry.field)
        links.setdefault((label, entry.id), (label, url))
    return list(links.values())
