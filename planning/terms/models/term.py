"""A term, with its calendar, its week grid and its weights."""

from datetime import date
from zoneinfo import ZoneInfo

from django.conf import settings
from django.core.validators import RegexValidator
from django.db import models
from django.db.models import F, Q
from django.urls import reverse
from django.utils.timezone import get_default_timezone_name, localdate
from django.utils.translation import gettext_lazy as _

from optimizer import limits
from planning.terms.models.base import Item, check, unique

validate_term_code = RegexValidator(
    r"^\w[\w.-]*\Z", _("Use letters, digits, hyphens and full stops, as in “2026-winter”, with no spaces.")
)


def alternating_weeks() -> list[str]:
    return ["A", "B"]


class Term(models.Model):
    """Make one with `saving.create_term`, which gives it a week grid."""

    code = models.CharField(_("code"), max_length=50, unique=True, validators=[validate_term_code])
    name = models.CharField(max_length=limits.NAME_LENGTH, blank=True)
    starts_on = models.DateField(null=True, blank=True)
    ends_on = models.DateField(null=True, blank=True)
    time_zone = models.CharField(max_length=64, default=get_default_timezone_name)
    soft_capacity = models.BooleanField(default=False)
    travel = models.BooleanField(default=True)
    long_pause = models.PositiveIntegerField(null=True, blank=True)
    teaching_weeks = models.JSONField(default=alternating_weeks)
    copied_from = models.ForeignKey("self", models.SET_NULL, null=True, blank=True, related_name="copies")
    # Of the planners who are limited to some terms, these may change this one.
    planners = models.ManyToManyField(settings.AUTH_USER_MODEL, blank=True, related_name="terms")
    created_at = models.DateTimeField(auto_now_add=True)
    # `version` rises when the term's own values change, and `revision` when anything in the term does.
    version = models.PositiveIntegerField(default=0)
    revision = models.PositiveIntegerField(default=0)

    class Meta:
        verbose_name = _("term")
        ordering = ["-created_at", "-id"]
        constraints = [check("ends_after_start", Q(ends_on__gte=F("starts_on")))]

    def __str__(self) -> str:
        return self.name or self.code

    def get_absolute_url(self) -> str:
        return reverse("terms:overview", args=[self.code])

    def today(self) -> date:
        """Return today's date where the term is taught."""
        return localdate(timezone=ZoneInfo(self.time_zone))


class Day(models.Model):
    term = models.ForeignKey(Term, models.CASCADE, related_name="days")
    name = models.CharField(max_length=limits.ID_LENGTH)
    position = models.PositiveSmallIntegerField()

    class Meta:
        ordering = ["position"]
        constraints = [unique("term", "name"), check("in_week", Q(position__lt=limits.DAYS))]

    def __str__(self) -> str:
        return self.name


class Slot(models.Model):
    """Times are text such as 08:15, because a slot may end at 24:00, which a time column cannot hold."""

    term = models.ForeignKey(Term, models.CASCADE, related_name="slots")
    start = models.CharField(max_length=5)
    end = models.CharField(max_length=5)

    class Meta:
        ordering = ["start"]
        constraints = [unique("term", "start"), check("ends_after_start", Q(end__gt=F("start")))]

    def __str__(self) -> str:
        return f"{self.start}–{self.end}"


class Period(models.Model):
    term = models.ForeignKey(Term, models.CASCADE, related_name="periods")
    day = models.ForeignKey(Day, models.CASCADE, related_name="periods")
    slot = models.ForeignKey(Slot, models.CASCADE, related_name="periods")
    label = models.CharField(max_length=limits.ID_LENGTH + 6)

    class Meta:
        constraints = [unique("day", "slot")]

    def __str__(self) -> str:
        return self.label


class ClosedPeriod(Item):
    HOLDS = ("closed",)

    term = models.ForeignKey(Term, models.CASCADE, related_name="closed_periods")
    period = models.OneToOneField(Period, models.CASCADE, related_name="closure")


class LunchSlot(Item):
    HOLDS = ("lunch",)

    term = models.ForeignKey(Term, models.CASCADE, related_name="lunch_slots")
    slot = models.OneToOneField(Slot, models.CASCADE, related_name="lunch")


class PeriodPenalty(Item):
    HOLDS = ("period_penalties",)

    term = models.ForeignKey(Term, models.CASCADE, related_name="period_penalties")
    period = models.OneToOneField(Period, models.CASCADE, related_name="penalty")
    amount = models.FloatField()

    class Meta(Item.Meta):
        constraints = [check("not_negative", Q(amount__gte=0))]


class Weight(Item):
    """A criterion without a row has its default weight."""

    HOLDS = ("weights",)

    term = models.ForeignKey(Term, models.CASCADE, related_name="weights")
    criterion = models.CharField(max_length=50)
    amount = models.FloatField()

    class Meta(Item.Meta):
        constraints = [unique("term", "criterion"), check("not_negative", Q(amount__gte=0))]


class Holiday(Item):
    HOLDS = ("holidays",)

    term = models.ForeignKey(Term, models.CASCADE, related_name="holidays")
    name = models.CharField(max_length=limits.NAME_LENGTH, blank=True)
    starts_on = models.DateField()
    ends_on = models.DateField()

    class Meta(Item.Meta):
        constraints = [check("ends_after_start", Q(ends_on__gte=F("starts_on")))]


class WeekCorrection(Item):
    """The week that holds `date` is this week, and the alternation goes on from there."""

    HOLDS = ("week_corrections",)

    term = models.ForeignKey(Term, models.CASCADE, related_name="week_corrections")
    date = models.DateField()
    week = models.CharField(max_length=1)

    class Meta(Item.Meta):
        constraints = [unique("term", "date"), check("a_or_b", Q(week__in=["A", "B"]))]


class DaySwap(Item):
    """A date on which the timetable of another weekday is taught."""

    HOLDS = ("day_swaps",)

    term = models.ForeignKey(Term, models.CASCADE, related_name="day_swaps")
    date = models.DateField()
    follows = models.CharField(max_length=9)

    class Meta(Item.Meta):
        constraints = [unique("term", "date")]
