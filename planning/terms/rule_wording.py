"""The rules that planners state, as sentences such as “Ada Example: Teaches on at most 3 days — must”."""

from collections.abc import Mapping

from django.utils.formats import localize
from django.utils.translation import gettext, gettext_lazy

from optimizer.descriptions import ALL, Description, described
from optimizer.rules import Rule
from optimizer.text import say

MUST = say("must")
STRENGTHS = {5: say("light"), 20: say("medium"), 50: say("strong")}
"""The weights that have a name."""
EVERYBODY = {
    "lecturer": gettext_lazy("All lecturers"),
    "curriculum": gettext_lazy("All curricula"),
    "course": gettext_lazy("All courses"),
}
"""The kinds of entry that a rule can be for, each with the words for all of them."""
MOST_SUBJECTS_NAMED = 4

Names = Mapping[str, Mapping[str, str]]
"""By kind, the name for each code."""


def subject_fields(rule_type: type[Rule]) -> list[Description]:
    return [field for field in described(rule_type).values() if field.refers in EVERYBODY]


def rule_sentence(rule: Rule, names: Names) -> str:
    return f"{_subjects(rule, names)}: {rule.sentence().render(gettext)} — {strength_of(rule.weight)}"


def strength_of(weight: float | None) -> str:
    if weight is None:
        return MUST.render(gettext)
    if weight % 1 == 0 and int(weight) in STRENGTHS:
        return gettext("wish, %(strength)s") % {"strength": STRENGTHS[int(weight)].render(gettext)}
    return gettext("wish, weight %(weight)s") % {"weight": localize(weight if weight % 1 else int(weight))}


def _subjects(rule: Rule, names: Names) -> str:
    """The courses of a module often share a name, so a course keeps its code. That may begin with the name."""
    words = []
    for field in subject_fields(type(rule)):
        kind, value = str(field.refers), getattr(rule, field.name)
        if field.allows_all and value == ALL:
            words.append(str(EVERYBODY[kind]))
        for code in field.names_in(value):
            name = names.get(kind, {}).get(code, "")
            if kind != "course":
                words.append(name or code)
            else:
                words.append(code if code.startswith(name) else f"{code} {name}")
    if len(words) <= MOST_SUBJECTS_NAMED:
        return ", ".join(words)
    first = words[: MOST_SUBJECTS_NAMED - 1]
    return gettext("%(names)s and %(count)s others") % {"names": ", ".join(first), "count": len(words) - len(first)}
