"""What one lecturer is asked, and the answers with which the form starts."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from optimizer.rules import Limit, Rule
from planning.terms.models import Course
from planning.terms.schema import CourseData, LecturerData, json_value
from preferences.asked_limits import LIMIT_TYPES, own_limits, stated_in, type_of
from preferences.models import Answer, Invitation
from preferences.term_facts import facts_for

OWN_FIELDS = ("unavailable", "within_day", "across_week", "teaching_days", "max_per_day")
COURSE_FIELDS = ("preferred", "continuity", "seats", "features", "fixed", "weeks")
PERIOD_FIELDS = ("unavailable", "preferred", "fixed")
RESTRICTING = ("seats", "features", "fixed", "weeks", *LIMIT_TYPES)
"""Answers to these fields take rooms or periods away from others, so a planner approves them."""

GENERAL_WISH = "preferred"
"""The name of the preferred periods for all of a lecturer's courses.

The term never sees them as such: each course has its own answer, which is an exception if it differs from them.
"""

Values = dict[str, Any]
"""Answers by the name of their question, the comment and, if there are several courses, the general wish."""


def name_of(field: str, course: int | None) -> str:
    return f"{field}-{course}" if course else field


def field_of(name: str) -> str:
    return name.partition("-")[0]


@dataclass(frozen=True)
class Question:
    field: str
    course: int | None
    record: LecturerData | CourseData
    limit: Limit | None = None
    """For a question about a limit, the lecturer's own rule of that type."""

    @property
    def present(self) -> Any:
        """The term's value, in the form that an answer has."""
        return stated_in(self.limit) if self.field in LIMIT_TYPES else json_value(self.record, self.field)

    @property
    def previous(self) -> tuple[str, ...]:
        """Last year's periods, if the question is about a course."""
        return self.record.previous if isinstance(self.record, CourseData) else ()

    @property
    def name(self) -> str:
        return name_of(self.field, self.course)

    @property
    def pooled(self) -> bool:
        """Whether the term holds the union of several lecturers' wishes, which is nobody's own answer."""
        return self.field == "preferred" and isinstance(self.record, CourseData) and len(self.record.lecturers) > 1


def _titles(courses: list[Course]) -> dict[int, str]:
    """Return a name for each course by which its lecturer can tell it from the others."""
    names = {course.pk: course.name or (course.module and course.module.name) or course.code for course in courses}
    counts = Counter(names.values())
    return {c.pk: names[c.pk] if counts[names[c.pk]] == 1 else f"{names[c.pk]} ({c.code})" for c in courses}


def _most_common(wishes: Iterable[Sequence[str]]) -> list[str]:
    """Return the wish that leaves the fewest exceptions. In a tie, some periods win over none."""
    counts = Counter(tuple(sorted(wish)) for wish in wishes)
    return list(max(counts, key=lambda wish: (counts[wish], bool(wish))))


class Questionnaire:
    def __init__(self, invitation: Invitation) -> None:
        if not invitation.round:
            raise ValueError("There are no questions until the term has a round.")
        self.invitation, self.lecturer, self.round = invitation, invitation.lecturer, invitation.round
        self.term = self.lecturer.term
        # The answers are read first. Should they be merged in between, they still count as new and are not missed.
        self.answers = {name_of(answer.field, answer.course_id): answer for answer in invitation.answers.all()}
        self.new_answers = {answer for answer in self.answers.values() if answer.state == Answer.State.NEW}
        self.common, (self.own, self.taught, self.courses, self.rules) = facts_for(self.term, self.lecturer)
        self.settings = self.common.settings
        self.titles = _titles(list(self.taught.values()))

    @cached_property
    def features(self) -> list[str]:
        offered = self.common.room_features
        return sorted({*offered, *(feature for course in self.courses.values() for feature in course.features)})

    @cached_property
    def limits(self) -> dict[str, Limit | None]:
        """The limits that the round asks about, each with the rule that an earlier answer has become."""
        own, offered = own_limits(self.rules, self.own.id), self.round.limit_types
        return {field: own.get(field) for field in LIMIT_TYPES if type_of(field) in offered}

    @cached_property
    def planner_rules(self) -> list[Rule]:
        """The rules that concern the lecturer or their courses, and that they cannot change here."""
        own = {limit.id for limit in self.limits.values() if limit}
        return [rule for rule in self.rules if rule.id not in own]

    @cached_property
    def questions(self) -> list[Question]:
        every = [Question(field, None, self.own) for field in OWN_FIELDS]
        every += [Question(field, None, self.own, limit) for field, limit in self.limits.items()]
        every += [Question(field, pk, course) for pk, course in self.courses.items() for field in COURSE_FIELDS]
        return [question for question in every if self._is_asked(question)]

    def _is_asked(self, question: Question) -> bool:
        match question.field:
            case "max_per_day":
                return self.round.asks_daily_limit
            case "continuity":
                return bool(question.previous)
            case "weeks":
                return bool(question.present)
            case "features":
                return bool(self.features)
        return True

    @cached_property
    def standing(self) -> Values:
        """The values that hold until the lecturer says otherwise: their open requests, and else the term's values."""
        values = {q.name: self._standing(q) for q in self.questions} | {"comment": self.invitation.comment}
        if len(self.courses) > 1:
            given = self.invitation.general_wish
            values[GENERAL_WISH] = _most_common(values[name] for name in self.wish_names) if given is None else given
        return values

    @cached_property
    def wish_names(self) -> list[str]:
        """The names of the questions about each course's preferred periods."""
        return [name_of("preferred", pk) for pk in self.courses]

    @cached_property
    def suggested(self) -> Values:
        """The standing values, with the general wish for each course that has none and was assigned after it."""
        general = self.standing.get(GENERAL_WISH) and self.invitation.general_wish
        new = [name for name in self.wish_names if general and name not in self.answers and not self.standing[name]]
        return self.standing | dict.fromkeys(new, general)

    @property
    def drafted(self) -> Values:
        return {name: self.invitation.draft.get(name, value) for name, value in self.suggested.items()}

    def _standing(self, question: Question) -> Any:
        answer = self.answers.get(question.name)
        if answer and (question.pooled or answer.state in (Answer.State.NEW, Answer.State.WAITING)):
            return answer.value
        return self._first_wish(question) if question.pooled else question.present

    def _first_wish(self, question: Question) -> list[str]:
        """Return the starting value for a team's course: the lecturer's own earlier wish, never a colleague's."""
        wishes = Answer.objects.filter(field="preferred")
        if self.term.copied_from_id:
            earlier = wishes.filter(
                course__term=self.term.copied_from_id,
                course__code=question.record.id,
                invitation__lecturer__code=self.lecturer.code,
                invitation__email=self.lecturer.email,
            ).first()
            if earlier:
                return list(earlier.value or ())
        return [] if wishes.filter(course=question.course).exists() else question.present
