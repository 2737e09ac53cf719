"""The form in which a student ticks electives and tutorial sessions, and sees which of them clash."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from planning.publishing.meetings import Meeting
from planning.students.offers import Offer, clashes, course_kind, session_name
from planning.terms.shown_days import shown_day

WHOLE_COURSE = "all"


@dataclass
class Option:
    """A course with all its sessions, or one session of a tutorial."""

    id: str
    value: str
    name: str
    times: list[str]
    chosen: bool
    overlapping: list["Option"] = field(default_factory=list, repr=False, compare=False)

    @property
    def clashes_with(self) -> list[str]:
        return [other.name for other in self.overlapping if other.chosen]


@dataclass
class Row:
    """One course."""

    field_name: str
    title: str
    kind: str
    is_mandatory: bool
    options: list[Option]

    @property
    def has_choice_of_session(self) -> bool:
        return self.options[0].value != WHOLE_COURSE

    @property
    def is_chosen(self) -> bool:
        return any(option.chosen for option in self.options)


class ChoiceForm:
    def __init__(self, offer: Offer) -> None:
        self.offer = offer
        self._options: dict[tuple[int, int], Option] = {}
        courses = sorted(offer.taken | offer.electives, key=self._order)
        self.rows = {course: self._row(course) for course in courses}
        sessions = (session for course in courses for session in offer.sessions[course])
        pairs = clashes(sessions, offer.weekly.problem.teaching_weeks)
        by_id = {option.id: option for option in self._options.values()}
        for one, other in sorted({tuple(sorted(self._options[own.key].id for own in pair)) for pair in pairs}):
            by_id[one].overlapping.append(by_id[other])
            by_id[other].overlapping.append(by_id[one])
        self.clash_count = sum(len(option.clashes_with) for option in by_id.values() if option.chosen) // 2

    @property
    def fixed(self) -> list[Row]:
        return [row for row in self.rows.values() if row.is_mandatory and not row.has_choice_of_session]

    @property
    def tutorials(self) -> list[Row]:
        return [row for row in self.rows.values() if row.is_mandatory and row.has_choice_of_session]

    @property
    def electives(self) -> list[list[Row]]:
        """The courses that have one title, such as a lecture and its exercise class, stand together."""
        together = defaultdict(list)
        for row in self.rows.values():
            if not row.is_mandatory:
                together[row.title].append(row)
        return list(together.values())

    def answered(self, data: Mapping[str, object]) -> Offer:
        """Return the offer with the choice that the sent form states. A value that it does not offer counts as none."""
        picks: dict[int, int | None] = {}
        for course, row in self.rows.items():
            for option in row.options:
                if option.value == data.get(row.field_name):
                    picks[course] = int(option.value) if row.has_choice_of_session else None
        weekly = self.offer.weekly
        return Offer(weekly, replace(self.offer.choice, picks=picks, seen=weekly.version.number))

    def _order(self, course: int) -> tuple[str, bool, str]:
        first = self.offer.sessions[course][0]
        return first.title.casefold(), first.course.kind != "lecture", course_kind(first)

    def _row(self, course: int) -> Row:
        offer, sessions = self.offer, self.offer.sessions[course]
        first = sessions[0]
        if first.number:
            options = [
                self._option([own], str(own.number), own.number == offer.choice.picks.get(course)) for own in sessions
            ]
        else:
            options = [self._option(sessions, WHOLE_COURSE, course in offer.taken)]
        return Row(f"course-{course}", first.title, course_kind(first), course in offer.mandatory, options)

    def _option(self, sessions: list[Meeting], value: str, chosen: bool) -> Option:
        first = sessions[0]
        times = times_in_words(sessions, self.offer.weekly.problem.days)
        option = Option(f"pick-{first.course_id}-{value}", value, session_name(first), times, chosen)
        self._options |= {session.key: option for session in sessions}
        return option


def times_in_words(sessions: Iterable[Meeting], days: Sequence[str]) -> list[str]:
    """Such as "Mon 08:15–09:45, Week A", in the order of the week."""
    return [
        ", ".join(filter(None, [f"{shown_day(own.day, days)} {own.start}–{own.end}", own.weeks]))
        for own in sorted(sessions, key=lambda own: (days.index(own.day), own.start))
    ]
