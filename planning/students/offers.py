"""The courses that a version offers to a group, and which of their sessions a student's choice comes to."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import combinations

from optimizer.groups import line_of
from optimizer.records import Curriculum
from optimizer.weeks import WeekName, numbers_of
from planning.publishing.dated.weekly import Weekly
from planning.publishing.meetings import Meeting
from planning.students.choices import Choice


@lru_cache(maxsize=16)
def sessions_by_course(weekly: Weekly) -> dict[int, list[Meeting]]:
    """Return the sessions of each course, by its primary key."""
    found = defaultdict(list)
    for _, meeting in sorted(weekly.by_key.items()):
        assert meeting.weekly
        found[meeting.weekly.course_id].append(meeting.weekly)
    return dict(found)


def curriculum_in(weekly: Weekly, pk: int) -> Curriculum | None:
    known = weekly.version.entry_ids["curriculum"]
    return next((curriculum for curriculum in weekly.problem.curricula if known[curriculum.id] == pk), None)


@dataclass(frozen=True)
class Offer:
    """Courses are named by their primary keys."""

    weekly: Weekly
    choice: Choice

    @cached_property
    def group(self) -> Curriculum | None:
        """It is None if the version does not have the chosen group."""
        return curriculum_in(self.weekly, self.choice.group)

    @property
    def sessions(self) -> dict[int, list[Meeting]]:
        return sessions_by_course(self.weekly)

    @cached_property
    def mandatory(self) -> set[int]:
        return self._listed("mandatory")

    @cached_property
    def electives(self) -> set[int]:
        return self._listed("elective") - self.mandatory

    @cached_property
    def taken(self) -> set[int]:
        """A chosen course stays for as long as it is held, even if the group no longer lists it."""
        return self.mandatory | (self.choice.picks.keys() & self.sessions.keys())

    @cached_property
    def undecided(self) -> set[int]:
        """The tutorials that are taken, but of which no session is chosen that is still held."""
        return {
            course
            for course in self.taken
            if self.sessions[course][0].number
            and all(session.number != self.choice.picks.get(course) for session in self.sessions[course])
        }

    def attends(self, course: int, serial: int) -> bool:
        """All sessions of an undecided tutorial count, so that it cannot drop out of a calendar unnoticed."""
        if course not in self.taken:
            return False
        has_no_choice = not self.sessions[course][0].number
        return has_no_choice or course in self.undecided or self.choice.picks[course] == serial + 1

    @cached_property
    def attended(self) -> list[Meeting]:
        return [own for course in sorted(self.taken) for own in self.sessions[course] if self.attends(*own.key)]

    @property
    def settled(self) -> list[Meeting]:
        """The sessions that are attended, without those of undecided tutorials."""
        return [session for session in self.attended if session.course_id not in self.undecided]

    def _listed(self, way: str) -> set[int]:
        line = line_of(self.group, self.weekly.problem.curriculum) if self.group else []
        pks = self.weekly.version.entry_ids["course"]
        return {pks[code] for member in line for code in getattr(member, way)} & self.sessions.keys()


def clashes(sessions: Iterable[Meeting], teaching_weeks: Sequence[WeekName]) -> list[tuple[Meeting, Meeting]]:
    """Return the pairs of sessions of different courses that overlap in at least one teaching week."""
    by_day = defaultdict(list)
    for session in sessions:
        by_day[session.day].append((session, frozenset(numbers_of(session.course.weeks, teaching_weeks))))
    return [
        (one, other)
        for own in by_day.values()
        for (one, weeks), (other, other_weeks) in combinations(own, 2)
        if one.start < other.end and other.start < one.end and one.course_id != other.course_id and weeks & other_weeks
    ]


def session_name(session: Meeting) -> str:
    """Such as "Algebra (Tutorial 2)"."""
    return f"{session.title} ({session.what or session.kind})"


def course_name(session: Meeting) -> str:
    """Such as "Algebra (Tutorial)"."""
    return f"{session.title} ({course_kind(session)})"


def course_kind(session: Meeting) -> str:
    return " · ".join(filter(None, [session.kind, session.course.group]))
