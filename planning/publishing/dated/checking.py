"""Checks on dates, times and texts that come from a form, a file or the API."""

import re
from datetime import date, timedelta

from django.core.exceptions import ValidationError
from django.utils.formats import date_format
from django.utils.translation import gettext

from planning.terms.models import Term
from planning.terms.schema import YEARS

REACH = timedelta(days=366)
"""How far before or after its term anything may be booked."""


def check_date(term: Term, day: date, field: str = "date") -> None:
    first = term.starts_on - REACH if term.starts_on else date(YEARS[0], 1, 1)
    last = term.ends_on + REACH if term.ends_on else date(YEARS[-1], 12, 31)
    if not first <= day <= last:
        dates = {"date": day.isoformat(), "first": date_format(first), "last": date_format(last)}
        text = gettext("%(date)s is too far from the term. Choose a date from %(first)s to %(last)s.")
        raise ValidationError({field: text % dates})


def check_clock(time: str, field: str) -> None:
    if not re.fullmatch(r"([01][0-9]|2[0-3]):[0-5][0-9]|24:00", time):
        raise ValidationError({field: gettext("Enter a time such as 08:15.")})


def check_times(start: str, end: str) -> None:
    check_clock(start, "start")
    if re.fullmatch(r"[0-9]{2}:[0-9]{2}", end) and end > "24:00":
        raise ValidationError({"end": gettext("It must end by midnight.")})
    check_clock(end, "end")
    if end <= start:
        raise ValidationError({"end": gettext("The end must be after the start.")})


def check_length(text: str, most: int, field: str) -> None:
    if len(text) > most:
        raise ValidationError({field: gettext("Write at most %(count)s characters.") % {"count": most}})
