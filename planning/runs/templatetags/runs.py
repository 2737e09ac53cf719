"""`{% load runs %}`: the words for costs, limits and the optimizer's own sentences."""

from typing import Any

from django import template
from django.template import TemplateDoesNotExist
from django.utils.translation import gettext

from optimizer.errors import Finding
from optimizer.text import Text
from planning.runs import wording
from planning.runs.models import Run
from planning.terms.labels import KIND_LABELS, field_label
from planning.terms.links import edit_url
from planning.terms.models import Term

register = template.Library()

for words in (wording.cost, wording.limit, wording.changes, wording.percent, wording.certainty, wording.duration):
    register.filter(words)

TONES = {Run.State.RUNNING: "info", Run.State.FINISHED: "success", Run.State.FAILED: "error"}


@register.filter
def said(text: Text) -> str:
    return text.render(gettext)


@register.filter
def word(key: str, vocabulary: str) -> str:
    """`engine|word:"ENGINES"` looks a key up in one of `wording`'s tables."""
    return str(getattr(wording, vocabulary)[key])


@register.filter
def tone(run: Run) -> str:
    return TONES.get(Run.State(run.state), "")


@register.filter
def latest_run(term: Term) -> Run | None:
    return term.runs.first()


@register.inclusion_tag("runs/findings.html")
def findings(term: Term, found: list[Finding]) -> dict[str, Any]:
    """A list of findings, each with links to where its entries are edited."""
    return {"findings": [(finding.text, _links(term, finding)) for finding in found]}


def _links(term: Term, finding: Finding) -> dict[str, str]:
    links: dict[str, str] = {}
    for entry in finding.entries:
        label = (
            field_label(entry.kind, entry.field) if entry.kind == "term" else f"{KIND_LABELS[entry.kind]} {entry.id}"
        )
        links.setdefault(str(label), edit_url(term, entry.kind, entry.id, entry.field))
    return links


@register.simple_tag(takes_context=True)
def slot(context: template.Context, name: str) -> str:
    """Include a template of an app above this one, if it has it."""
    assert context.template
    try:
        found = context.template.engine.get_template(name)
    except TemplateDoesNotExist:
        return ""
    with context.push():
        return found.render(context)
