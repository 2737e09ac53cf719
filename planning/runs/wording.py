"""Runs and their results in a planner's words."""

import math

from django.template.defaultfilters import floatformat
from django.utils.translation import gettext, ngettext
from django.utils.translation import gettext_lazy as _

from optimizer.settings import Bound

ENGINES = {"search": _("Fast search"), "cpsat": _("Exact, with CP-SAT"), "gurobi": _("Exact, with Gurobi")}
STAGES = {
    "compiling": _("Preparing the search. This is needed only once."),
    "checking": _("Checking the data"),
    "first_timetable": _("Looking for a first timetable"),
    "fewest_changes": _("Looking for a timetable with the fewest changes"),
    "explaining": _("No timetable is possible. Looking for the reason"),
    "searching": _("Searching for better timetables"),
    "solving": _("Solving"),
    "lower_bounds": _("Working out how much could still be gained"),
}
OBJECTIVES = {
    "perturbations": _("Changes"),
    "lecturers": _("Cost to lecturers"),
    "students": _("Cost to students"),
    "weighted": _("Weighted sum"),
}
OUTCOMES = {
    "optimal": _("Proven optimal"),
    "within_gap": _("Close enough"),
    "feasible": _("Out of time"),
    "infeasible": _("Proven impossible"),
    "nothing_found": _("Nothing found in time"),
    "skipped": _("Known already"),
}


def cost(value: float | None) -> str:
    """Format a cost. Only small costs get a decimal."""
    if value is None:
        return "–"
    return floatformat(round(value, 0 if value >= 100 else 1), "-1g")


def points(value: float) -> str:
    """Format a cost with its unit, for wherever a bare number could be taken for a count of people."""
    return ngettext("%(cost)s point", "%(cost)s points", 1 if round(value, 1) == 1 else 2) % {"cost": cost(value)}


def limit(bound: Bound) -> str:
    if bound is None:
        return gettext("No limit on changes")
    if bound == 0:
        return gettext("No changes")
    return ngettext("Up to %(count)s change", "Up to %(count)s changes", bound) % {"count": bound}


def changes(count: int) -> str:
    return ngettext("%(count)s change", "%(count)s changes", count) % {"count": count}


def percent(gap: float | None) -> str:
    """Format a gap in percent. It is rounded up, so that a claim about the gap stays true."""
    if gap is None:
        return "–"
    return gettext("%(number)s%%") % {"number": floatformat(math.ceil(round(gap * 1000, 9)) / 10, "-1g")}


def certainty(gap: float | None) -> str:
    """Say how close to the optimum a timetable is known to be."""
    if gap is None:
        return gettext("Best found")
    if gap == 0:
        return gettext("Proven optimal")
    return gettext("Within %(percent)s of the optimum") % {"percent": percent(gap)}


def possible_gain(front_gap: float, bound: Bound) -> str:
    """Say how much better a timetable could be at most for both groups at once, under its limit on changes."""
    if front_gap == 0 and bound is None:
        return gettext("No timetable is better for both groups.")
    if front_gap == 0:
        return gettext("Under this limit, no timetable is better for both groups.")
    if bound is None:
        text = gettext("At most %(percent)s could be saved for both groups at once.")
    else:
        text = gettext("Under this limit, at most %(percent)s could be saved for both groups at once.")
    return text % {"percent": percent(front_gap)}


def duration(seconds: float) -> str:
    if seconds < 100:
        return gettext("%(seconds)s s") % {"seconds": floatformat(round(seconds, 1 if seconds < 10 else 0))}
    hours, minutes = divmod(round(seconds / 60), 60)
    if hours:
        return gettext("%(hours)s h %(minutes)s min") % {"hours": hours, "minutes": minutes}
    return gettext("%(minutes)s min") % {"minutes": minutes}
