"""Who changed what."""

from typing import Any

from django.core.paginator import Paginator
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from planning.terms.labels import KIND_LABELS
from planning.terms.views.base import TermPage, number_in
from planning.terms.views.entries import PAGE_SIZE
from timetable_site.searching import searching


class History(TermPage):
    title = _("History")
    lead = _("Every change to this term’s data, newest first.")
    template_name = "terms/history.html"

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        query = self.request.GET
        kind, entry = query.get("kind", ""), number_in(query, "entry")
        changes = self.term.changes.select_related("user").filter(
            Q(kind=kind) if kind else Q(),
            Q(entry_id=entry) if entry else Q(),
            *searching(query.get("q", ""), ("code", "source", "user__name", "user__email")),
        )
        page = Paginator(changes, PAGE_SIZE).get_page(query.get("page"))
        return super().get_context_data(page_obj=page, kinds=KIND_LABELS.items(), **context)
