"""The timetable of one student, and that of one course."""

from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property

from django.db.models import QuerySet
from django.utils.translation import gettext

from planning.publishing.dated.meeting import DatedMeeting
from planning.publishing.dated.semester import Semester
from planning.publishing.dated.snapshots import Snapshot
from planning.publishing.dated.viewpoints import Viewpoint
from planning.publishing.dated.weekly import Weekly
from planning.publishing.meetings import Meeting
from planning.publishing.models import Version
from planning.runs.grids import Block, blocks_of
from planning.students.choices import Choice
from planning.students.offers import Offer, course_name, sessions_by_course
from planning.terms.models import Course, Term


class StudentViewpoint(Viewpoint):
    """The mandatory courses of a group and the chosen ones, as each version has them, with their events."""

    def __init__(self, semester: Semester, choice: Choice, *, named: bool) -> None:
        super().__init__(semester, named=named)
        self.choice = choice
        self._offers: dict[int, Offer] = {}

    @property
    def title(self) -> str:
        return gettext("My timetable")

    def offer(self, version: Version) -> Offer:
        if version.number not in self._offers:
            self._offers[version.number] = Offer(self.semester.weekly(version), self.choice)
        return self._offers[version.number]

    def includes(self, meeting: DatedMeeting) -> bool:
        if meeting.weekly and meeting.version:
            return self.offer(meeting.version).attends(*meeting.weekly.key)
        return self._has_event(meeting.course_id, meeting.shown_to)

    def is_concerned(self, snapshot: Snapshot) -> bool:
        if snapshot.course_id is None or snapshot.serial is None:
            return self._has_event(snapshot.course_id, snapshot.shown_to)
        offers = map(self.offer, self.semester.versions_from_today())
        return any(offer.attends(snapshot.course_id, snapshot.serial) for offer in offers)

    def usual_blocks(self, version: Version) -> list[Block]:
        offer = self.offer(version)
        undecided = {offer.sessions[course][0].course.id for course in offer.undecided}
        return [
            replace(block, status_text=gettext("Not chosen yet")) if block.course.id in undecided else block
            for block in _blocks(offer.weekly, offer.attended)
        ]

    def _has_event(self, course: int | None, shown_to: frozenset[int]) -> bool:
        """An event of an elective is only for those who have chosen it, whichever curricula it names."""
        taken, electives = self._courses
        return course in taken or (self.choice.group in shown_to and course not in electives)

    @cached_property
    def _courses(self) -> tuple[set[int], set[int]]:
        """The courses that are taken in any version, and the electives of any."""
        offers = [self.offer(version) for version in self.semester.versions]
        return {pk for offer in offers for pk in offer.taken}, {pk for offer in offers for pk in offer.electives}


class CourseViewpoint(Viewpoint):
    def __init__(self, semester: Semester, pk: int, *, named: bool) -> None:
        super().__init__(semester, named=named)
        self.pk = pk

    @cached_property
    def title(self) -> str:
        """It is empty for a course of which nothing is published."""
        for version in reversed(self.semester.versions):
            if sessions := self.sessions_in(version):
                return course_name(sessions[0])
        return str(courses_with_events(self.semester.term).filter(pk=self.pk).first() or "")

    def sessions_in(self, version: Version) -> list[Meeting]:
        return sessions_by_course(self.semester.weekly(version)).get(self.pk, [])

    def includes(self, meeting: DatedMeeting | Snapshot) -> bool:
        return meeting.course_id == self.pk

    def usual_blocks(self, version: Version) -> list[Block]:
        return _blocks(self.semester.weekly(version), self.sessions_in(version))


def courses_with_events(term: Term) -> QuerySet[Course]:
    """An event makes its course public, even if no version has that course."""
    return term.courses.filter(pk__in=term.events.filter(confidential=False).values("course_id"))


def _blocks(weekly: Weekly, sessions: Iterable[Meeting]) -> list[Block]:
    version, positions = weekly.version, [weekly.by_key[session.key].position for session in sessions]
    own, numbers = [version.sessions[at] for at in positions], [version.session_numbers[at] for at in positions]
    blocks = blocks_of(weekly.problem, own, None, numbers=numbers)
    return [replace(block, index=positions[block.index]) for block in blocks]
