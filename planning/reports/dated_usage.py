"""What really takes place on the dates of a term, with its cancellations, stand-ins, events and closures."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from datetime import date

from optimizer.grid import minute_of
from planning.publishing.dated.meeting import DAY_MINUTES, DatedMeeting, ids
from planning.publishing.dated.semester import Semester
from planning.publishing.models import Unavailability
from planning.reports.usage import Span, Usage, Use
from planning.terms.models import Term
from planning.terms.weeks import teaching_weeks


def dated_usage(term: Term, first: date, last: date) -> Usage:
    weeks = [{on: day for on, day in week.taught.items() if first <= on <= last} for week in teaching_weeks(term)]
    taught = {on: day for week in weeks for on, day in week.items()}
    uses = Counter(_use(meeting, taught.get(meeting.date)) for meeting in Semester(term).meetings(first, last))
    closures = defaultdict(list)
    for closure in term.unavailabilities.exclude(room=None):
        closures[closure.room_id or 0].append(closure)
    closed = {room: list(_closed(own, taught)) for room, own in closures.items()}
    return Usage(uses, Counter(taught.values()), is_dated=True, weeks=sum(map(bool, weeks)), closures=closed)


def _use(meeting: DatedMeeting, day: str | None) -> Use:
    weekly = meeting.weekly
    return Use(
        course=weekly.course_id if weekly else None,
        day=day,
        span=(minute_of(meeting.start), minute_of(meeting.end)),
        rooms=tuple(room.id for room in meeting.rooms),
        lecturers=tuple(lecturer.id for lecturer in meeting.lecturers),
        students=weekly.course.seats if weekly else None,
        stand_ins=tuple(ids(meeting.lecturers) - ids(meeting.planned.lecturers)) if meeting.planned else (),
        cancelled=meeting.cancelled,
    )


def _closed(closures: list[Unavailability], taught: dict[date, str]) -> Iterator[tuple[str, Span]]:
    """Yield the closed parts of each teaching day. Where closures overlap, the time is yielded once."""
    for on, day in taught.items():
        spans = sorted(
            (minute_of(c.start) if on == c.starts_on else 0, minute_of(c.end) if on == c.ends_on else DAY_MINUTES)
            for c in closures
            if c.starts_on <= on <= c.ends_on
        )
        reached = 0
        for start, end in spans:
            if end > reached:
                yield day, (max(start, reached), end)
                reached = end
