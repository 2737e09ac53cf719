"""The forms for a term's own values."""

import re
from datetime import timedelta
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.dates import WEEKDAYS, WEEKDAYS_ABBR
from django.utils.translation import gettext_lazy as _

from optimizer import limits
from optimizer.criteria import DEFAULT_WEIGHTS
from optimizer.weeks import WeekName
from planning.terms.day_names import weekday_of
from planning.terms.forms.base import Group, RecordForm
from planning.terms.forms.fields import AmountField, Cell, RowsField, date_field, name_field
from planning.terms.models import Term
from planning.terms.new_codes import unused
from planning.terms.schema import Record, time_zones
from planning.terms.similar_names import words_of
from planning.terms.weeks import (
    TeachingWeek,
    continued,
    first_weekday,
    stated_count,
    teaching_weeks,
    weekdays,
)
from planning.terms.wording import CRITERIA


def term_code_field(**options: Any) -> forms.Field:
    stored = Term._meta.get_field("code")
    return forms.CharField(label=_("Code"), max_length=stored.max_length, validators=stored.validators[:1], **options)


class _DatesForm(RecordForm):
    name = name_field()
    starts_on = date_field(required=False)
    ends_on = date_field(required=False)
    time_zone = forms.ChoiceField(choices=lambda: [(zone, zone) for zone in time_zones()])

    def values(self) -> Record:
        values = super().values()
        return values | {key: values[key] and values[key].isoformat() for key in ("starts_on", "ends_on")}


class NewTermForm(_DatesForm):
    layout: tuple[Group, ...] = (Group("", ("name code", "starts_on ends_on", "time_zone")),)

    name = name_field(widget=forms.TextInput({"autofocus": True}))
    code = term_code_field(
        required=False,
        help_text=_("It is part of every link, so it cannot be changed. If left empty, it is made from the name."),
    )

    def clean(self) -> None:
        super().clean()
        values = self.cleaned_data
        if values.get("code") != "" or "name" not in values:
            return
        if values["name"] and (namesake := Term.objects.filter(name__iexact=values["name"]).first()):
            said = _("“%(name)s” exists already, with the code %(code)s. To add another of this name, give it a code.")
            self.add_error("name", said % {"name": namesake, "code": namesake.code})
        elif stem := "-".join(words_of(values["name"])):
            taken = set(Term.objects.values_list("code", flat=True))
            values["code"] = unused(stem, taken, Term._meta.get_field("code").max_length or 0)
        else:
            self.add_error("name", _("Enter a name, or at least a code."))

    class Media:
        js = [forms.Script("terms/time-zone.js", defer=True)]


class SettingsForm(_DatesForm):
    layout = (
        Group("", ("name", "starts_on ends_on", "time_zone")),
        Group(_("Rooms and breaks"), ("soft_capacity", "travel", "long_pause")),
    )


class PeriodsForm(RecordForm):
    layout = (
        Group("", ("closed",)),
        Group("", ("period_penalties",)),
        Group(_("Lunch break"), ("lunch",), folded=True),
    )


class ClockField(forms.CharField):
    """Not a time input, which cannot hold 24:00."""

    widget = forms.TextInput({"size": 6, "placeholder": "hh:mm"})

    def to_python(self, value: Any) -> str:
        text = super().to_python(value) or ""
        if match := re.fullmatch(r"([0-9]{1,2})(?:[:.]?([0-5][0-9]))?", text):
            clock = f"{int(match[1]):02}:{match[2] or '00'}"
            if clock <= "24:00":
                return clock
        raise ValidationError(_("Enter a time such as 08:15."))


class GridForm(RecordForm):
    layout = (Group("", ("days", "first_day")), Group("", ("slots",)))

    first_day = forms.TypedChoiceField(label=_("The week begins on"), choices=WEEKDAYS, coerce=int)
    slots = RowsField(
        Cell("start", _("Start"), ClockField()),
        Cell("end", _("End"), ClockField()),
        required=True,
        help_text=_("If you shift a slot by up to an hour, everything entered for it moves along."),
    )

    def __init__(self, term: Term, data: Any = None, *, record: Record) -> None:
        self.names = {number: name for name, number in weekdays(record["days"]).items()}
        shown = {"days": list(self.names), "first_day": first_weekday(record["days"])}
        super().__init__(term, data, record=record | shown)

    def term_fields(self) -> dict[str, forms.Field]:
        # An imported file may call its days anything.
        own = {number: f" ({name})" for number, name in self.names.items() if weekday_of(name) != number}
        days = [(number, f"{name}{own.get(number, '')}") for number, name in WEEKDAYS.items()]
        return {"days": forms.TypedMultipleChoiceField(choices=days, coerce=int, widget=forms.CheckboxSelectMultiple)}

    def values(self) -> Record:
        chosen = sorted(set(self.cleaned_data["days"]), key=lambda day: (day - self.cleaned_data["first_day"]) % 7)
        return {
            "days": [self.names.get(day) or str(WEEKDAYS_ABBR[day]) for day in chosen],
            "slots": sorted(self.cleaned_data["slots"], key=lambda slot: slot["start"]),
        }


class WeightsForm(RecordForm):
    template_name = "terms/weights_form.html"
    defaults = DEFAULT_WEIGHTS

    def __init__(self, term: Term, data: Any = None, *, record: Record) -> None:
        self.stated = record["weights"]
        super().__init__(term, data, record=self.stated)

    def term_fields(self) -> dict[str, forms.Field]:
        return {name: AmountField(label=text.label, help_text=text.explanation) for name, text in CRITERIA.items()}

    def values(self) -> Record:
        weights = super().values()
        own = {name: weight for name, weight in weights.items() if name in self.stated or weight != self.defaults[name]}
        return {"weights": self.stated | own}


class WeeksForm(RecordForm):
    """A choice for each teaching week: go on alternating, or be A or B."""

    template_name = "terms/weeks_form.html"

    def __init__(self, term: Term, data: Any = None, *, record: Record) -> None:
        self.weeks = {f"week_{week.starts_on}": week for week in teaching_weeks(term)}
        stated = {}
        for correction in sorted(record["week_corrections"], key=lambda correction: correction["date"]):
            later = (key for key, week in self.weeks.items() if correction["date"] < str(week.starts_on + timedelta(7)))
            stated[next(later, "")] = correction["week"]
        self.stated_count = stated_count(term)
        # Letters from a file are shown as the corrections that would give them.
        letters: tuple[WeekName, ...] = ()
        for key, week in self.weeks.items():
            if continued(letters, week.number)[-1] != week.name or key in stated:
                stated[key] = week.name
            letters += (week.name,)
        super().__init__(term, data, record=stated)

    def term_fields(self) -> dict[str, forms.Field]:
        choices = [("", _("Alternate")), ("A", _("Make it an A week")), ("B", _("Make it a B week"))]
        return {key: forms.ChoiceField(choices=choices, required=False) for key in self.weeks}

    def rows(self) -> list[tuple[TeachingWeek, forms.BoundField]]:
        return [(week, self[key]) for key, week in self.weeks.items()]

    def values(self) -> Record:
        stated = [(self.weeks[key], name) for key, name in self.cleaned_data.items() if name]
        values: Record = {"week_corrections": [{"date": str(week.starts_on), "week": name} for week, name in stated]}
        if self.stated_count and self.weeks:
            letters: tuple[WeekName, ...] = ()
            for key, week in self.weeks.items():
                letters += (self.cleaned_data[key] or continued(letters, week.number)[-1],)
            values["teaching_weeks"] = list(letters[: limits.TEACHING_WEEKS])
        return values
