"""A term's entries. The keys are those of an instance file."""

from rest_framework.serializers import ChoiceField, DictField

from planning.api.serializers import base as f
from planning.api.serializers.base import Strict, Text
from planning.terms import models


class Named(Strict):
    id = Text(help_text="The code. Changing it renames the entry, and whatever refers to it follows.")
    name = f.text()
    version = f.version()


class Room(Named):
    seats = f.whole(required=True)
    features = f.codes()
    unavailable = f.periods("When it is booked for something else.")
    penalty = f.amount("The cost of each period taught here.")
    conflicts = f.codes("Rooms that share its floor space.")
    daily_setup = f.flag("Its partition wall is set only once a day.")
    site = f.code_or_null()


class Lecturer(Named):
    email = f.text()
    unavailable = f.periods("When they cannot teach.")
    within_day = ChoiceField(models.Lecturer.WithinDay.values, required=False, allow_null=True)
    across_week = ChoiceField(models.Lecturer.AcrossWeek.values, required=False, allow_null=True)
    teaching_days = f.whole(allow_null=True, min_value=1)
    max_per_day = f.whole(allow_null=True)
    unconfirmed = f.flag("The preferences were carried over from an earlier term.")


class Module(Named):
    pass


class Course(Named):
    module = f.code_or_null("A module that does not exist yet is made.")
    kind = ChoiceField(models.Course.Kind.values, required=False)
    seats = f.whole("The number of students.", required=True)
    sessions = f.whole("In each week in which it runs.", min_value=1)
    length = f.whole("Periods per session.", min_value=1)
    weeks = ChoiceField(models.Course.Weeks.values, required=False, allow_null=True, help_text="Null is every week.")
    lecturers = f.codes()
    features = f.codes("Those that its room must have.")
    rooms = f.codes("If not empty, the only rooms allowed.")
    preferred = f.periods("Those wished for.")
    fixed = f.periods("A session must start in each.")
    previous = f.periods("Last year's.")
    continuity = f.flag("Whether leaving `previous` counts as a change.")
    unavailable = f.periods("Those ruled out.")
    min_days = f.whole("The number of days over which to spread it.")
    followed_by = f.code_or_null("The course that follows at once, in the same room.")
    before = f.codes("Courses that should come later in the week.")
    after = f.codes("Courses that should come earlier in the week.")
    different_days = f.codes("Courses that must not share a day with it.")
    prefer_different_days = f.codes("Courses that should not share a day with it.")


class Curriculum(Named):
    mandatory = f.codes()
    elective = DictField(child=f.whole(min_value=1), required=False, help_text="The weight of each course.")
    max_per_day = f.whole(allow_null=True)


class PeriodGroup(Strict):
    name = Text()
    version = f.version()
    periods = f.many(Text(), required=True)
    max = f.whole("In how many of the periods one lecturer may teach.", required=True)
