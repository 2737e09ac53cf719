"""The form for the dates on which nothing is taught, or another weekday's timetable."""

from django import forms
from django.utils.dates import WEEKDAYS
from django.utils.translation import gettext_lazy as _

from planning.terms.forms.base import Group, RecordForm
from planning.terms.forms.fields import Cell, RowsField, date_field, name_field
from planning.terms.schema import Record
from planning.terms.weeks import WEEKDAY_KEYS


class CalendarForm(RecordForm):
    layout = (Group("", ("holidays",)), Group("", ("day_swaps",)))

    holidays = RowsField(
        Cell("name", _("Name"), name_field()),
        Cell("starts_on", _("First day"), date_field()),
        Cell("ends_on", _("Last day"), date_field(required=False)),
    )
    day_swaps = RowsField(
        Cell("date", _("Date"), date_field()),
        Cell(
            "follows",
            _("Timetable of"),
            forms.ChoiceField(choices=[("", "–"), *zip(WEEKDAY_KEYS, WEEKDAYS.values(), strict=True)]),
        ),
    )

    def clean_holidays(self) -> list[Record]:
        return [
            row | {"starts_on": str(row["starts_on"]), "ends_on": str(row["ends_on"] or row["starts_on"])}
            for row in self.cleaned_data["holidays"]
        ]

    def clean_day_swaps(self) -> list[Record]:
        return [row | {"date": str(row["date"])} for row in self.cleaned_data["day_swaps"]]
