"""One search over all that a term holds, its pages and the manual. Every word of the query has to be found."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple
from urllib.parse import urlencode

from django.db.models import Case, Min, Q, When
from django.http import HttpRequest
from django.urls import reverse
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from optimizer.rules import Rule as RuleRecord
from planning.publishing.models import CONTENT
from planning.runs.models import Timetable
from planning.terms.data import typed_records
from planning.terms.entry_rules import subject_names
from planning.terms.models import Course, Entry, Term
from planning.terms.rule_wording import rule_sentence
from planning.terms.storage.layout import KINDS
from planning.terms.views.listing import Section
from planning.terms.views.sections import SECTIONS
from planning.terms.wording import CRITERIA
from timetable_site import navigation
from timetable_site.manual.pages import all_pages
from timetable_site.searching import search_words, searching

MOST_SHOWN = 8
WITH_A_WEEK = ("lecturer", "room", "curriculum")


class Hit(NamedTuple):
    title: str
    url: str
    note: str = ""
    week_url: str = ""


@dataclass(frozen=True)
class Group:
    title: str
    hits: list[Hit]
    count: int
    list_url: str = ""
    """Where all of them are listed."""
    language: str = ""
    """It is set if the hits are not in the reader's language."""


def search_term(request: HttpRequest, term: Term, query: str) -> list[Group]:
    """Return the groups that have hits. One with a hit whose own name fits comes before the others."""
    if not (words := [word.casefold() for word in search_words(query)]):
        return []

    def fitting(title: str, hits: Iterable[Hit], language: str = "") -> Group:
        found = [hit for hit in hits if _has_all(f"{hit.title} {hit.note}", words)]
        return Group(title, found[:MOST_SHOWN], len(found), language=language)

    weeks = _weeks_url(term)
    groups = [_entries(term, section, query, weeks) for section in SECTIONS.values()]
    groups.append(fitting(_("Events"), _events(term)))
    groups += [fitting(_("Timetables"), _timetables(term)), fitting(_("Pages and settings"), _pages(request, term))]
    groups.sort(key=lambda group: not any(_has_all(hit.title, words) for hit in group.hits))
    return [group for group in (*groups, fitting(_("Manual"), _manual(), "en")) if group.hits]


def _weeks_url(term: Term) -> str:
    """Return the page that shows anybody's week: the published timetable, or else the newest draft."""
    if term.versions.standing().exists():
        return reverse("publishing:timetable", args=[term.code])
    draft = term.drafts.first()
    return draft.get_absolute_url() if draft else ""


def _has_all(text: str, words: list[str]) -> bool:
    return all(word in text.casefold() for word in words)


def _entries(term: Term, section: Section, query: str, weeks: str) -> Group:
    """Find what the kind's own list would find, and notes too. An entry whose code or name fits comes first."""
    kind = KINDS[section.kind]
    own = ("code", "name") if "name" in kind.columns and section.kind != "period_group" else ("code",)
    lookups = (*section.search, "notes") if "notes" in kind.columns else section.search
    rows = kind.model.objects.filter(term=term)
    for condition in searching(query, tuple(lookups)):
        rows = rows.filter(pk__in=kind.model.objects.filter(condition, term=term).values("pk"))
    rank = Case(When(code__iexact=query, then=0), When(Q(*searching(query, own)), then=1), default=2)
    related = ("term", "module") if section.kind == "course" else ("term",)
    shown = list(rows.select_related(*related).order_by(rank, "position")[:MOST_SHOWN])
    hits = _rule_hits(term, shown) if section.kind == "rule" else [_hit(entry, weeks) for entry in shown]
    list_url = reverse(f"terms:{section.route}", args=[term.code], query={"q": query})
    title = _("Modules") if section.kind == "module" else str(section.title)  # They share a section with courses.
    return Group(title, hits, rows.count() if len(shown) == MOST_SHOWN else len(shown), list_url)


def _hit(entry: Any, weeks: str) -> Hit:
    title, facts = str(entry), [getattr(entry, field, "") for field in ("email", "site", "notes")]
    if isinstance(entry, Course):
        title = entry.name or (entry.module and entry.module.name) or entry.code
        facts.insert(0, entry.label or entry.get_kind_display())
    note = " · ".join(fact for fact in (entry.code, *facts) if fact and fact != title)
    week = f"{weeks}?{urlencode({'by': entry.KIND, 'of': entry.code})}" if weeks and entry.KIND in WITH_A_WEEK else ""
    return Hit(title, entry.get_absolute_url(), note, week)


def _rule_hits(term: Term, rules: list[Entry]) -> list[Hit]:
    if not (pks := [rule.pk for rule in rules]):
        return []
    names, records = subject_names(term, pks), typed_records(term, RuleRecord, pks)  # type: ignore[type-abstract]
    return [Hit(rule_sentence(records[rule.pk], names), rule.get_absolute_url(), str(rule)) for rule in rules]


def _timetables(term: Term) -> Iterator[Hit]:
    for version in term.versions.defer(*CONTENT):
        yield Hit(str(version), version.get_absolute_url(), version.note or _("Published"))
    for draft in term.drafts.all():
        yield Hit(str(draft), draft.get_absolute_url(), _("Draft") if draft.name else "")
    runs = {run.pk: run for run in term.runs.all()}
    for run in runs.values():
        yield Hit(str(run), run.get_absolute_url(), run.get_kind_display())
    kept = Timetable.objects.filter(Q(superseded_at=None) | ~Q(name=""), run__term=term)
    for timetable in kept.only("run", "number", "name").order_by("-run", "number"):
        timetable.run = runs[timetable.run_id]
        yield Hit(str(timetable), timetable.get_absolute_url(), str(timetable.run))


def _events(term: Term) -> Iterator[Hit]:
    for event in term.events.annotate(first=Min("dates__date")):
        facts = (event.get_kind_display(), event.first and date_format(event.first), event.note)
        yield Hit(event.name, reverse("semester:event", args=[term.code, event.pk]), " · ".join(filter(None, facts)))


def _pages(request: HttpRequest, term: Term) -> Iterator[Hit]:
    for link in navigation.links(request, navigation.TERM, term.code):
        yield Hit(str(link.label), link.url, str(link.group))
    for name, criterion in CRITERIA.items():
        yield Hit(str(criterion.label), f"{reverse('terms:weights', args=[term.code])}#id_{name}", _("Weights"))
    for name in term.holidays.exclude(name="").values_list("name", flat=True):
        yield Hit(name, reverse("terms:calendar", args=[term.code]), _("Holidays"))


def _manual() -> Iterator[Hit]:
    for page in all_pages().values():
        yield Hit(page.title, page.url)
        yield from (Hit(heading.text, f"{page.url}#{heading.fragment}", page.title) for heading in page.headings)
