"""A run's state follows from its parts. Every change to either happens under the lock on the run."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from django.utils import timezone

from optimizer.errors import Finding
from planning.runs.models import Part, Run
from planning.runs.worker.store_results import merge_fronts
from timetable_site.transactions import brief_transaction


@contextmanager
def locked(run_id: int, *, wait: bool = True) -> Iterator[Run | None]:
    """Lock the run for the block, and yield it as it is now.

    Yields None if it has been deleted or, without `wait`, if somebody else has locked it.
    """
    with brief_transaction():
        yield Run.objects.select_for_update(skip_locked=not wait).filter(pk=run_id).first()


def fail(run: Run, failure: Run.Failure, findings: Iterable[Finding] = ()) -> None:
    """Note the first failure. `update_state` ends the run once all its parts have stopped."""
    if not run.failure:
        run.failure = failure
        run.findings_data = [finding.model_dump(mode="json") for finding in findings]


def update_state(run: Run) -> None:
    """Save a locked run, in the state that its parts imply."""
    if run.cancel_requested or run.failure:
        run.parts.filter(state=Part.State.QUEUED).update(state=Part.State.DONE)
    states = list(run.parts.values_list("state", flat=True))
    if Part.State.RUNNING in states:
        run.state = Run.State.RUNNING
        run.started_at = run.started_at or timezone.now()
    elif Part.State.QUEUED in states:
        run.state = Run.State.QUEUED
    else:
        if len(states) > 1:
            merge_fronts(run)
        run.state = (
            Run.State.FAILED if run.failure else Run.State.CANCELLED if run.cancel_requested else Run.State.FINISHED
        )
        run.ended_at = timezone.now()
    run.save()
