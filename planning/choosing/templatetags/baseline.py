"""`{% load baseline %}`: “your timetable” on the pages of a run."""

from html import escape
from typing import Any

from django import template
from django.utils.translation import gettext as _

from planning.choosing.baseline import Baseline, Improvement, baseline_for
from planning.choosing.comparables import SOURCES
from planning.runs import wording
from planning.runs.models import Run, Timetable
from planning.runs.results import Front

register = template.Library()


@register.simple_tag(takes_context=True)
def baseline_of(context: template.Context, run: Run) -> Baseline | None:
    return baseline_for(context["request"], run)


@register.filter
def baseline_options(run: Run, baseline: Baseline | None) -> list[tuple[str, str]]:
    sources = [source for letter, source in SOURCES.items() if letter != "t"]
    options = {key: label for source in sources for _group, key, label in source.list_all(run.term)}
    return list((options | {baseline.own.key: baseline.own.title} if baseline else options).items())


@register.filter
def improvements(baseline: Baseline, fronts: list[Front]) -> list[Improvement]:
    return baseline.improvements(fronts)


@register.simple_tag
def set_against(baseline: Baseline, front: Front, timetable: Timetable) -> Improvement:
    return baseline.against(front, timetable)


@register.filter
def chart_point(baseline: Baseline) -> dict[str, Any]:
    """Return what `runs/chart.js` draws. All text is escaped, because Plotly reads it as HTML."""
    lines = [
        baseline.own.title,
        _("Lecturers: %(cost)s") % {"cost": wording.cost(baseline.score.lecturers)},
        _("Students: %(cost)s") % {"cost": wording.cost(baseline.score.students)},
        *(f"{label}: {count}" for label, count in baseline.faults),
    ]
    return {
        "name": escape(_("Your timetable"), quote=False),
        "x": baseline.score.lecturers,
        "y": baseline.score.students,
        "text": "<br>".join(escape(line, quote=False) for line in lines),
    }
