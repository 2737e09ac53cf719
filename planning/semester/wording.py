"""Remedies and suggestions in a planner's words."""

from django.utils.translation import gettext, pgettext

from planning.publishing.dated.meeting import DatedMeeting, day_text, ids, names, refs
from planning.publishing.models import DateChange
from planning.semester.suggestions import Suggestion


def remedy_text(now: DatedMeeting, then: DatedMeeting) -> str:
    if then.cancelled:
        return gettext("Cancel this meeting")
    if then.when != now.when:
        return " · ".join(filter(None, [gettext("Move to %(when)s") % {"when": then.when}, then.place]))
    if ids(then.rooms) != ids(now.rooms):
        return gettext("Another room: %(place)s") % {"place": then.place}
    if new := [who for who in then.lecturers if who.id not in ids(now.lecturers)]:
        return gettext("Stand-in: %(names)s") % {"names": names(new)}
    if then.lecturers != now.lecturers:
        return gettext("Held by %(names)s") % {"names": names(then.lecturers)}
    return gettext("Leave it as it is")


def drawbacks_of(suggestion: Suggestion) -> list[str]:
    said = []
    if suggestion.lost:
        titles = ", ".join(dict.fromkeys(other.title for other in suggestion.lost))
        said.append(gettext("At the same time as %(titles)s") % {"titles": titles})
    if suggestion.students_come_in:
        said.append(gettext("Some students have nothing else that day"))
    if suggestion.lecturer_comes_in:
        said.append(gettext("A lecturer has nothing else that day"))
    return said


def title_of(meeting: DatedMeeting) -> str:
    """Planners see the name of a confidential event too."""
    return meeting.event.name if meeting.event else meeting.title


def lapsed_text(change: DateChange) -> str:
    """Say what a change did. Its meeting is gone, so there is nothing to compare it with."""
    if change.cancelled:
        return " · ".join(filter(None, [pgettext("a meeting", "Cancelled"), change.note]))
    moved = gettext("Moved to %(when)s") % {"when": f"{day_text(change.new_date)}, {change.new_start}"}
    said = [moved] if (change.new_date, change.new_start) != (change.date, change.start) else []
    said += [names(refs(change.new_rooms or ())), change.new_location, names(refs(change.new_lecturers or ()))]
    return " · ".join(filter(None, [*said, change.note]))
