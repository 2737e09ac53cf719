"""The data of the charts that `choosing/result.js` draws. All text is escaped, because Plotly reads it as HTML."""

from collections.abc import Sequence
from html import escape
from typing import Any

from django.utils.translation import gettext as _

from optimizer.fronts import Point, nadir_of
from optimizer.proofs import ruled_out
from planning.choosing.baseline import Baseline
from planning.choosing.explorer import Explorer, limit_key
from planning.choosing.suggestion import usual_maximum
from planning.runs import wording
from planning.runs.charts import front_chart
from planning.runs.results import Front, costs_of

MARGIN = 0.1


def choice_chart(explorer: Explorer, baseline: Baseline | None = None) -> dict[str, Any]:
    """Return the chart of the fronts. Its axes leave out the outliers, which are drawn at the edge."""
    marks = {explorer.suggested.timetable_id: _("Suggested") if len(explorer.front.points) > 1 else ""}
    chart = front_chart(explorer.fronts, {pk: text for pk, text in marks.items() if text})
    for series, front in zip(chart["series"], explorer.fronts, strict=True):
        series["current"] = front is explorer.front
        for point in series["points"]:
            point["url"] = f"?limit={limit_key(front.bound)}&point={point['id']}"
    ranges = []
    for axis in (0, 1):
        each = [[costs_of(point)[axis] for point in front.points] for front in explorer.fronts]
        low = min(map(min, each))
        # Outliers are judged within each front, since the front of a low limit may rightly lie far from the others.
        high = max(costs_of(explorer.point)[axis], *map(usual_maximum, each))
        if baseline:
            own = (baseline.score.lecturers, baseline.score.students)[axis]
            low, high = min(low, own), max(high, own)
        high = high or 1  # A group that pays nothing anywhere would otherwise get an axis that is half below zero.
        margin = MARGIN * (high - low or high)
        ranges.append([low - margin, high + margin])
    chart["words"] |= {"chosen": escape(_("Selected"), False), "outside": escape(_("Far outside the chart"), False)}
    empty = _("No timetable can lie here") if explorer.front.bound is None else _("Impossible under this limit")
    chart["words"]["ruled_out"] = escape(empty, False)
    region = ruled_out(explorer.front.proofs, (2 * ranges[0][1], 2 * ranges[1][1]))
    return chart | {"ranges": ranges, "chosen": costs_of(explorer.point), "ruled_out": region}


def hypervolume_chart(fronts: Sequence[Front], shaded: Front, result_url: str) -> dict[str, Any]:
    """Return the chart of the tab of details, in which the hypervolume of one front is shaded as in the paper."""
    chart = front_chart(fronts)
    nadir = nadir_of(costs_of(point) for front in fronts for point in front.points)
    for series, front in zip(chart["series"], fronts, strict=True):
        series["current"] = front is shaded
        for point in series["points"]:
            point["url"] = f"{result_url}?limit={limit_key(front.bound)}&point={point['id']}"
    chart["words"] |= {
        "end": escape(_("Anchor: the best for one group"), False),
        "corner": escape(_("Nadir: the worst of both"), False),
        "area": escape(_("Hypervolume: %(area)s") % {"area": wording.cost(shaded.hypervolume)}, False),
    }
    return chart | {"corner": nadir, "area": dominated_outline([costs_of(point) for point in shaded.points], nadir)}


def dominated_outline(front: Sequence[Point], nadir: Point) -> list[Point]:
    """Return the corners of the area between a front and the nadir. The points come by rising cost to lecturers."""
    outline, height = [], nadir[1]
    for lecturers, students in front:
        outline += [(lecturers, height), (lecturers, students)]
        height = students
    return [*outline, (nadir[0], height), nadir]


def gain_chart(explorer: Explorer) -> dict[str, Any]:
    names = {"both": _("Both groups, on average"), "lecturers": _("Lecturers, at best")}
    names["students"] = _("Students, at best")
    return {
        "x": [gain.changes for gain in explorer.gains],
        "labels": [escape(wording.limit(gain.front.bound), False) for gain in explorer.gains],
        "series": [
            {"name": escape(name, False), "y": [getattr(gain, key) for gain in explorer.gains]}
            for key, name in names.items()
        ],
        "words": {"x": escape(_("Changes allowed"), False), "y": escape(_("Cost saved"), False)},
    }
