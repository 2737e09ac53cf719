"""The runs that give each criterion's typical size."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from statistics import fmean

from django.db import transaction

from optimizer import Problem, Settings
from planning.runs.models import Run
from planning.runs.starting import start_run
from planning.terms.data import problem_of
from planning.terms.models import Term
from preferences.models import Calibration, Response, Survey
from preferences.surveys.topics import SURVEYED
from preferences.surveys.weighting import period_penalties
from timetable_site.accounts.models import User


def surveyed_penalties(term: Term) -> dict[str, float] | None:
    """Return the period penalties that the students' survey gives, or None until a student has answered."""
    responses = list(Response.objects.filter(survey__term=term, survey__audience=Survey.Audience.STUDENTS))
    return period_penalties(responses) if responses else None


def calibrate(term: Term, chosen: Iterable[Term], user: User | None, settings: Settings) -> list[Run]:
    """Start a run on each chosen term, in place of the last calibration."""
    penalties = surveyed_penalties(term)
    settings = settings.model_copy(update={"bounds": (None,), "weighted": (1, 1)})
    runs = []
    for other in chosen:
        problem = problem_of(other)
        problem = problem.changed(
            weights=problem.weights | dict.fromkeys(SURVEYED, 1), period_penalties=_on_grid(penalties, problem)
        )
        runs.append(start_run(other, user, settings, kind=Run.Kind.CALIBRATION, problem=problem))
    with transaction.atomic():
        term.calibrations.all().delete()
        Calibration.objects.bulk_create(Calibration(term=term, run=run) for run in runs)
    return runs


def _on_grid(penalties: Mapping[str, float] | None, problem: Problem) -> dict[str, float]:
    if penalties is None:
        return problem.period_penalties
    return {period: penalty for period, penalty in penalties.items() if period in problem.grid.number}


@dataclass(frozen=True)
class Sizes:
    runs: list[Run]
    typical: dict[str, float]
    """Each criterion's mean count over the runs. It is empty until all of them have finished with a timetable."""
    outdated: bool
    """Whether more students have answered since, so that the runs had other period penalties."""

    @property
    def active(self) -> bool:
        return any(run.active for run in self.runs)


def sizes_of(term: Term) -> Sizes:
    runs = list(Run.objects.filter(pk__in=term.calibrations.values("run")).select_related("term").order_by("pk"))
    best = [run.points.first() if run.state == Run.State.FINISHED else None for run in runs]
    counts = [point.timetable.criteria for point in best if point]
    complete = counts and len(counts) == len(runs)
    typical = {name: fmean(count[name] for count in counts) for name in SURVEYED} if complete else {}
    penalties = surveyed_penalties(term)
    return Sizes(runs, typical, any(run.problem.period_penalties != _on_grid(penalties, run.problem) for run in runs))
