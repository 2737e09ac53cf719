"""Every criterion and hard rule in a planner's words."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from django.template.defaultfilters import floatformat
from django.utils.functional import lazy
from django.utils.translation import gettext, ngettext_lazy
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from optimizer.rules import RULE_TYPES
from optimizer.text import Text

_render_later = lazy(Text.render, str)


def translated(text: Text) -> StrOrPromise:
    """One of the optimizer's texts, in the language that is active when it is shown."""
    return _render_later(text, gettext)


@dataclass(frozen=True)
class Criterion:
    label: StrOrPromise
    explanation: StrOrPromise
    counted: Any

    def count(self, amount: float) -> str:
        """Such as “3 gaps in a teaching day”. Counts can be fractions, as for fortnightly courses."""
        amount = round(amount, 1)
        return self.counted % {"plural": 1 if amount == 1 else 2, "n": floatformat(amount, "-1g")}


class Rule(NamedTuple):
    label: StrOrPromise
    """What is wrong when it is broken."""
    explanation: StrOrPromise


CRITERIA = {
    "unpreferred_period": Criterion(
        _("Outside preferred periods"),
        _("A course is taught outside the periods wished for it. Team-taught courses count a little more."),
        ngettext_lazy("%(n)s period taught at an unwanted time", "%(n)s periods taught at unwanted times", "plural"),
    ),
    "back_to_back_teaching": Criterion(
        _("Teaching without a break"),
        _("A lecturer who wants breaks teaches two periods in a row."),
        ngettext_lazy("%(n)s missing break in teaching", "%(n)s missing breaks in teaching", "plural"),
    ),
    "teaching_gap": Criterion(
        _("Gaps in a teaching day"),
        _("A lecturer who wants to teach back to back has a gap, of whatever length."),
        ngettext_lazy("%(n)s gap in a teaching day", "%(n)s gaps in teaching days", "plural"),
    ),
    "adjacent_teaching_days": Criterion(
        _("Teaching days in a row"),
        _("A lecturer who wants teaching spread over the week teaches on two days in a row."),
        ngettext_lazy("%(n)s pair of teaching days in a row", "%(n)s pairs of teaching days in a row", "plural"),
    ),
    "one_day_gap": Criterion(
        _("One free day between teaching days"),
        _("A lecturer who wants consecutive days has one free day between two teaching days."),
        ngettext_lazy("%(n)s one-day gap in a teaching week", "%(n)s one-day gaps in teaching weeks", "plural"),
    ),
    "two_day_gap": Criterion(
        _("Two free days between teaching days"),
        _("A lecturer who wants consecutive days has two free days between two teaching days."),
        ngettext_lazy("%(n)s two-day gap in a teaching week", "%(n)s two-day gaps in teaching weeks", "plural"),
    ),
    "three_day_gap": Criterion(
        _("Three or more free days between teaching days"),
        _("A lecturer who wants consecutive days has three or more free days between two teaching days."),
        ngettext_lazy("%(n)s long gap in a teaching week", "%(n)s long gaps in teaching weeks", "plural"),
    ),
    "teaching_day_count": Criterion(
        _("Too many or too few teaching days"),
        _("Each day that a lecturer teaches above or below the number of days wished for."),
        ngettext_lazy("%(n)s teaching day too many or too few", "%(n)s teaching days too many or too few", "plural"),
    ),
    "uneven_daily_load": Criterion(
        _("Uneven teaching days"),
        _("Each period by which a day differs from an even share, for a lecturer who wished for a number of days."),
        ngettext_lazy("%(n)s unevenly spread teaching period", "%(n)s unevenly spread teaching periods", "plural"),
    ),
    "room_change": Criterion(
        _("Room changes"),
        _("A lecturer teaches two periods in a row in different rooms."),
        ngettext_lazy("%(n)s room change between periods", "%(n)s room changes between periods", "plural"),
    ),
    "extra_room": Criterion(
        _("Several rooms for one course"),
        _("Each room that a course uses besides its first."),
        ngettext_lazy("%(n)s extra room for a course", "%(n)s extra rooms for courses", "plural"),
    ),
    "lecturer_rules": Criterion(
        _("Wishes among the rules, for lecturers"),
        _("A rule that is a wish is missed, and lecturers bear the cost. It counts by that rule’s own weight."),
        ngettext_lazy("%(n)s point for lecturers’ missed rules", "%(n)s points for lecturers’ missed rules", "plural"),
    ),
    "same_day": Criterion(
        _("Related courses on one day"),
        _("Two courses that should be on different days share a day."),
        ngettext_lazy("%(n)s day shared by related courses", "%(n)s days shared by related courses", "plural"),
    ),
    "wrong_order": Criterion(
        _("Wrong order in the week"),
        _("A course comes before the one that it should follow, such as an exercise class before its lecture."),
        ngettext_lazy(
            "%(n)s pair of courses in the wrong order", "%(n)s pairs of courses in the wrong order", "plural"
        ),
    ),
    "two_mandatory_in_a_row": Criterion(
        _("Two mandatory periods in a row"),
        _("A curriculum has mandatory teaching in two periods in a row."),
        ngettext_lazy("%(n)s run of two mandatory periods", "%(n)s runs of two mandatory periods", "plural"),
    ),
    "mixed_three_in_a_row": Criterion(
        _("Three periods in a row, one elective"),
        _("A curriculum has three periods in a row, two of them mandatory and one elective."),
        ngettext_lazy(
            "%(n)s run of three periods with an elective", "%(n)s runs of three periods with an elective", "plural"
        ),
    ),
    "three_mandatory_in_a_row": Criterion(
        _("Three mandatory periods in a row"),
        _("A curriculum has mandatory teaching in three periods in a row."),
        ngettext_lazy("%(n)s run of three mandatory periods", "%(n)s runs of three mandatory periods", "plural"),
    ),
    "elective_overlap": Criterion(
        _("Elective overlaps"),
        _("An elective overlaps another course of its curriculum. It counts by the elective’s weight."),
        ngettext_lazy("%(n)s elective overlap", "%(n)s elective overlaps", "plural"),
    ),
    "oversized_tutorial_room": Criterion(
        _("Tutorials in oversized rooms"),
        _("The share of empty seats in a tutorial’s room. Two half-empty rooms count as one."),
        ngettext_lazy("%(n)s roomful of empty tutorial seats", "%(n)s roomfuls of empty tutorial seats", "plural"),
    ),
    "unpopular_period": Criterion(
        _("Unpopular periods"),
        _("Teaching in a period that has a penalty. Large courses count up to twice as much as small ones."),
        ngettext_lazy("%(n)s point for unpopular periods", "%(n)s points for unpopular periods", "plural"),
    ),
    "study_room_used": Criterion(
        _("Study rooms taken"),
        _("Teaching in a room that students like to work in. Each period counts by the room’s penalty."),
        ngettext_lazy("%(n)s point for taking study rooms", "%(n)s points for taking study rooms", "plural"),
    ),
    "over_capacity": Criterion(
        _("Students without a seat"),
        _("Each student without a seat, in each period. This happens only if the term allows overfull rooms."),
        ngettext_lazy("%(n)s student without a seat", "%(n)s students without a seat", "plural"),
    ),
    "too_few_days": Criterion(
        _("Courses on too few days"),
        _("Each day that a course lacks of the number it should be spread over."),
        ngettext_lazy("%(n)s day missing from a course’s spread", "%(n)s days missing from courses’ spread", "plural"),
    ),
    "isolated_period": Criterion(
        _("Isolated periods"),
        _("A curriculum has a mandatory period with no other directly before or after it."),
        ngettext_lazy("%(n)s isolated period", "%(n)s isolated periods", "plural"),
    ),
    "idle_period": Criterion(
        _("Waiting between periods"),
        _("Each period that a curriculum waits between two mandatory periods of a day."),
        ngettext_lazy("%(n)s period of waiting", "%(n)s periods of waiting", "plural"),
    ),
    "unattendable_tutorial": Criterion(
        _("Tutorial sessions that nobody can attend"),
        _("Each session of a tutorial at which all its students have a mandatory class or are away."),
        ngettext_lazy("%(n)s session that nobody can attend", "%(n)s sessions that nobody can attend", "plural"),
    ),
    "student_rules": Criterion(
        _("Wishes among the rules, for students"),
        _("A rule that is a wish is missed, and students bear the cost. It counts by that rule’s own weight."),
        ngettext_lazy("%(n)s point for students’ missed rules", "%(n)s points for students’ missed rules", "plural"),
    ),
}

RULES = {
    **{name: Rule(translated(rule.title), translated(rule.explanation)) for name, rule in RULE_TYPES.items()},
    "session_count": Rule(
        _("Sessions do not fit"), _("Each course has its number of sessions, and each session ends within its day.")
    ),
    "room_suitable": Rule(
        _("Unsuitable room"), _("A room must have the seats and features needed, and be allowed for the course.")
    ),
    "room_clash": Rule(_("Room taken"), _("A room holds one session at a time.")),
    "room_unavailable": Rule(_("Room booked"), _("A room is not used while it is booked for something else.")),
    "room_conflict": Rule(
        _("Floor space taken"),
        _("Rooms that share floor space are not used together, nor on one day if the wall is set once a day."),
    ),
    "lecturer_clash": Rule(_("Lecturer already teaching"), _("A lecturer teaches one session at a time.")),
    "lecturer_unavailable": Rule(_("Lecturer unavailable"), _("Nobody teaches in a period that they have blocked.")),
    "period_group": Rule(
        _("Too often in a period group"), _("A lecturer teaches in only so many periods of a period group.")
    ),
    "fixed_period": Rule(_("Fixed period missed"), _("A session starts in each of a course’s fixed periods.")),
    "module_clash": Rule(
        _("Clash within a module"), _("A module’s lectures and exercise classes overlap none of its other sessions.")
    ),
    "curriculum_clash": Rule(
        _("Clash within a curriculum"), _("A curriculum’s mandatory lectures and exercise classes do not overlap.")
    ),
    "tutorial_reachable": Rule(
        _("Tutorial out of reach"), _("Students can attend one session of each of their mandatory tutorials.")
    ),
    "different_days": Rule(_("Same day not allowed"), _("Courses that must be on different days share no day.")),
    "follow_up": Rule(
        _("Follow-up separated"), _("A follow-up comes directly after its course, and in the same room.")
    ),
    "curriculum_unavailable": Rule(
        _("Students cannot attend"), _("No mandatory class is in a period in which its students are away.")
    ),
    "tutorial_seats": Rule(
        _("Too few tutorial places"),
        _("The sessions of a tutorial that students can attend seat them all."),
    ),
    "course_unavailable": Rule(
        _("Period not allowed"), _("Nothing is taught in a closed period, or in one ruled out for the course.")
    ),
    "daily_limit": Rule(
        _("Daily limit exceeded"),
        _("A lecturer’s teaching and a curriculum’s mandatory periods keep their daily limit."),
    ),
    "lunch": Rule(_("No lunch break"), _("Each lecturer and each curriculum has a free lunch slot every day.")),
    "travel": Rule(
        _("No time to change site"), _("No lecturer or curriculum changes site from one period to the next.")
    ),
    "pinned": Rule(_("Pinned session moved"), _("A pinned session keeps its period, its room or both.")),
}
