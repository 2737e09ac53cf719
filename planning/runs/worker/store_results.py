"""Writing results into a locked run."""

import hashlib
import json
from collections.abc import Iterable

from django.db.models import Q
from django.db.models.functions import Now

from optimizer import Result, Session
from optimizer.fronts import non_dominated, thin
from optimizer.proofs import front_gap, proofs_for
from optimizer.result import role_at
from optimizer.settings import Bound
from planning.runs.models import Point, Run, Timetable
from planning.runs.naming import number_timetables
from planning.runs.results import summary_of


def digest_of(sessions: Iterable[Session]) -> str:
    return hashlib.sha256(json.dumps(sorted(sessions)).encode()).hexdigest()


def store_fronts(run: Run, result: Result) -> None:
    """Put the result's fronts in place of those that the run has for the same limits."""
    digests = [digest_of(found.sessions) for found in result.timetables]
    ids = dict(run.timetables.filter(digest__in=digests).values_list("digest", "pk"))
    new = [
        Timetable(
            run=run,
            digest=digest,
            lecturers=found.lecturers,
            students=found.students,
            perturbations=found.perturbations,
            criteria=found.criteria,
            sessions_data=found.sessions,
        )
        for digest, found in dict(zip(digests, result.timetables, strict=True)).items()
        if digest not in ids
    ]
    ids |= {timetable.digest: timetable.pk for timetable in Timetable.objects.bulk_create(new, batch_size=50)}
    points = [
        Point(
            run=run,
            timetable_id=ids[digest],
            bound=found.perturbation_bound,
            role=found.role,
            gap=found.gap,
            front_gap=found.front_gap,
        )
        for digest, found in zip(digests, result.timetables, strict=True)
    ]
    _replace(run, {point.bound for point in points}, points)


def merge_fronts(run: Run) -> None:
    """Rebuild the fronts of a run that was split among workers.

    A timetable that one of them has found may also belong on the front of another limit that it keeps.
    """
    own = {(point.bound, point.timetable_id): point.gap for point in run.points.all()}
    pool = list(run.timetables.filter(superseded_at=None).defer("sessions_data").order_by("perturbations", "id"))
    bounds = {bound for bound, _ in own}
    points, reported = [], summary_of(run).fronts
    for bound in bounds:
        proofs = proofs_for(bound, reported)
        within = [t for t in pool if bound is None or t.perturbations <= bound]
        # Of two equal timetables the first is kept, so those whose gap is known under this limit go first.
        within.sort(key=lambda t: (bound, t.pk) not in own)
        whole = non_dominated(within, lambda t: (t.lecturers, t.students))
        for position in thin([(t.lecturers, t.students) for t in whole], run.settings.points):
            timetable, role = whole[position], role_at(position, len(whole))
            gap, both = own.get((bound, timetable.pk)), front_gap((timetable.lecturers, timetable.students), proofs)
            points.append(Point(run=run, timetable=timetable, bound=bound, role=role, gap=gap, front_gap=both))
    _replace(run, bounds, points)


def _replace(run: Run, bounds: set[Bound], points: list[Point]) -> None:
    """Replace the run's points for these limits.

    Timetables that lose their last point are kept for a while, because somebody may be reading one.
    """
    unlimited = Q(bound=None) if None in bounds else Q()
    run.points.filter(Q(bound__in=bounds - {None}) | unlimited).delete()
    Point.objects.bulk_create(points)
    shown = Q(pk__in=run.points.values("timetable"))
    run.timetables.filter(~shown, superseded_at=None).update(superseded_at=Now())
    run.timetables.filter(shown).exclude(superseded_at=None).update(superseded_at=None)
    number_timetables(run)
    run.updates += 1
