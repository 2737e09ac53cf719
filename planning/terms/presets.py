"""Ready-made sets of weights."""

from typing import NamedTuple

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from optimizer.criteria import DEFAULT_WEIGHTS


class Preset(NamedTuple):
    label: StrOrPromise
    explanation: StrOrPromise
    weights: dict[str, float]


# The two sets pull in opposite directions, so the second drops the costs for periods in a row. Its new weights are
# those that it drops: waiting costs what three in a row did, and an isolated period what two in a row did.
_COMPACT = {
    "two_mandatory_in_a_row": 0,
    "mixed_three_in_a_row": 0,
    "three_mandatory_in_a_row": 0,
    "idle_period": DEFAULT_WEIGHTS["three_mandatory_in_a_row"],
    "isolated_period": DEFAULT_WEIGHTS["two_mandatory_in_a_row"],
}
# The surveys' weights leave out what a small term gets wrong first: nothing in them keeps a day together or a course in
# one room, and they hardly spread a course over the week.
_BALANCED = {
    "extra_room": 10,
    "too_few_days": 60,
    "two_mandatory_in_a_row": 0,
    "idle_period": 15,
    "isolated_period": 4,
    "unattendable_tutorial": 100,
}
PRESETS = {
    "balanced": Preset(
        _("Balanced"),
        _("A new term starts with it. Students wait little, but seldom have three periods in a row."),
        DEFAULT_WEIGHTS | _BALANCED,
    ),
    "breaks": Preset(
        _("Breaks for students"),
        _("From surveys at one university, and the default for files. It avoids long runs of mandatory periods."),
        DEFAULT_WEIGHTS,
    ),
    "compact": Preset(
        _("Compact student days"),
        _("For students who commute. It avoids waiting and coming in for a single period."),
        DEFAULT_WEIGHTS | _COMPACT,
    ),
}
