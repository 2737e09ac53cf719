"""What each survey asks about: the criteria in a respondent's words, each with an example week."""

from dataclasses import dataclass

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

_CELLS = {".": ("free", ""), "+": ("wished", "✓"), "x": ("class", ""), "o": ("elective", ""), "*": ("clash", "")}


@dataclass(frozen=True)
class Topic:
    name: str
    title: StrOrPromise
    story: StrOrPromise
    week: str
    """The example week, as five days of four periods. A sign that is not in `_CELLS` is a class with that mark."""
    days = (_("Mon"), _("Tue"), _("Wed"), _("Thu"), _("Fri"))

    @property
    def rows(self) -> list[list[tuple[str, str]]]:
        """Each cell's kind and mark."""
        return [[_CELLS.get(sign, ("class", sign)) for sign in row] for row in zip(*self.week.split(), strict=True)]


_LECTURERS = (
    Topic(
        "unpreferred_period",
        _("An unwanted time"),
        _("You asked for the ticked periods, but one class is on Thursday evening."),
        "++.. ++.. .... ...x ....",
    ),
    Topic(
        "back_to_back_teaching",
        _("No break"),
        _("You asked for breaks, but two classes follow each other directly."),
        ".... .xx. .... .... ....",
    ),
    Topic(
        "teaching_gap",
        _("Waiting between classes"),
        _("You asked to teach back to back, but have to wait between two classes."),
        ".... x..x .... .... ....",
    ),
    Topic(
        "adjacent_teaching_days",
        _("Teaching days in a row"),
        _("You asked for days spread over the week, but teach on Tuesday and Wednesday."),
        ".... .x.. .x.. .... ....",
    ),
    Topic(
        "one_day_gap",
        _("One day in between"),
        _("You asked for consecutive days, but teach on Monday and Wednesday."),
        ".x.. .... .x.. .... ....",
    ),
    Topic(
        "two_day_gap",
        _("Two days in between"),
        _("You asked for consecutive days, but teach on Monday and Thursday."),
        ".x.. .... .... .x.. ....",
    ),
    Topic(
        "three_day_gap",
        _("Three days in between"),
        _("You asked for consecutive days, but teach on Monday and Friday."),
        ".x.. .... .... .... .x..",
    ),
    Topic(
        "teaching_day_count",
        _("The wrong number of days"),
        _("You asked for two teaching days, but get three."),
        ".x.. .x.. .x.. .... ....",
    ),
    Topic(
        "uneven_daily_load",
        _("Uneven days"),
        _("You get your two teaching days, but with three classes on one and a single class on the other."),
        ".... xxx. .x.. .... ....",
    ),
    Topic(
        "room_change",
        _("Changing rooms"),
        _("You teach in room A, and straight afterwards in room B."),
        ".... .... .AB. .... ....",
    ),
)
_STUDENTS = (
    Topic(
        "same_day",
        _("One subject twice a day"),
        _("Parts 1 and 2 of a subject are on one day, with no evening in between to go over it."),
        ".... 1.2. .... .... ....",
    ),
    Topic(
        "wrong_order",
        _("Exercise before lecture"),
        _("The exercise class (2) comes earlier in the week than the lecture (1) that it builds on."),
        ".2.. .... .... .1.. ....",
    ),
    Topic(
        "two_mandatory_in_a_row",
        _("Two classes in a row"),
        _("Two mandatory classes follow each other with no free period."),
        ".... .xx. .... .... ....",
    ),
    Topic(
        "mixed_three_in_a_row",
        _("Three in a row, one elective"),
        _("Two mandatory classes and an elective (the light one) follow each other with no free period."),
        ".... xox. .... .... ....",
    ),
    Topic(
        "three_mandatory_in_a_row",
        _("Three mandatory classes in a row"),
        _("Three mandatory classes follow each other with no free period."),
        ".... xxx. .... .... ....",
    ),
    Topic(
        "elective_overlap",
        _("An elective that clashes"),
        _("An elective is at the same time as another of your classes, so you cannot attend both."),
        ".... .... .*.. .... ....",
    ),
    Topic(
        "oversized_tutorial_room",
        _("A tutorial in a large hall"),
        _("Your small tutorial group sits in a room that is mostly empty."),
        ".... .... ..◌. .... ....",
    ),
    Topic(
        "unpopular_period",
        _("An inconvenient time"),
        _("A class is at a time that you would rather avoid, such as Friday evening."),
        ".... .... .... .... ...x",
    ),
    Topic(
        "study_room_used",
        _("A study room is taken"),
        _("The room where you like to work between your classes (✕) is used for teaching."),
        ".... .... .... x✕x. ....",
    ),
)

TOPICS = {"lecturers": _LECTURERS, "students": _STUDENTS}
SURVEYED = [topic.name for topics in TOPICS.values() for topic in topics]

PAIRS = {
    "lecturers": (
        ("unpreferred_period", "teaching_gap"),
        ("back_to_back_teaching", "adjacent_teaching_days"),
        ("one_day_gap", "uneven_daily_load"),
        ("three_day_gap", "teaching_day_count"),
        ("two_day_gap", "room_change"),
    ),
    "students": (
        ("same_day", "wrong_order"),
        ("two_mandatory_in_a_row", "unpopular_period"),
        ("mixed_three_in_a_row", "elective_overlap"),
        ("three_mandatory_in_a_row", "wrong_order"),
        ("oversized_tutorial_room", "study_room_used"),
    ),
}
"""The pairwise choices. Every criterion is in at least one."""
