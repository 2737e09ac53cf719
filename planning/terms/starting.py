"""What a term that is made in the browser starts with, so that its first timetable is a good one.

All of it is ordinary data, which the planner sees and changes in the forms. Files and the API start without it.
"""

from collections.abc import Sequence
from statistics import median

from django.utils.translation import gettext

from optimizer.criteria import DEFAULT_WEIGHTS
from optimizer.grid import minute_of, period_label
from planning.terms.day_names import weekday_of
from planning.terms.models import Term
from planning.terms.presets import PRESETS
from planning.terms.schema import Record, empty_data

LONG_PAUSE = 60  # minutes
PENALTY_FROM = {"00:00": 1, "09:00": 0, "16:00": 2, "18:00": 6}
"""A slot has the penalty of the last of these times that is not after its start."""
WEEKEND_PENALTY = 8
BREAK_RULE = "breaks"
LONGEST_RUN = 4 * 60  # minutes
BREAK_WEIGHT = 25
"""It is above what the preset charges for waiting, so that a free period is better than too long a run."""


def starting_values(days: Sequence[str]) -> Record:
    weights = PRESETS["balanced"].weights
    return {
        "days": list(days),
        "weights": {name: weight for name, weight in weights.items() if weight != DEFAULT_WEIGHTS[name]},
        "period_penalties": usual_penalties(days, empty_data()["slots"]),
        "long_pause": LONG_PAUSE,
    }


def break_rule() -> Record:
    """The weights count only lectures and exercise classes in a row, so tutorials would fill every break."""
    return {
        "id": BREAK_RULE,
        "name": gettext("A break for students"),
        "type": "in_a_row",
        "curricula": "all",
        "max": usual_run(empty_data()["slots"]),
        "weight": BREAK_WEIGHT,
    }


def usual_run(slots: Sequence[Record]) -> int:
    """Return how many slots of the usual length students should sit through without a break."""
    usual = median(minute_of(slot["end"]) - minute_of(slot["start"]) for slot in slots)
    return max(1, int(LONGEST_RUN // usual))


def usual_penalties(days: Sequence[str], slots: Sequence[Record]) -> dict[str, float]:
    """Return mild penalties for early and late slots, and for the weekend."""
    # A week that begins on Sunday has its weekend on Friday and Saturday.
    weekdays = [weekday_of(day) for day in days]
    weekend = (4, 5) if weekdays[0] == 6 else (5, 6)
    penalties: dict[str, float] = {}
    for day, weekday in zip(days, weekdays, strict=True):
        for start in (slot["start"] for slot in slots):
            penalty = PENALTY_FROM[max(time for time in PENALTY_FROM if time <= start)]
            if penalty := penalty + WEEKEND_PENALTY * (weekday in weekend):
                penalties[period_label(day, start)] = penalty
    return penalties


def usual_order(term: Term, course: Record) -> Record:
    """Return a new course's partners, such that its module's lectures come before the module's other courses.

    Whatever the planner has said about a pair stands, and courses of different groups have no order.
    """
    others = term.courses.filter(module__code=course["module"]) if course["module"] else term.courses.none()
    if course["group"]:
        others = others.filter(group__in=["", course["group"]])
    others = others.exclude(code__in=[*course["before"], *course["after"]])
    if course["kind"] == "lecture":
        return {"before": [*course["before"], *others.exclude(kind="lecture").values_list("code", flat=True)]}
    others = others.filter(kind="lecture").exclude(code=course["followed_by"] or "")
    return {"after": [*course["after"], *others.values_list("code", flat=True)]}
