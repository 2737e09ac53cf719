"""The data of the chart that `runs/chart.js` draws."""

from collections.abc import Iterable, Mapping, Sequence
from html import escape
from textwrap import wrap
from typing import Any

from django.utils.formats import get_format
from django.utils.translation import gettext as _

from planning.runs import wording
from planning.runs.models import Point
from planning.runs.results import Front, costs_of
from planning.terms.wording import CRITERIA

HOVER_WIDTH = 42
"""Plotly does not break lines, and a hover label of more characters than this is too wide for a phone."""


def front_chart(fronts: Sequence[Front], marks: Mapping[int, str] | None = None) -> dict[str, Any]:
    """Return one series per front. `marks` labels timetables by primary key."""
    shown = {point.timetable_id: point for front in fronts for point in front.points}
    return {
        "series": [
            {
                "name": chart_text(wording.limit(front.bound)),
                "bound": front.bound,
                "points": [_point(point) for point in front.points],
            }
            for front in fronts
        ],
        "marks": [
            {"at": costs_of(shown[pk]), "text": chart_text(text)} for pk, text in (marks or {}).items() if pk in shown
        ],
        "separators": get_format("DECIMAL_SEPARATOR") + get_format("THOUSAND_SEPARATOR"),
        "words": {
            "x": chart_text(_("Cost to lecturers (points)")),
            "y": chart_text(_("Cost to students (points)")),
            "end": chart_text(_("Best for one group")),
            "latest": chart_text(_("Where the search is now")),
        },
    }


def chart_text(*lines: object) -> str:
    """Escape and join the lines, because Plotly reads them as HTML. It would make an inline style of a <b>."""
    return "<br>".join(escape(str(line), quote=False) for line in lines)


def cost_lines(lecturers: float, students: float) -> Iterable[str]:
    yield _("Cost to lecturers: %(cost)s") % {"cost": wording.points(lecturers)}
    yield _("Cost to students: %(cost)s") % {"cost": wording.points(students)}


def _point(point: Point) -> dict[str, Any]:
    timetable = point.timetable
    is_end = point.role not in (Point.Role.COMPROMISE, Point.Role.WEIGHTED)
    lines = [f"{timetable} · {point.get_role_display()}", *cost_lines(*costs_of(point))]
    counts = {name: timetable.criteria.get(name) for name in ("elective_overlap", "idle_period")}
    lines += [CRITERIA[name].count(count) for name, count in counts.items() if count]
    if point.bound is not None or timetable.perturbations:
        lines.append(wording.changes(timetable.perturbations))
    if point.gap is not None:
        lines.append(wording.certainty(point.gap))
    if point.front_gap is not None and point.gap != 0:
        lines += wrap(wording.possible_gain(point.front_gap, point.bound), HOVER_WIDTH)
    return {
        "id": timetable.pk,
        "x": timetable.lecturers,
        "y": timetable.students,
        "end": is_end,
        "url": timetable.get_absolute_url(),
        "text": chart_text(*lines),
    }
