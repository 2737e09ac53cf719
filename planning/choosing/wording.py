"""The scorer's cases in a planner's words: each broken rule and each counted cost, with the things involved."""

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from optimizer import Problem
from optimizer.scoring import Case
from planning.choosing.missed_rules import MissedRule
from planning.choosing.names import course_name, in_week, listed, room_name, who
from planning.terms.shown_days import shown_day, shown_period
from planning.terms.wording import RULES

SENTENCES = {
    "session_count": _("%(courses)s would not fit into the day at %(periods)s."),
    "room_suitable": _(
        "%(rooms)s is too small for %(courses)s, lacks a feature, is reserved, or is not allowed for it."
    ),
    "room_clash": _("%(rooms)s cannot hold %(courses)s together at %(periods)s."),
    "room_unavailable": _("%(rooms)s is not available for %(courses)s at %(periods)s."),
    "room_conflict": _("%(rooms)s share floor space, and cannot both be used for %(courses)s at %(periods)s."),
    "lecturer_clash": _("%(who)s cannot teach %(courses)s together at %(periods)s."),
    "lecturer_unavailable": _("%(who)s is not available for %(courses)s at %(periods)s."),
    "period_group": _("%(who)s may not teach that often in “%(group)s”: %(periods)s."),
    "fixed_period": _("%(courses)s is fixed to %(periods)s."),
    "module_clash": _("%(courses)s belong to one module, and cannot overlap at %(periods)s."),
    "curriculum_clash": _("%(who)s must attend %(courses)s, so they cannot overlap at %(periods)s."),
    "curriculum_unavailable": _("%(who)s cannot attend %(courses)s at %(periods)s."),
    "tutorial_seats": _(
        "The tutorial sessions that %(who)s can attend have too few seats: see %(courses)s at %(periods)s."
    ),
    "tutorial_reachable": _("%(who)s cannot attend one session of each mandatory tutorial: see %(courses)s."),
    "different_days": _("%(courses)s must be on different days, not at %(periods)s."),
    "follow_up": _("%(courses)s must follow each other at once, in the same room."),
    "course_unavailable": _("%(courses)s may not be taught at %(periods)s."),
    "daily_limit": _("%(periods)s would be more than the daily limit of %(who)s."),
    "lunch": _("%(courses)s would leave %(who)s no lunch break at %(periods)s."),
    "travel": _("%(who)s has no time to get from one site to the other between %(courses)s (%(rooms)s; %(periods)s)."),
    "pinned": _("%(courses)s is pinned. Remove the pin first."),
}


def violation_text(problem: Problem, case: Case) -> str:
    """Return a sentence that fits both a rule that is broken and one that a move would break."""
    if case.rule:
        # A rule may be missed on several days, and each is a case of its own.
        days = dict.fromkeys(problem.days[problem.grid.day(problem.grid.number[period])] for period in case.periods)
        return gettext("%(text)s See %(days)s.") % {
            "text": MissedRule(problem, case).text,
            "days": listed(shown_day(day, problem) for day in days),
        }
    parts = {
        "who": who(problem, case),
        "courses": listed(course_name(problem, code) for code in case.courses),
        "rooms": listed(room_name(problem, code) for code in case.rooms),
        "periods": listed(shown_period(period, problem) for period in case.periods),
        "group": case.group,
    }
    if case.name == "room_suitable" and not case.rooms:
        return gettext("No room suits %(courses)s.") % parts
    if case.name == "session_count" and problem.grid.pauses:
        return (
            gettext("%(courses)s would not fit into the day, or would run across a long pause, at %(periods)s.") % parts
        )
    if case.name not in SENTENCES:
        return f"{RULES[case.name].label}: {', '.join(filter(None, parts.values()))}."
    return in_week(case, SENTENCES[case.name] % parts)
