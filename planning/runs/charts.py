"""The data of the chart that `runs/chart.js` draws."""

from collections.abc import Mapping, Sequence
from html import escape
from typing import Any

from django.utils.formats import get_format
from django.utils.translation import gettext as _

from optimizer.fronts import nadir_of
from optimizer.settings import Bound
from planning.runs import wording
from planning.runs.models import Point
from planning.runs.results import Front, costs_of


def front_chart(
    fronts: Sequence[Front], marks: Mapping[int, str] | None = None, latest: Mapping[Bound, Any] | None = None
) -> dict[str, Any]:
    """Return one series per front. `marks` labels timetables by primary key, and `latest` is from `latest_costs`.

    All text is escaped, because Plotly reads it as HTML.
    """
    points = [point for front in fronts for point in front.points]
    shown = {point.timetable_id: point for point in points}
    return {
        "series": [
            {
                "name": _text(wording.limit(front.bound)),
                "points": [_point(point) for point in front.points],
                "latest": (latest or {}).get(front.bound),
            }
            for front in fronts
        ],
        "nadir": nadir_of(map(costs_of, points)) if len(set(map(costs_of, points))) > 1 else None,
        "marks": [
            {"at": costs_of(shown[pk]), "text": _text(text)} for pk, text in (marks or {}).items() if pk in shown
        ],
        "separators": get_format("DECIMAL_SEPARATOR") + get_format("THOUSAND_SEPARATOR"),
        "words": {
            "x": _text(_("Cost to lecturers (lower is better)")),
            "y": _text(_("Cost to students (lower is better)")),
            "anchor": _text(_("Best for one (anchor)")),
            "latest": _text(_("Just found, not yet saved")),
            "nadir": _text(_("Worst of both (nadir)")),
        },
    }


def _point(point: Point) -> dict[str, Any]:
    timetable = point.timetable
    lines = [
        point.get_role_display(),
        _("Lecturers: %(cost)s") % {"cost": wording.cost(timetable.lecturers)},
        _("Students: %(cost)s") % {"cost": wording.cost(timetable.students)},
    ]
    if point.bound is not None or timetable.perturbations:
        lines.append(wording.changes(timetable.perturbations))
    lines.append(wording.certainty(point.gap))
    return {
        "id": timetable.pk,
        "x": timetable.lecturers,
        "y": timetable.students,
        "anchor": "anchor" in point.role,
        "url": timetable.get_absolute_url(),
        "text": "<br>".join(map(_text, lines)),  # no <b>: Plotly would make an inline style of it
    }


def _text(text: str) -> str:
    return escape(str(text), quote=False)
