"""A lecturer's answers as lines of text, for pages and for the confirmation mail."""

from typing import NamedTuple

from django.utils.translation import gettext as _

from planning.terms.changes import same
from planning.terms.forms.periods import WeekGrid
from preferences.asked_limits import LIMIT_TYPES
from preferences.models import Answer
from preferences.questions import GENERAL_WISH, Question, Questionnaire, Values
from preferences.wording import in_words, label_of


class Line(NamedTuple):
    course: str
    label: str
    value: str
    request: Answer | None
    """The answer, if a planner had or has to decide on it."""
    declined: str


def summary_of(asked: Questionnaire, values: Values) -> list[Line]:
    grid, lines = WeekGrid.of(asked.settings), []
    general = values.get(GENERAL_WISH)
    for question in asked.questions:
        value, request = values[question.name], _request(asked, question)
        if question.field == "preferred" and same(question.field, value, general) and not request:
            continue
        if question.field in ("features", "fixed", *LIMIT_TYPES) and not value and not request:
            continue
        about = "previous" if question.field == "continuity" else question.field
        refused = request.value if request else None
        lines.append(
            Line(
                course=asked.titles[question.course] if question.course else "",
                label=label_of("course" if question.course else "lecturer", about),
                value=in_words(question.field, value, grid),
                request=request,
                declined=in_words(question.field, refused, grid) if request and request.state == "declined" else "",
            )
        )
    if general is not None:
        lines.insert(1, Line("", _("Preferred periods"), in_words("preferred", general, grid), None, ""))
    return lines


def _request(asked: Questionnaire, question: Question) -> Answer | None:
    """Return the answer on which a planner had or has to decide.

    It is left out once its state is no longer true of the term, since a planner may have edited the value.
    """
    answer = asked.answers.get(question.name)
    if not (answer and answer.reason):
        return None
    met = same(question.field, answer.value, question.present)
    return answer if question.pooled or met == (answer.state == Answer.State.ACCEPTED) else None
