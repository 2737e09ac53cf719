"""“Prove further”: a new run that goes on from all that an ended one has found and proven."""

from django.utils.translation import gettext as _

from optimizer import Result, Session
from optimizer.result import Front
from planning.runs.models import Run
from planning.runs.results import fronts_of, summary_of
from planning.runs.starting import start_run
from timetable_site.accounts.models import User


def can_prove_further(run: Run) -> bool:
    """A run for one weighted timetable has no front. It is continued by polishing."""
    return run.kind == Run.Kind.OPTIMISE and not run.active and not run.settings.weighted and run.points.exists()


def prove_further(run: Run, user: User | None, seconds: float) -> Run:
    """Start a run with the same data and limits, which tightens the bounds and improves the timetables."""
    fronts = fronts_of(run, with_sessions=True)
    timetables = list(dict.fromkeys(point.timetable for front in fronts for point in front.points))
    starts = [timetable.sessions for timetable in timetables]
    if run.settings.keep_start:
        starts.insert(0, tuple(Session(*session) for session in run.snapshot.starts_data[0]))
    own = {
        "engine": "search",
        "prove": True,
        "time": seconds,
        "moves": None,
        "gap": 0,
        "bounds": tuple(front.bound for front in fronts),
        "seed": (run.settings.seed + 1) % 2**31,
    }
    proven = tuple(Front(perturbation_bound=front.bound, hypervolume=0, proofs=front.proofs) for front in fronts)
    minimum = summary_of(run).min_perturbations
    # A run without proofs may be from a release that judged the rules otherwise, so its minimum is looked for again.
    trusted = minimum and minimum.proven and any(front.proofs for front in fronts)
    return start_run(
        run.term,
        user,
        run.settings.model_copy(update=own),
        problem=run.problem,
        starts=starts,
        label=_("Run %(number)s, proven further") % {"number": run.number},
        origin=timetables[0],
        known=Result(min_perturbations=minimum if trusted else None, fronts=proven, timetables=()),
    )
