"""`{% load baseline %}`: “your timetable” on the pages of a run."""

from typing import Any

from django import template
from django.utils.translation import gettext as _

from planning.choosing.baseline import Baseline, Improvement
from planning.choosing.comparables import SOURCES
from planning.runs.charts import chart_text, cost_lines
from planning.runs.models import Run, Timetable
from planning.runs.results import Front

register = template.Library()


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
    """Return what `runs/chart.js` draws."""
    score = baseline.score
    faults = (f"{label}: {count}" for label, count in baseline.faults)
    return {
        "name": chart_text(_("Your timetable")),
        "x": score.lecturers,
        "y": score.students,
        "text": chart_text(baseline.own.title, *cost_lines(score.lecturers, score.students), *faults),
    }
