"""The form for the dates on which nothing is taught, or another weekday's timetable."""

from django import forms
from django.core.exceptions import ValidationError
from django.utils.dates import WEEKDAYS
from django.utils.translation import gettext_lazy as _

from planning.terms.forms.base import Group, RecordForm
from planning.terms.forms.fields import Cell, RowsField, date_field, name_field
from planning.terms.schema import Record
from planning.terms.weeks import WEEKDAY_KEYS


class HolidaysForm(RecordForm):
    holidays = RowsField(
        Cell("name", _("Name"), name_field()),
        Cell("starts_on", _("First day"), date_field()),
        Cell("ends_on", _("Last day"), date_field(required=False)),
    )

    def clean_holidays(self) -> list[Record]:
        return [
            row | {"starts_on": str(row["starts_on"]), "ends_on": str(row["ends_on"] or row["starts_on"])}
            for row in self.cleaned_data["holidays"]
        ]


class CalendarForm(HolidaysForm):
    layout = (Group("", ("holidays",)), Group("", ("day_swaps",)))

    day_swaps = RowsField(
        Cell("date", _("Date"), date_field()),
        Cell(
            "follows",
            _("Timetable of"),
            forms.ChoiceField(choices=[("", "–"), *zip(WEEKDAY_KEYS, WEEKDAYS.values(), strict=True)]),
        ),
    )

    def clean_day_swaps(self) -> list[Record]:
        """A date outside the term would have no effect, and is most likely mistyped."""
        first, last = self.term.starts_on, self.term.ends_on
        for number, row in enumerate(self.cleaned_data["day_swaps"], 1):
            if first and last and not first <= row["date"] <= last:
                raise ValidationError(_("Row %(row)s: this date is outside the term.") % {"row": number})
        return [row | {"date": str(row["date"])} for row in self.cleaned_data["day_swaps"]]
