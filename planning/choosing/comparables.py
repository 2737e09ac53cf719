"""The timetables that the pages for comparison, fairness and cases can show.

This app supplies those of runs. The apps that build on it add drafts and published versions to `SOURCES`.
"""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property

from django.utils.translation import gettext as _

from optimizer import Problem, score
from optimizer.scoring import Score
from optimizer.timetable import Sessions
from planning.runs import wording
from planning.runs.models import Timetable
from planning.terms.models import Term

RUNS_OFFERED = 8


@dataclass(frozen=True)
class Comparable:
    key: str
    """The name of the timetable in addresses: its source's letter and a number, such as t12."""
    title: str
    note: str
    url: str
    problem: Problem
    sessions: Sessions
    waiting: Sessions = ()
    """These lack a period or a room, and are not scored."""

    @cached_property
    def score(self) -> Score:
        return score(self.problem, self.sessions)


@dataclass(frozen=True)
class ComparableSource:
    load: Callable[[Term, int], Comparable | None]
    list_all: Callable[[Term], Iterable[tuple[str, str, str]]]
    """Yields a group's title, a key and a label for each timetable that can be added to a comparison."""


def _load_timetable(term: Term, pk: int) -> Comparable | None:
    if not (found := Timetable.objects.select_related("run__term").filter(run__term=term, pk=pk).first()):
        return None
    return Comparable(f"t{pk}", str(found), str(found.run), found.get_absolute_url(), found.run.problem, found.sessions)


def _list_timetables(term: Term) -> Iterable[tuple[str, str, str]]:
    runs = {run.pk: run for run in term.runs.filter(updates__gt=0)[:RUNS_OFFERED]}
    current = Timetable.objects.filter(run__in=runs, superseded_at=None).defer("sessions_data", "criteria")
    for timetable in current.order_by("-run", "perturbations", "lecturers"):
        timetable.run = runs[timetable.run_id]
        label = _("%(name)s: costs lecturers %(lecturers)s points and students %(students)s, %(changes)s") % {
            "name": timetable,
            "lecturers": wording.cost(timetable.lecturers),
            "students": wording.cost(timetable.students),
            "changes": wording.changes(timetable.perturbations),
        }
        yield str(timetable.run), f"t{timetable.pk}", label


SOURCES = {"t": ComparableSource(_load_timetable, _list_timetables)}
"""The sources, by the letter that their keys begin with. Other apps add theirs when Django starts."""


def find_comparable(term: Term, key: str) -> Comparable | None:
    parts = re.fullmatch(r"([a-z])([0-9]{1,15})", key)
    return SOURCES[parts[1]].load(term, int(parts[2])) if parts and parts[1] in SOURCES else None


def all_comparables(term: Term) -> list[tuple[str, str, str]]:
    return [option for source in reversed(SOURCES.values()) for option in source.list_all(term)]
