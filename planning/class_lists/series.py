"""From rows with one date each to weekly meetings."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date

from optimizer.text import say
from planning.class_lists.joining import as_one
from planning.class_lists.meetings import Meeting, Report, grouped

MOST_EXCEPTIONS = 2
"""A room or a lecturer on so few dates is an exception. On more, those dates make a weekly meeting of their own."""
SATURDAY = 5
_EVENT = say("It is stored as an event on its own date, and is not part of the weekly timetable.")
_OTHER_ROOM = say("The weekly timetable has the usual room. The other one is stored as a change to this date.")
_OTHER_PEOPLE = say("The weekly timetable has the usual lecturers. The others are stored as a change to this date.")

Bookings = dict[tuple[frozenset[date], str, str], list[Meeting]]
"""The dated meetings by their date and by each "room" and "lecturer" that they take."""


def weekly(meetings: list[Meeting], report: Report) -> list[Meeting]:
    """Join the dates on which a class meets at the same time of the week, and set single events aside."""
    dated = [meeting for meeting in meetings if meeting.is_dated]
    if not dated:
        return meetings
    bookings: Bookings = defaultdict(list)
    for meeting in dated:
        for taken in _takes(meeting):
            bookings[meeting.dates, *taken].append(meeting)
    regular = [meeting for meeting in meetings if not meeting.is_dated]
    classes = list(grouped(dated, lambda meeting: (meeting.what, meeting.groups, meeting.when)).values())
    series = [one for own in _without_events(classes, regular, report) for one in _series(own, bookings, report)]
    return sorted(regular + series, key=lambda meeting: meeting.rows)


def _without_events(classes: list[list[Meeting]], regular: Sequence[Meeting], report: Report) -> list[list[Meeting]]:
    dates = [{day for meeting in own for day in meeting.dates} for own in classes]
    every = set().union(*dates)
    if not regular and (max(every) - min(every)).days < 14:
        return classes  # The list shows a sample week or two.
    # A seminar on two Saturdays is no reason to teach on Saturdays.
    taught = {own[0].weekday for own, days in zip(classes, dates, strict=True) if len(days) > 2}
    taught |= {*range(SATURDAY), *(meeting.weekday for meeting in regular)}
    if not regular and taught.isdisjoint(day.weekday() for day in every):
        return classes  # All teaching is at weekends.
    single = [len(days) == 1 and own[0].weekday in taught for own, days in zip(classes, dates, strict=True)]
    keeps_singles = False
    if any(single):
        text = say("Some classes meet on one date only (%(count)s in all). What are they?", count=sum(single))
        options = {"events": say("Events with dates of their own"), "keep": say("Part of the timetable, in their week")}
        are_many = 3 * sum(single) > sum(map(len, dates)) + sum(len(meeting.dates) or 10 for meeting in regular)
        keeps_singles = report.ask("single-dates", text, options, "keep" if are_many else "events") == "keep"
    kept = []
    for own, is_single in zip(classes, single, strict=True):
        if own[0].weekday in taught and (keeps_singles or not is_single):
            kept.append(own)
        else:
            report.remark((row for meeting in own for row in meeting.rows), _EVENT)
            report.events += own
    return kept


def _series(dated: list[Meeting], bookings: Bookings, report: Report) -> Iterator[Meeting]:
    """Yield the weekly meetings of one class. There are several if it changes its room or lecturers for long."""
    variants = sorted(
        grouped(dated, lambda m: (m.where, m.lecturers)).values(), key=lambda own: (-len(own), not own[0].room)
    )
    usual, others = variants[0], []
    per_date = Counter(meeting.dates for meeting in dated)
    for variant in variants[1:]:
        is_rare = len(variant) <= MOST_EXCEPTIONS and len(usual) > 1
        if is_rare and all(per_date[m.dates] == 1 and _is_free(usual[0], m, bookings) for m in variant):
            reason = _OTHER_PEOPLE if variant[0].where == usual[0].where else _OTHER_ROOM
            report.remark((row for meeting in variant for row in meeting.rows), reason)
            report.exceptions += variant
            usual += [replace(meeting, lecturers=usual[0].lecturers) for meeting in variant]
        else:
            others.append(variant)
    return map(as_one, (usual, *others))


def _takes(meeting: Meeting) -> set[tuple[str, str]]:
    return {("lecturer", name) for name in meeting.lecturers} | ({("room", meeting.room)} if meeting.room else set())


def _is_free(usual: Meeting, exception: Meeting, bookings: Bookings) -> bool:
    """Tell whether the usual room and lecturers are free on that date. If not, using them would invent a clash."""
    others = (other for taken in _takes(usual) - _takes(exception) for other in bookings[exception.dates, *taken])
    return not any(other.start < usual.end and usual.start < other.end for other in others)
