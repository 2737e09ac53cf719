"""The timetables to choose from: a run's own, and those that “More options here” has added."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from optimizer.fronts import TOLERANCE, non_dominated
from optimizer.proofs import front_gap, strongest
from optimizer.result import Proof, role_at
from optimizer.settings import Bound
from planning.runs.models import Point, Run, Timetable
from planning.runs.results import Front, costs_of, fronts_of
from planning.runs.starting import start_run
from timetable_site.accounts.models import User

SECONDS = 20
"""The longest search for more options.

It starts from both neighbours and only fills the gap between them, so it needs less time than the run did.
"""
POINTS = 5


def root_of(run: Run) -> Run:
    """Return the run to which this one adds options, or the run itself if it is not such a search."""
    return run.root


def additions_to(root: Run) -> list[Run]:
    found, latest = [], [root]
    searches = root.term.runs.filter(kind=Run.Kind.MORE_OPTIONS)
    while latest := list(searches.filter(origin__run__in=latest)):
        found += latest
    return sorted(found, key=lambda run: run.pk)


def pooled_fronts(root: Run, additions: Sequence[Run]) -> list[Front]:
    added: dict[Bound, list[Point]] = defaultdict(list)
    proven: dict[Bound, list[Proof]] = defaultdict(list)
    for run in additions:
        for front in fronts_of(run):
            added[front.bound] += front.points
            proven[front.bound] += front.proofs
    fronts = []
    for front in fronts_of(root):
        points = non_dominated(front.points + added[front.bound], costs_of)
        proofs = strongest([*front.proofs, *proven[front.bound]])
        if added[front.bound]:
            for position, point in enumerate(points):
                point.role = Point.Role(role_at(position, len(points)))
                point.front_gap = front_gap(costs_of(point), proofs)
        fronts.append(replace(front, points=points, proofs=proofs))
    return fronts


def search_between(first: Timetable, second: Timetable, bound: Bound, user: User | None) -> Run:
    """Look for timetables that cost neither group more than the worse of the two does."""
    run = root_of(first.run)
    own = {
        "caps": (max(first.lecturers, second.lecturers) + TOLERANCE, max(first.students, second.students) + TOLERANCE),
        "bounds": (bound,),
        "points": POINTS,
        "weighted": None,
        "time": min(run.settings.time, SECONDS) if run.settings.engine == "search" else run.settings.time,
        "seed": (run.settings.seed + sum(not added.active for added in additions_to(run)) + 1) % 2**31,
    }
    return start_run(
        run.term,
        user,
        run.settings.model_copy(update=own),
        kind=Run.Kind.MORE_OPTIONS,
        problem=first.run.problem,
        starts=[first.sessions, second.sessions],
        origin=first,
    )
