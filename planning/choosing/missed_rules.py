"""The cases of the rules that planners state, in their words. Each type of rule words itself."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace

from django.template.defaultfilters import floatformat
from django.utils.translation import gettext

from optimizer import Problem
from optimizer.rules import Rule
from optimizer.scoring import Case
from planning.choosing.names import course_name, in_week, listed, who
from planning.choosing.shares import amount_in_its_weeks


def sentence_of(rule: Rule) -> str:
    return rule.sentence().render(gettext)


@dataclass(frozen=True)
class MissedRule:
    problem: Problem
    case: Case
    """A case that has a `rule`, which may be hard or weighted."""

    @property
    def rule(self) -> Rule:
        return self.problem.rule[self.case.rule or ""]

    @property
    def sentence(self) -> str:
        return sentence_of(self.rule)

    @property
    def subject(self) -> str:
        """The lecturer or curriculum, or else the courses. A case that names none stands for all those of its rule."""
        courses = self.case.courses or getattr(self.rule, "courses", ())
        return who(self.problem, self.case) or listed(course_name(self.problem, code) for code in courses)

    @property
    def missed_by(self) -> str:
        """The rule's own amount in a week that has the case, before the weight is applied."""
        return floatformat(round(abs(amount_in_its_weeks(self.problem, self.case)) / (self.rule.weight or 1), 6), "-1g")

    @property
    def cost(self) -> float:
        return self.case.amount * self.problem.weight.get(self.case.name, 0)

    @property
    def text(self) -> str:
        if self.rule.weight == 0:
            return self._filled(gettext("%(subject)s: “%(rule)s” is missed."))
        return self._filled(gettext("%(subject)s: “%(rule)s” is missed by %(amount)s."))

    @property
    def change_text(self) -> str:
        """The sentence for a case whose amount is the change that a move makes."""
        if self.case.amount < 0:
            return self._filled(gettext("%(subject)s: “%(rule)s” is missed by %(amount)s less."))
        return self._filled(gettext("%(subject)s: “%(rule)s” is missed by %(amount)s more."))

    def _filled(self, template: str) -> str:
        return in_week(self.case, template % {"subject": self.subject, "rule": self.sentence, "amount": self.missed_by})


def missed_rules(problem: Problem, cases: Iterable[Case]) -> list[MissedRule]:
    """List the weighted rules that are missed, once for each subject and week, the costliest first."""
    together = defaultdict(list)
    for case in cases:
        if case.rule:
            together[case.rule, case.lecturer, case.curriculum, case.week].append(case)
    return sorted((MissedRule(problem, _joined(own)) for own in together.values()), key=lambda rule: -abs(rule.cost))


def _joined(cases: list[Case]) -> Case:
    courses = tuple(dict.fromkeys(course for case in cases for course in case.courses))
    return replace(cases[0], courses=courses, periods=(), rooms=(), amount=sum(case.amount for case in cases))
