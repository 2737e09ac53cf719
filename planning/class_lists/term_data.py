"""From weekly meetings to the data of a term, and to the sessions of its timetable."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from statistics import median

from django.utils.translation import gettext as _

from optimizer import Session, limits
from optimizer.criteria import DEFAULT_WEIGHTS
from optimizer.grid import period_label
from optimizer.text import say
from planning.class_lists.courses import codes_for, courses_of, group_names, kind_of
from planning.class_lists.curricula import curricula_of
from planning.class_lists.meetings import Meeting, Report, grouped
from planning.class_lists.slots import Slots, slots_for
from planning.class_lists.term_calendar import days_of
from planning.sheets.tables.grammar import clock_text
from planning.terms.presets import PRESETS
from planning.terms.schema import Data, Record
from planning.terms.starting import usual_penalties

SAME_TIME_WEIGHT = 100
_PER_PERIOD = ("idle_period", "unpopular_period", "elective_overlap", "unpreferred_period", "over_capacity")
_IN_A_ROW = ("three_mandatory_in_a_row", "mixed_three_in_a_row", "isolated_period")


class NewTerm:
    """The term that some weekly meetings make. What they cannot say is guessed, and recorded in the report."""

    def __init__(self, meetings: Sequence[Meeting], listed: Sequence[Meeting], report: Report) -> None:
        """`listed` has the single dates too, which may name further rooms and lecturers."""
        self.meetings, self.report = meetings, report
        self.days, self.slots = days_of(meetings), slots_for(meetings)
        self.courses = courses_of(meetings, self.slots)
        self.rooms = codes_for(meeting.room for meeting in listed if meeting.room)
        self.lecturers = codes_for(name for meeting in listed for name in meeting.lecturers)
        self.groups = codes_for(name for meeting in (*meetings, *report.events) for name in meeting.groups)
        self.modules = codes_for(meeting.module for meeting in meetings)
        self.in_room = grouped(
            (meeting for meeting in (*meetings, *listed) if meeting.room), lambda meeting: meeting.room
        )
        # A course has the size of its largest meeting.
        size = {id(m): max(other.students for other in own) for own in self.courses.values() for m in own}
        self.guessed_seats = {
            self.rooms[name]: max(size.get(id(meeting), meeting.students) for meeting in own)
            for name, own in self.in_room.items()
            if not any(meeting.seats for meeting in own)
        }
        self.has_kinds = len({meeting.kind for meeting in meetings if meeting.room}) > 1

    def sessions(self) -> Iterator[tuple[Session, Meeting]]:
        for code, meetings in self.courses.items():
            for meeting in meetings:
                yield Session(code, self._period(meeting.weekday, meeting.start), self.rooms.get(meeting.room)), meeting

    def data(self) -> Data:
        days = list(self.days.values())
        slots = [
            {"start": clock_text(start), "end": clock_text(end)}
            for start, end in zip(self.slots.starts, self.slots.ends, strict=True)
        ]
        rooms = [self._room(name) for name in self.rooms]
        courses = list(self._courses())
        titles = {meeting.module: meeting.name for meeting in reversed(self.meetings)}
        self._say_what_is_guessed(courses, any(meeting.groups for meeting in self.meetings))
        return {
            "days": days,
            "slots": slots,
            "rooms": rooms,
            "lecturers": [{"id": code, "name": name[: limits.NAME_LENGTH]} for name, code in self.lecturers.items()],
            "modules": [
                {"id": code, "name": titles[name][: limits.NAME_LENGTH]} for name, code in self.modules.items()
            ],
            "courses": courses,
            "curricula": curricula_of(self.courses, self.groups, self.report),
            "rules": [*self._start_rules(), *self._same_time_rules()],
            "period_penalties": usual_penalties(days, slots),
            "weights": _weights(self.meetings, self.slots),
            "soft_capacity": self._has_overfull_rooms({room["id"]: room["seats"] for room in rooms}),
        }

    def _period(self, weekday: int, start: int) -> str:
        return period_label(self.days[weekday], clock_text(start))

    def _features(self, meeting: Meeting) -> list[str]:
        """A lab stays in rooms in which labs were held, since the list does not say what else a room is fit for."""
        return [meeting.kind[: limits.ID_LENGTH].strip()] if self.has_kinds and meeting.kind and meeting.room else []

    def _room(self, name: str) -> Record:
        code, held = self.rooms[name], self.in_room[name]
        return {
            "id": code,
            "name": name,
            "seats": self.guessed_seats.get(code, max(meeting.seats for meeting in held)),
            "features": sorted({feature for meeting in held for feature in self._features(meeting)}),
        }

    def _courses(self) -> Iterator[Record]:
        groups = group_names(self.courses)
        rooms_used = defaultdict(set)
        for name, held in self.in_room.items():
            for meeting in held:
                rooms_used[meeting.module, meeting.kind].add(self.rooms[name])
        for code, meetings in self.courses.items():
            first, students = meetings[0], max(meeting.students for meeting in meetings)
            length, minutes = self.slots.length(first), first.end - first.start
            weekdays = {meeting.weekday for meeting in meetings}
            yield {
                "id": code,
                "name": first.name[: limits.NAME_LENGTH],
                "module": self.modules[first.module],
                "kind": kind_of(first.kind),
                "label": first.kind[: limits.ID_LENGTH].strip() or None,
                "group": groups[code],
                "seats": students,
                "sessions": len(meetings),
                "lecturers": [self.lecturers[name] for name in first.lecturers],
                "features": self._features(first),
                "rooms": sorted(rooms_used[first.module, first.kind]) if first.room and not students else [],
                "no_room": not first.room,
                "location": first.location,
                "length": length,
                "minutes": None if set(self.slots.spans(length).values()) == {minutes} else minutes,
                "weeks": first.weeks,
                "min_days": len(weekdays) if len(weekdays) > 1 else 0,
                "previous": [self._period(meeting.weekday, meeting.start) for meeting in meetings],
                "previous_rooms": list(dict.fromkeys(self.rooms[one.room] for one in meetings if one.room)),
            }

    def _start_rules(self) -> Iterator[Record]:
        """A class may move only to a time at which classes start, and from which its slots last long enough."""
        by_shape = grouped(self.courses, lambda code: _shape(self.courses[code][0], self.slots))
        by_starts: dict[tuple[int, ...], list[str]] = defaultdict(list)
        for (length, minutes), codes in sorted(by_shape.items()):
            spans = self.slots.spans(length)
            too_short = {start for start, span in spans.items() if span < minutes}
            if too_short or not self.slots.usual >= spans.keys():
                by_starts[tuple(sorted(self.slots.usual - too_short))] += codes
        chunks = [
            (starts, codes[at : at + limits.COURSES_PER_RULE])
            for starts, codes in by_starts.items()
            for at in range(0, len(codes), limits.COURSES_PER_RULE)
        ]
        for number, (starts, codes) in enumerate(chunks, start=1):
            periods = [self._period(weekday, start) for weekday in self.days for start in starts]
            name = _("Usual starting times")
            yield {"id": f"starts-{number}", "name": name, "type": "starts", "courses": codes, "periods": periods}

    def _same_time_rules(self) -> Iterator[Record]:
        """Where one row says “MWF 9:00”, the institution likes a course to keep one time on all its days."""
        codes = [code for code, own in self.courses.items() if len(own) > 1 and _is_one_row_at_one_time(own)]
        for number, code in enumerate(codes, start=1):
            yield {"id": f"same-time-{number}", "type": "same_slot", "courses": [code], "weight": SAME_TIME_WEIGHT}

    def _has_overfull_rooms(self, seats: Mapping[str, int]) -> bool:
        for own in self.courses.values():
            students = max(meeting.students for meeting in own)
            if any(meeting.room and seats[self.rooms[meeting.room]] < students for meeting in own):
                self.report.guesses.append(
                    say("Some classes are larger than their rooms, so overfull rooms are allowed.")
                )
                return True
        return False

    def _say_what_is_guessed(self, courses: Sequence[Record], has_groups: bool) -> None:
        guesses = self.report.guesses
        if any(self.guessed_seats.values()):
            guesses.append(say("Each room is given as many seats as the largest class that was held in it."))
        if any(course["rooms"] for course in courses):
            guesses.append(say("A course with no number of students keeps to the rooms that its module had."))
        if self.has_kinds:
            guesses.append(say("Each kind of class keeps to the rooms in which that kind was held."))
        if any(course["no_room"] for course in courses):
            guesses.append(say("A class that is online or has no room yet takes none of the term’s rooms."))
        if not has_groups:
            guesses.append(say("The list has no student groups. Add curricula, so that students’ clashes are avoided."))


def _shape(meeting: Meeting, slots: Slots) -> tuple[int, int]:
    return slots.length(meeting), meeting.end - meeting.start


def _is_one_row_at_one_time(meetings: Sequence[Meeting]) -> bool:
    return len({(meeting.rows, meeting.start) for meeting in meetings}) == 1


def _weights(meetings: Sequence[Meeting], slots: Slots) -> dict[str, float]:
    """The usual weights are meant for classes of one slot. If classes take several, a slot counts for less."""
    weights = dict(PRESETS["balanced"].weights)
    if (length := median(map(slots.length, meetings))) > 1:
        weights |= {name: round(weights[name] / length, 2) for name in _PER_PERIOD}
        weights |= dict.fromkeys(_IN_A_ROW, 0)
    return {name: weight for name, weight in weights.items() if weight != DEFAULT_WEIGHTS[name]}
