"""`{% load choosing %}`: changes with their sign, and cases in words."""

from django import template
from django.template.defaultfilters import floatformat
from django.utils.html import format_html
from django.utils.translation import gettext

from optimizer import Problem
from optimizer.scoring import Case, Score
from planning.choosing.case_table import week_of
from planning.choosing.explorer import limit_key
from planning.choosing.missed_rules import sentence_of
from planning.choosing.unmet_wishes import UnmetWish, unmet_wishes
from planning.choosing.wording import violation_text
from planning.runs.models import Timetable
from planning.runs.wording import cost
from planning.terms.edit_addresses import edit_url
from planning.terms.models import Term

register = template.Library()
register.filter(limit_key)
register.filter(sentence_of)


@register.filter
def signed(change: float, more_is_better: object = False) -> str:
    """Render a change in a cost or a count with its sign, coloured by whether it is a gain or a loss."""
    if round(change, 1) == 0:
        return format_html('<span class="delta muted">{}</span>', "±0")
    tone = "good" if (change > 0) == bool(more_is_better) else "bad"
    return format_html('<span class="delta {}">{}{}</span>', tone, "−" if change < 0 else "+", cost(abs(change)))


@register.filter
def more_than(count: float, other: float) -> float:
    return count - other


@register.filter
def count_of(timetable: Timetable, criterion: str) -> float:
    """A timetable that an earlier release stored has no count for the criteria that were added since."""
    return float(timetable.criteria.get(criterion, 0))


@register.filter
def amount(count: float) -> str:
    return floatformat(round(count, 1), "-1g")


@register.filter
def broken_in(case: Case, problem: Problem) -> str:
    return violation_text(problem, case)


@register.filter
def unmet_in(score: Score, problem: Problem) -> list[UnmetWish]:
    return unmet_wishes(problem, score)


@register.filter
def week_in(case: Case, problem: Problem) -> dict[str, str]:
    return week_of(problem, case)


@register.simple_tag
def rule_link(term: Term, rule: str | None) -> str:
    """Render a link to the page on which a planner edits the rule, or nothing for a case without one."""
    if not rule:
        return ""
    link = '<a class="nowrap no-print" href="{}">{}</a>'
    return format_html(link, edit_url(term, "rule", rule), gettext("Open the rule"))


@register.filter
def key(timetable: Timetable) -> str:
    return f"t{timetable.pk}"


@register.filter
def percentage(value: float | None) -> str:
    return "–" if value is None else gettext("%(number)s%%") % {"number": floatformat(value, 1)}
