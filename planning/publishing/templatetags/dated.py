from django import template

from planning.publishing.dated.meeting import DatedMeeting
from planning.publishing.dated.snapshots import changes_in_words

register = template.Library()


@register.filter
def what_changed(meeting: DatedMeeting) -> str:
    """Say how a meeting differs from the plan, such as "Moved to Tue 10 Nov, 10:15–11:45"."""
    return " · ".join(changes_in_words(meeting.original, meeting)) or meeting.note
