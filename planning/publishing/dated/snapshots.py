"""A meeting as the record of changes keeps it, and a change in words."""

import datetime as dt
from collections.abc import Iterable
from typing import Any, NamedTuple

from django.utils.translation import gettext, pgettext

from planning.publishing.dated.meeting import DatedMeeting, Ref, day_text, ids, names, refs
from planning.publishing.models import Event, Update
from planning.terms.models import Course


class Snapshot(NamedTuple):
    """It has only what readers may see, and no word in any one language."""

    name: str
    """It is empty for a confidential event."""
    kind_key: str
    detail: str
    """The course's own label and group."""
    course_id: int | None
    serial: int | None
    date: dt.date
    start: str
    end: str
    rooms: tuple[Ref, ...]
    location: str
    lecturers: tuple[Ref, ...]
    shown_to: frozenset[int]
    cancelled: bool
    note: str

    @classmethod
    def of(cls, meeting: DatedMeeting) -> "Snapshot":
        weekly, event = meeting.weekly, meeting.event
        name, kind, detail = "", "", ""
        if weekly:
            name, kind = weekly.title, "" if weekly.course.label else weekly.course.kind
            detail = " · ".join(filter(None, [weekly.course.label, weekly.course.group]))
        elif event and not event.confidential:
            name, kind = event.name, event.kind
        same = {field: getattr(meeting, field) for field in cls._fields[cls._fields.index("date") :]}
        return cls(name, kind, detail, meeting.course_id, weekly.serial if weekly else None, **same)

    @classmethod
    def read(cls, stored: dict[str, Any]) -> "Snapshot":
        values = dict(stored)
        values.update(date=dt.date.fromisoformat(stored["date"]), shown_to=frozenset(stored["shown_to"]))
        values |= {key: refs(stored[key]) for key in ("rooms", "lecturers")}
        return cls(**values)

    def stored(self) -> dict[str, Any]:
        return self._asdict() | {"date": self.date.isoformat(), "shown_to": sorted(self.shown_to)}

    @property
    def title(self) -> str:
        return self.name or gettext("Booked")

    @property
    def kind(self) -> str:
        label = dict(Course.Kind.choices + Event.Kind.choices).get(self.kind_key, "")
        return " · ".join(filter(None, [str(label), self.detail]))

    @property
    def when(self) -> str:
        return f"{day_text(self.date)}, {self.start}–{self.end}"

    @property
    def place(self) -> str:
        return names(self.rooms) or self.location


Seen = DatedMeeting | Snapshot


def changes_in_words(before: Seen, after: Seen, *, looking_back: bool = False, named: bool = True) -> list[str]:
    """Say what differs. `looking_back` is for a text that stands beside the meeting as it now is.

    Unless `named` holds, the text names no lecturer.
    """
    if after.cancelled:
        return [] if before.cancelled else [pgettext("a meeting", "Cancelled")]
    said = [gettext("Takes place after all")] if before.cancelled else []
    other = before if looking_back else after
    if (before.date, before.start, before.end) != (after.date, after.start, after.end):
        text = gettext("Moved from %(when)s") if looking_back else gettext("Moved to %(when)s")
        said.append(text % {"when": other.when})
    if (ids(before.rooms), before.location) != (ids(after.rooms), after.location):
        text = gettext("Not in %(place)s this time") if looking_back else gettext("Now in %(place)s")
        if not other.rooms:  # A location, such as "Online", is no place that one is in.
            text = gettext("Usual place: %(place)s") if looking_back else gettext("New place: %(place)s")
        said.append(text % {"place": other.place} if other.place else gettext("Another place"))
    if ids(before.lecturers) != ids(after.lecturers):
        text = gettext("In place of %(names)s") if looking_back else gettext("Held by %(names)s")
        who = names(other.lecturers) if named else ""
        said.append(text % {"names": who} if who else gettext("Other lecturers"))
    return said


class News(NamedTuple):
    """What has become of one meeting through one update or several."""

    key: str
    at: dt.datetime
    before: Snapshot | None
    after: Snapshot | None

    @property
    def meeting(self) -> Snapshot:
        """The meeting as people have known it."""
        meeting = self.before or self.after
        assert meeting
        return meeting

    @property
    def sides(self) -> list[Snapshot]:
        return [side for side in (self.before, self.after) if side]

    @property
    def note(self) -> str:
        return self.after.note if self.after else ""

    @property
    def texts(self) -> list[str]:
        if self.before and self.after:
            return changes_in_words(self.before, self.after)
        if self.meeting.cancelled:
            return []
        if not self.after:
            return [gettext("No longer held")]
        if self.after.rooms:
            return [gettext("New, in %(place)s") % {"place": self.after.place}]
        return [", ".join(filter(None, [gettext("New"), self.after.location]))]


def news_of(updates: Iterable[Update], *, joined: bool = True) -> list[News]:
    """Return the updates as news, oldest first. `joined` makes one of all those that concern the same meeting.

    What has come to nothing is left out.
    """
    found: dict[object, News] = {}
    for update in updates:
        before, after = (Snapshot.read(side) if side else None for side in (update.before, update.after))
        key = update.key if joined else update.pk
        earlier = found.pop(key, None)
        found[key] = News(update.key, update.at, earlier.before if earlier else before, after)
    return [news for news in found.values() if news.sides and (news.texts or _has_new_note(news))]


def _has_new_note(news: News) -> bool:
    return bool(news.before and news.note and news.note != news.before.note)
