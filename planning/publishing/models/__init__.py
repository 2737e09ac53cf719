"""Published versions, and all that happens on single dates. Change them through `versions` and `dated`."""

from planning.publishing.models.dates import DateChange, Event, EventDate, Unavailability, Update, UpdateMail
from planning.publishing.models.versions import (
    CONTENT,
    NOTE_LENGTH,
    EarlierKey,
    Notice,
    Publication,
    Version,
    new_secret,
)

__all__ = [
    "CONTENT", "NOTE_LENGTH", "DateChange", "EarlierKey", "Event", "EventDate", "Notice", "Publication",
    "Unavailability", "Update", "UpdateMail", "Version", "new_secret",
]  # fmt: skip
