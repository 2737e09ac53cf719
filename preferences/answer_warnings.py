"""What a lecturer should know about their answers before submitting them."""

from collections.abc import Iterator
from dataclasses import dataclass

from django.utils.translation import gettext

from optimizer.diagnosis import check
from optimizer.problem import INSTANCE_FORMAT, Course, Lecturer, Problem, Room
from optimizer.rules import Limit, Relation, Rule
from optimizer.text import Text
from preferences.asked_limits import as_rule
from preferences.questions import Questionnaire, Values, name_of


@dataclass(frozen=True)
class AnswerWarnings:
    shortage: str
    """Why the lecturer's courses do not fit into the periods left, if they do not."""
    blocked_wishes: list[str]
    """The courses whose preferred periods are all blocked."""


def warnings_about(asked: Questionnaire, values: Values) -> AnswerWarnings:
    blocked = set(values["unavailable"])
    wishes = {title: values[name_of("preferred", pk)] for pk, title in asked.titles.items()}
    return AnswerWarnings(
        next((_briefly(finding.text) for finding in check(_alone(asked, values)).errors), ""),
        [name for name, periods in wishes.items() if periods and blocked.issuperset(periods)],
    )


def _briefly(text: Text) -> str:
    """Shorten the optimizer's sentence about a shortage. It lists every course, which would fill a phone's screen."""
    values = dict(text.values)
    if not {"needed", "free"} <= values.keys():
        return text.render(gettext)
    return gettext("Periods needed each week: %(needed)s. Usable: %(free)s.") % values


def _alone(asked: Questionnaire, values: Values) -> Problem:
    """Build a term with only this lecturer and rooms to spare, so that nobody else's data shows in the findings.

    The findings quote codes, so names stand in for them.
    """
    limit = values.get("max_per_day", asked.own.max_per_day)
    me = Lecturer.model_construct(id=str(asked.lecturer), unavailable=tuple(values["unavailable"]), max_per_day=limit)
    courses = [
        Course.model_construct(
            id=asked.titles[pk],
            seats=0,
            lecturers=(me.id,),
            fixed=tuple(values[name_of("fixed", pk)]),
            weeks=values.get(name_of("weeks", pk)),
            unavailable=course.unavailable,
            sessions=course.sessions,
            length=course.length,
        )
        for pk, course in asked.courses.items()
    ]
    return Problem(
        format=INSTANCE_FORMAT,
        rooms=tuple(Room(id=str(number), seats=1) for number in range(len(courses))),
        courses=(),
        period_groups=asked.common.period_groups,
        **{key: asked.settings[key] for key in ("days", "slots", "closed", "lunch")},
    ).changed(lecturers=(me,), courses=tuple(courses), rules=tuple(_hard_rules(asked, values, me.id)))


def _hard_rules(asked: Questionnaire, values: Values, me: str) -> Iterator[Rule]:
    """The planner's rules and the limits asked for, as far as they can be judged from this lecturer's courses alone."""
    titles = {course.id: asked.titles[pk] for pk, course in asked.courses.items()}
    stated = (as_rule(field, values[field], asked.own.id, field) for field in asked.limits if values[field])
    for rule in (*asked.planner_rules, *stated):
        if not rule.hard or rule.needs_rooms:
            continue
        if isinstance(rule, Limit):
            yield rule.model_copy(update={"lecturers": (me,), "curricula": ()})
        elif isinstance(rule, Relation) and (rule.holds_for_part or titles.keys() >= set(rule.courses)):
            yield rule.model_copy(update={"courses": tuple(titles[c] for c in rule.courses if c in titles)})
