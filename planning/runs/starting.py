"""Starting and cancelling a run. Pages, the API and other apps all come through here."""

import hashlib
import json
from collections.abc import Callable, Iterable, Sequence

from django.db import transaction
from django.db.models import Max, QuerySet

from optimizer import Problem, Result, Session, Settings, limits
from optimizer.formats import check_sessions, problem_data
from planning.runs.keeping_clear import kept_clear, others_use
from planning.runs.models import Part, Run, Snapshot, Timetable
from planning.runs.worker.dispatch import send_on_commit
from planning.runs.worker.run_state import locked, update_state
from planning.terms.data import problem_of
from planning.terms.models import Term
from planning.terms.pending import catch_up
from timetable_site.accounts.models import User

USUAL_BASELINES: list[Callable[[Term], str | None]] = []
"""Each gives the key of a timetable that the term came with, if it has one. Other apps add theirs on starting."""


def has_baseline(term: Term) -> bool:
    return any(find(term) for find in USUAL_BASELINES)


def start_run(
    term: Term,
    user: User | None = None,
    settings: Settings | None = None,
    *,
    kind: Run.Kind = Run.Kind.OPTIMISE,
    problem: Problem | None = None,
    starts: Iterable[Sequence[Session]] = (),
    label: str = "",
    origin: Timetable | None = None,
    keep_clear: bool = False,
    known: Result | None = None,
) -> Run:
    """Queue a run of `problem`, by default the term as it is now. The same request again returns the active run.

    `starts` are timetables to continue from. A polish or a repair takes exactly one, and a polish works under
    the first of `settings.bounds`. `origin` is the timetable from which the user set out.
    `keep_clear` blocks what other terms have published. A run from a draft may keep what the draft uses already.
    `known` is what another run of the same problem has proven.
    Raises InputError if a pin names something that the problem lacks.
    """
    settings = settings or Settings()
    starts = list(starts)
    starts_data = [[list(session) for session in sessions] for sessions in starts]
    if kind in (Run.Kind.POLISH, Run.Kind.REPAIR) and len(starts_data) != 1:
        raise ValueError(f"A {kind} needs one timetable to start from.")
    catch_up(term)
    revision = Term.objects.values_list("revision", flat=True).get(pk=term.pk)
    if origin and problem is origin.run.problem:
        revision = origin.run.term_revision
    problem = problem or problem_of(term)
    avoided = origin.run.kept_clear_of if origin and problem is origin.run.problem else []
    if keep_clear and (use := others_use(term, problem)).terms:
        own = [session for sessions in starts for session in sessions] if settings.keep_start else []
        problem, avoided = kept_clear(problem, use, own), use.terms
    check_sessions(problem, settings.pins, "pins")
    data, settings_data = problem_data(problem), settings.model_dump(mode="json")
    request = json.dumps([kind, label, origin and origin.pk, data, settings_data, starts_data], sort_keys=True)
    fingerprint = hashlib.sha256(request.encode()).hexdigest()
    with transaction.atomic():
        Term.objects.select_for_update(no_key=True).get(pk=term.pk)
        if same := term.runs.filter(fingerprint=fingerprint, state__in=Run.ACTIVE, cancel_requested=False).first():
            return same
        run = term.runs.create(
            number=term.runs.aggregate(last=Max("number", default=0))["last"] + 1,
            kind=kind,
            label=label[: limits.NAME_LENGTH],
            origin=origin,
            kept_clear_of=avoided,
            started_by=user,
            term_revision=revision,
            settings_data=settings_data,
            fingerprint=fingerprint,
        )
        Snapshot.objects.create(run=run, problem_data=data, starts_data=starts_data)
        if known:
            summary = known.model_dump(mode="json", exclude={"timetables"})
            Part.objects.create(run=run, budget=0, state=Part.State.DONE, summary=summary)
        send_on_commit([Part.objects.create(run=run, budget=settings.time)])
    return run


def cancel_run(run: Run) -> None:
    """Cancel a run. A waiting one ends at once. A running one ends within moments, and keeps what it has found."""
    with locked(run.pk) as current:
        if current and current.active:
            current.cancel_requested = True
            update_state(current)


def start_polish(timetable: Timetable, user: User | None = None, settings: Settings | None = None) -> Run:
    """Continue from a timetable with an exact engine, under its run's data and pins and its tightest limit."""
    run, point = timetable.run, timetable.points.first()
    own = {"bounds": (point.bound if point else timetable.perturbations,), "pins": run.settings.pins, "gap": 0}
    settings = (settings or Settings(engine="cpsat")).model_copy(update=own)
    return start_run(
        run.term,
        user,
        settings,
        kind=Run.Kind.POLISH,
        problem=run.problem,
        starts=[timetable.sessions],
        origin=timetable,
    )


def latest_timetables(term: Term) -> QuerySet[Timetable]:
    """Return the timetables of the latest optimisation that has any."""
    latest = term.runs.filter(kind=Run.Kind.OPTIMISE, points__isnull=False).values("pk")[:1]
    return Timetable.objects.filter(run__in=latest, superseded_at=None).order_by("id")
