"""What can be published: a run's timetable, a draft, or an earlier version."""

from dataclasses import dataclass

from django.shortcuts import get_object_or_404

from optimizer.timetable import Sessions
from planning.editing.models import Draft
from planning.publishing.models import Version
from planning.runs.models import Timetable
from planning.terms.models import Term


@dataclass(frozen=True)
class Source:
    origin: Timetable | Draft | Version
    sessions: Sessions
    revision: int
    """The revision of the term whose codes the sessions use."""
    edits: int = 0
    """A draft's version, which rises with each change. It is 0 for the other sources, which never change."""


def get_source(term: Term, kind: str, number: int) -> Source:
    if kind == "draft":
        draft = get_object_or_404(term.drafts, number=number)
        return Source(draft, draft.state.everything, draft.state.term_revision, draft.version)
    if kind == "version":
        version = get_object_or_404(term.versions, number=number)
        return Source(version, version.sessions, version.term_revision)
    timetable = get_object_or_404(Timetable, run__term=term, pk=number)
    return Source(timetable, timetable.sessions, timetable.run.term_revision)
