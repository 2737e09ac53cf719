"""The examples from which a planner picks a new rule. Each is a type of rule with some values filled in."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from optimizer.rules import RULE_TYPES
from planning.terms.rule_wording import subject_fields
from planning.terms.wording import RULES


class Example(NamedTuple):
    key: str
    text: StrOrPromise
    type: str
    values: Mapping[str, Any] = {}
    each: bool = False
    """It is about the sessions of one course, so every course that is named gets a rule of its own."""
    second: Mapping[str, Any] | None = None
    """It takes a second rule, with this type and these values, for the same courses and of the same strength."""
    note: StrOrPromise = ""

    @property
    def kinds(self) -> set[str | None]:
        return {field.refers for field in subject_fields(RULE_TYPES[self.type])}

    @property
    def explanation(self) -> StrOrPromise:
        return self.note or RULES[self.type].explanation


class Topic(NamedTuple):
    title: StrOrPromise
    examples: tuple[Example, ...]


_TOPICS = (
    Topic(
        _("Often needed"),
        (
            Example("three-days", _("Classes on at most 3 days"), "days", {"max": 3}),
            Example("short-days", _("At most 3 periods a day"), "periods_per_day", {"max": 3}),
            Example("no-gaps", _("No gaps between classes"), "gaps_per_day", {"max": 0}),
            Example("once-a-day", _("Never twice a day"), "days_apart", {"min": 1}, each=True),
            Example(
                "same-time",
                _("Mon, Wed, Fri at the same time"),
                "same_slot",
                each=True,
                second={"type": "days_apart", "min": 2},
                note=_("This makes two rules: always the same time of day, and a free day between any two sessions."),
            ),
            Example("parallel", _("Parallel groups start together"), "same_start"),
        ),
    ),
    Topic(
        _("The days of lecturers and students"),
        (
            Example("worth-coming", _("Never come in for a single period"), "periods_per_day", {"min": 2}),
            Example("breaks", _("A break after 2 periods in a row"), "in_a_row", {"max": 2}),
            Example("span", _("At most 4 periods from first class to last"), "span", {"max": 4}),
            Example("few-gaps", _("At most 2 periods of waiting a week"), "gaps_per_week", {"max": 2}),
            Example("early", _("At most 2 days that start late"), "late_starts", {"max": 2}),
            Example("evenings", _("At most one evening or Friday afternoon"), "periods_per_week", {"max": 1}),
        ),
    ),
    Topic(
        _("The sessions of one course"),
        (
            Example("day-between", _("A free day between sessions"), "days_apart", {"min": 2}, each=True),
            Example("one-time", _("Always at the same time of day"), "same_slot", each=True),
            Example("two-days", _("On at most 2 days"), "days_used", {"max": 2}, each=True),
            Example("one-room", _("Always in the same room"), "rooms", {"max": 1}, each=True),
        ),
    ),
    Topic(
        _("Several courses together"),
        (
            Example("no-overlap", _("Never at the same time"), "gap", {"min": 0}),
            Example("pause", _("At least one period between them"), "gap", {"min": 1}),
            Example("lecture-first", _("The lecture before the lab"), "before"),
            Example("block", _("One straight after the other"), "back_to_back", {"ordered": True}),
            Example("after-lab", _("A free period before a lab"), "gap_before_tag", {"tag": "Lab", "min": 1}),
            Example("one-day", _("All on the same day"), "same_day"),
            Example("no-wait", _("If on one day, then without a gap"), "touch_if_same_day"),
            Example("stay", _("No change of room without a break"), "same_room_if_touching"),
        ),
    ),
    Topic(
        _("Chosen times and rooms"),
        (
            Example("mornings", _("Only in the mornings"), "periods"),
            Example("starts", _("Starts only at 08:00 or 14:00"), "starts"),
            Example("rooms", _("In the department’s own rooms"), "in_rooms"),
        ),
    ),
    Topic(
        _("Travel between sites"),
        (
            Example("one-site", _("Stays at one site all day"), "site_changes_per_day", {"max": 0}),
            Example("few-trips", _("At most 2 changes of site a week"), "site_changes_per_week", {"max": 2}),
            Example("travel-time", _("2 free periods to change site"), "site_change_gap", {"min": 2}),
        ),
    ),
)


def topics(kind: str | None = None) -> list[Topic]:
    """Return the examples, or those that suit one kind of entry. A type that has none is offered by its title."""
    covered = {example.type for topic in _TOPICS for example in topic.examples}
    others = tuple(Example(name, RULES[name].label, name) for name in RULE_TYPES if name not in covered)
    suiting = (
        Topic(title, tuple(example for example in examples if not kind or kind in example.kinds))
        for title, examples in (*_TOPICS, Topic(_("More"), others))
    )
    return [topic for topic in suiting if topic.examples]


def example_named(key: str | None) -> Example | None:
    return next((example for topic in topics() for example in topic.examples if example.key == key), None)
