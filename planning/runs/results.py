"""Reading what a run has found so far."""

from dataclasses import dataclass
from itertools import groupby

from optimizer import result as records
from optimizer.fronts import hypervolume, nadir_of
from optimizer.proofs import proofs_for
from optimizer.settings import Bound
from planning.runs.models import Part, Point, Run


@dataclass(frozen=True)
class Front:
    bound: Bound
    points: list[Point]
    """The points by rising cost to lecturers. Their timetables are loaded, apart from the sessions."""
    hypervolume: float
    lecturers_lower_bound: float | None
    students_lower_bound: float | None
    proofs: tuple[records.Proof, ...] = ()


def costs_of(point: Point) -> tuple[float, float]:
    return point.timetable.lecturers, point.timetable.students


def summary_of(run: Run) -> records.Result:
    """Combine what the run's parts have reported, apart from timetables.

    In the fronts of this result, only the lower bounds and proofs are up to date.
    """
    stored = run.parts.values_list("summary", "seconds")
    parts = [records.Result(**summary | {"seconds": spent}, timetables=()) for summary, spent in stored if summary]
    minima = [part.min_perturbations for part in parts if part.min_perturbations]
    warnings = {str(warning): warning for part in parts for warning in part.warnings}
    return records.Result(
        min_perturbations=min(minima, key=lambda minimum: (minimum.value, not minimum.proven), default=None),
        engine=run.settings.engine,
        seed=run.settings.seed,
        seconds=sum(part.seconds for part in parts),
        moves=sum(part.moves for part in parts),
        stopped=run.state != Run.State.FINISHED,
        warnings=tuple(warnings.values()),
        fronts=tuple(front for part in parts for front in part.fronts),
        solves=tuple(solve for part in parts for solve in part.solves),
        timetables=(),
    )


def fronts_of(run: Run, *, with_sessions: bool = False) -> list[Front]:
    """Return the run's fronts, from the tightest limit on changes to the loosest."""
    rows = run.points.select_related("timetable")
    points = list(rows if with_sessions else rows.defer("timetable__sessions_data"))
    if not points:
        return []
    nadir, reported, fronts = nadir_of(map(costs_of, points)), summary_of(run).fronts, []
    for point in points:
        point.timetable.run = run
    for bound, group in groupby(points, lambda point: point.bound):
        own, reports = list(group), [front for front in reported if front.perturbation_bound == bound]
        lecturers = [front.lecturers_lower_bound for front in reports if front.lecturers_lower_bound is not None]
        students = [front.students_lower_bound for front in reports if front.students_lower_bound is not None]
        area = hypervolume(map(costs_of, own), nadir)
        floors = max(lecturers, default=None), max(students, default=None)
        fronts.append(Front(bound, own, area, *floors, proofs_for(bound, reported)))
    return fronts


def latest_costs(run: Run) -> dict[Bound, list[list[float]]]:
    """Return the costs on the fronts that workers have at this moment.

    These are ahead of the stored timetables, which are checked and saved only now and then.
    """
    parts = run.parts.filter(state=Part.State.RUNNING).values_list("latest", flat=True)
    return {bound: costs for latest in parts for bound, costs in latest}


def result_of(run: Run) -> records.Result | None:
    """Return the run's result file, or None if the run has no timetable."""
    if not (fronts := fronts_of(run, with_sessions=True)):
        return None
    points = [point for front in fronts for point in front.points]
    found = {
        "nadir": nadir_of(map(costs_of, points)),
        "fronts": tuple(
            records.Front(
                perturbation_bound=front.bound,
                hypervolume=front.hypervolume,
                lecturers_lower_bound=front.lecturers_lower_bound,
                students_lower_bound=front.students_lower_bound,
                proofs=front.proofs,
            )
            for front in fronts
        ),
        "timetables": tuple(map(record_of, points)),
    }
    return summary_of(run).model_copy(update=found)


def record_of(point: Point) -> records.Timetable:
    """Return the point's timetable as it stands in a result file."""
    timetable = point.timetable
    values = {
        key: getattr(timetable, key) for key in ("lecturers", "students", "perturbations", "criteria", "sessions")
    }
    values |= {"role": point.role, "gap": point.gap, "front_gap": point.front_gap}
    return records.Timetable(perturbation_bound=point.bound, **values)
