"""`{% load runs %}`: the words for costs, limits and the optimizer's own sentences."""

from django import template
from django.utils.html import format_html
from django.utils.translation import gettext

from optimizer.text import Text
from planning.runs import wording
from planning.runs.models import Run
from planning.runs.names import readable
from planning.runs.proving import can_prove_further
from planning.runs.run_rights import may_manage

register = template.Library()

for words in (wording.cost, wording.limit, wording.changes, wording.percent, wording.certainty, wording.duration):
    register.filter(words)
register.filter(wording.points)
register.filter(wording.possible_gain)
register.filter(readable)
register.filter(can_prove_further)

TONES = {Run.State.RUNNING: "info", Run.State.FINISHED: "success", Run.State.FAILED: "error"}


@register.filter
def cost_figure(value: float) -> str:
    """Render a cost as a large figure with its unit in small type."""
    figure, _, unit = wording.points(value).partition(" ")
    return format_html("{} <small>{}</small>", figure, unit)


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


register.filter("may_manage_run", may_manage)
