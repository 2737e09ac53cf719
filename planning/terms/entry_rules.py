"""The rules that concern one lecturer, curriculum or course."""

from django.db.models import Q

from optimizer.descriptions import ALL
from optimizer.rules import Rule as RuleRecord
from planning.terms.data import typed_records
from planning.terms.models import Course, Curriculum, Entry, Rule, RuleLink, Term
from planning.terms.models.link_tables import CurriculumWhole
from planning.terms.rule_wording import EVERYBODY, Names, rule_sentence
from planning.terms.storage.layout import KINDS

MOST_SHOWN = 30


def subject_names(term: Term, rules: list[int]) -> Names:
    """Return the names of the entries that these rules are for."""
    links = RuleLink.objects.filter(rule__term=term, rule__in=rules)
    return {
        kind: dict(links.exclude(**{kind: None}).values_list(f"{kind}__code", f"{kind}__name")) for kind in EVERYBODY
    }


def sentences_about(entry: Entry) -> list[tuple[int, str]]:
    """Return the primary key and the sentence of each rule, and at most one more than a page shows.

    A group is also bound by the rules of its cohorts, and a course by the limits that count one of its tags.
    """
    subjects = _with_wholes(entry) if isinstance(entry, Curriculum) else {entry.pk}
    concerning = Q(pk__in=RuleLink.objects.filter(**{f"{entry.KIND}__in": subjects}).values("rule"))
    if isinstance(entry, Course):
        for tag in entry.tags.values_list("name", flat=True):
            concerning |= Q(parameters__tag=tag)
    else:
        concerning |= Q(**{f"parameters__{KINDS[entry.KIND].key}": ALL})
    pks = list(Rule.objects.filter(concerning, term=entry.term).values_list("pk", flat=True)[: MOST_SHOWN + 1])
    names = subject_names(entry.term, pks) if pks else {}
    rules = typed_records(entry.term, RuleRecord, pks)  # type: ignore[type-abstract]
    return [(pk, rule_sentence(rule, names)) for pk, rule in rules.items()]


def _with_wholes(curriculum: Curriculum) -> set[int]:
    found, latest = {curriculum.pk}, {curriculum.pk}
    while latest:
        latest = set(CurriculumWhole.objects.filter(curriculum__in=latest).values_list("whole", flat=True)) - found
        found |= latest
    return found
