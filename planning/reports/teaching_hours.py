"""Each lecturer's teaching hours."""

from collections import Counter, defaultdict
from html import escape
from statistics import median
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from planning.reports.table import Column, Report, Row, shown
from planning.reports.usage import Slots, Usage
from planning.terms.models import Lecturer
from planning.terms.schema import Data

MOST_BARS = 12
"""A chart has at most this many bars, so that it stays legible with any number of lecturers."""


def teaching_report(usage: Usage, settings: Data, lecturers: QuerySet[Lecturer]) -> Report:
    figures, columns = _figures(usage, Slots(settings)), _columns(usage)
    rows = [
        Row(code, name or code, department or "", {column.key: figures[pk][column.key] for column in columns})
        for pk, code, name, department in lecturers.values_list("pk", "code", "name", "department__name")
    ]
    hours = [(own, row.name) for row in rows if (own := row.figures["hours"])]
    amounts = [own for own, _name in hours]
    totals = [
        (_("%(some)s of %(all)s") % {"some": len(hours), "all": len(rows)}, _("Lecturers who teach")),
        (shown(sum(amounts)), _("Hours in all") if usage.is_dated else _("Hours a week in all")),
        (shown(median(amounts) if amounts else None), _("Median of those who teach")),
        (shown(max(amounts, default=None)), _("Highest")),
    ]
    charts = _charts(hours, columns[0].label) if hours else {}
    return Report(_("Teaching hours"), _("Lecturer"), columns, rows, totals, charts)


def _columns(usage: Usage) -> list[Column]:
    shared, courses = Column("shared", _("With team teaching split")), Column("courses", _("Courses"), "count")
    if not usage.is_dated:
        return [Column("hours", _("Hours a week")), shared, courses, Column("meetings", _("Sessions a week"))]
    return [
        Column("hours", _("Hours")),
        Column("weekly", _("Per teaching week")),
        shared,
        Column("stand_in", _("As a stand-in"), rare=True),
        Column("events", _("In events"), rare=True),
        Column("cancelled", _("Cancelled hours"), rare=True),
        courses,
        Column("meetings", _("Sessions"), "count"),
    ]


def _figures(usage: Usage, slots: Slots) -> dict[int, dict[str, float]]:
    figures: dict[int, dict[str, float]] = defaultdict(lambda: defaultdict(float))
    courses = defaultdict(set)
    for use, times in usage.uses.items():
        hours = times * slots.minutes_of(use) / 60
        for pk in use.lecturers:
            own = figures[pk]
            if use.cancelled:
                own["cancelled"] += hours
                continue
            own["hours"] += hours
            own["shared"] += hours / len(use.lecturers)
            own["meetings"] += times
            if use.course is None:
                own["events"] += hours
            elif pk in use.stand_ins:
                own["stand_in"] += hours
            else:
                courses[pk].add(use.course)
    for pk, own in figures.items():
        own["courses"], own["weekly"] = len(courses[pk]), own["hours"] / max(usage.weeks, 1)
    return figures


def _charts(hours: list[tuple[float, str]], unit: str) -> dict[str, Any]:
    busiest = sorted(hours, key=lambda item: (-item[0], item[1]))[:MOST_BARS]
    highest = busiest[0][0]
    steps = (digit * 10**power for power in range(9) for digit in (1, 2, 5))
    step = next(step for step in steps if highest / step < MOST_BARS)
    counts = Counter(int(round(own, 6) // step) for own, _name in hours)
    bins = range(max(counts) + 1)
    return {
        "busiest": {
            "title": _("Who teaches most"),
            "names": [escape(name, False) for _own, name in busiest],
            "hours": [round(own, 1) for own, _name in busiest],
            "x": escape(unit, False),
        },
        "spread": {
            "title": _("How the hours are spread"),
            "step": step,
            "counts": [counts[index] for index in bins],
            "texts": [
                escape(_("From %(low)s to under %(high)s hours") % {"low": index * step, "high": (index + 1) * step})
                for index in bins
            ],
            "x": escape(unit, False),
            "y": escape(_("Lecturers"), False),
        },
    }
