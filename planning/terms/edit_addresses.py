"""Where something is edited, for pages that know it only by its code."""

from urllib.parse import urlencode

from django.urls import reverse

from planning.terms.models import Term

_TERM_PAGES = {
    "rooms": "terms:rooms",
    "courses": "terms:courses",
    "rules": "terms:rules",
    "closed": "terms:periods",
    "lunch": "terms:periods",
    "period_penalties": "terms:periods",
    "days": "terms:grid",
    "slots": "terms:grid",
    "weights": "terms:weights",
    "teaching_weeks": "terms:weeks",
}
_FORM_FIELDS = {"room_conflicts": "conflicts", "order": "before", "weight": "strength_0"}


def edit_url(term: Term, kind: str, code: str = "", field: str = "") -> str:
    """Takes the parts of an `optimizer.errors.Entry`, and makes no query. An entry that is gone leads to its list."""
    anchor = f"#id_{_FORM_FIELDS.get(field, field)}" if field else ""
    if kind == "term":
        return reverse(_TERM_PAGES.get(field, "terms:settings"), args=[term.code]) + anchor
    return f"{reverse('terms:find', args=[term.code])}?{urlencode({'kind': kind, 'code': code})}{anchor}"
