"""What the kinds of entry and their fields are called, in forms, in messages and in the history."""

from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from django_stubs_ext import StrOrPromise

KIND_LABELS = {
    "term": _("Term"),
    "room": _("Room"),
    "lecturer": _("Lecturer"),
    "module": _("Module"),
    "course": _("Course"),
    "curriculum": _("Curriculum"),
    "period_group": _("Period group"),
    "rule": _("Rule"),
}

# A key of the form kind.field takes precedence over the field alone.
_FIELD_LABELS = {
    "id": _("Code"),
    "name": _("Name"),
    "starts_on": _("First day"),
    "ends_on": _("Last day"),
    "time_zone": _("Time zone"),
    "soft_capacity": _("Allow overfull rooms"),
    "days": _("Days"),
    "slots": _("Time slots"),
    "closed": _("Closed periods"),
    "lunch": _("Lunch slots"),
    "period_penalties": _("Unpopular periods"),
    "weights": _("Weights"),
    "holidays": _("Holidays"),
    "week_corrections": _("Corrections to A and B weeks"),
    "seats": _("Seats"),
    "features": _("Features"),
    "room.unavailable": _("Booked periods"),
    "penalty": _("Study-room penalty"),
    "daily_setup": _("The wall is set once a day"),
    "site": pgettext_lazy("campus", "Site"),
    "conflicts": _("Shares floor space with"),
    "email": _("E-mail address"),
    "unconfirmed": _("Preferences are unconfirmed"),
    "lecturer.unavailable": _("Cannot teach"),
    "within_day": _("Within a day"),
    "across_week": _("Across the week"),
    "teaching_days": _("Teaching days a week"),
    "max_per_day": _("Most periods a day"),
    "module": _("Module"),
    "kind": _("Kind"),
    "course.seats": _("Students"),
    "sessions": _("Sessions a week"),
    "length": _("Periods per session"),
    "weeks": _("Weeks"),
    "min_days": _("Spread over days"),
    "lecturers": _("Lecturers"),
    "course.features": _("Room features needed"),
    "rooms": _("Only these rooms"),
    "preferred": _("Preferred periods"),
    "fixed": _("Fixed periods"),
    "previous": _("Last year’s periods"),
    "continuity": _("Keep last year’s periods if possible"),
    "course.unavailable": _("Periods ruled out"),
    "followed_by": _("Directly followed by"),
    "before": _("Earlier in the week than"),
    "after": _("Later in the week than"),
    "different_days": _("Never on the same day as"),
    "prefer_different_days": _("Preferably not on the same day as"),
    "mandatory": _("Mandatory courses"),
    "elective": _("Elective courses"),
    "periods": _("Periods"),
    "max": _("Most periods per lecturer"),
}


def field_label(kind: str, field: str) -> StrOrPromise:
    return _FIELD_LABELS.get(f"{kind}.{field}") or _FIELD_LABELS.get(field, field)
