"""A worker's hold on a part. Each write checks it, so a part that was deleted or taken over is left alone."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from uuid import uuid4

from django.db.models.functions import Now

from optimizer import Progress, Result
from optimizer.errors import Finding, PartialTimetable
from optimizer.settings import Bound
from planning.runs.models import Part, Partial, Run
from planning.runs.worker.dispatch import send_on_commit
from planning.runs.worker.run_state import fail, locked, update_state
from planning.runs.worker.store_results import store_fronts


class ClaimLost(Exception):
    pass


class Claim:
    def __init__(self, part: Part) -> None:
        self.part = part
        """The part as it was when it was claimed."""

    @classmethod
    def take(cls, part_id: int, worker: str) -> "Claim | None":
        waiting = Part.objects.filter(pk=part_id, state=Part.State.QUEUED)
        if not (part := Part.objects.waiting_for(worker).filter(pk=part_id).first()):
            return None
        with locked(part.run_id) as run:
            taken = waiting.update(state=Part.State.RUNNING, claim=uuid4(), worker=worker, heartbeat_at=Now())
            if not (run and taken):
                return None
            update_state(run)
            return cls(Part.objects.select_related("run__snapshot").get(pk=part_id))

    def beat(self, stage: str, progress: Progress | None) -> bool:
        """Report progress, and return whether to go on."""
        with self._held() as (run, part):
            part.stage = stage
            if progress:
                part.fraction = 1 - (1 - progress.fraction) * self.part.seconds_left / self.part.budget
                part.latest = list(progress.fronts.items())
            return not (run.cancel_requested or run.failure)

    def store(self, result: Result) -> None:
        with self._held() as (run, part):
            if not run.updates:
                Partial.objects.filter(run=run).delete()
            store_fronts(run, result)
            part.seconds = self.part.seconds + result.seconds
            part.summary = result.model_dump(mode="json", exclude={"timetables"})
            if earlier := self.part.summary:
                part.summary["moves"] += earlier["moves"]
                part.summary["solves"] = earlier["solves"] + part.summary["solves"]

    def store_partial(self, partial: PartialTimetable) -> None:
        """Keep it unless the run has whole timetables, or had placed more before it was interrupted."""
        with self._held() as (run, _):
            earlier = Partial.objects.filter(run=run).first()
            if not run.updates and not (earlier and len(earlier.sessions) > len(partial.sessions)):
                hardest = [finding.model_dump(mode="json") for finding in partial.hardest]
                Partial(run=run, sessions_data=partial.sessions, hardest_data=hardest).save()

    def finish(self, failure: Run.Failure | None = None, findings: Iterable[Finding] = ()) -> None:
        with self._held() as (run, part):
            part.state = Part.State.DONE
            if failure:
                fail(run, failure, findings)

    def hand_back(self) -> None:
        with self._held() as (_, part):
            part.state, part.claim = Part.State.QUEUED, None
            send_on_commit([part])

    def split(self, shares: Sequence[Sequence[Bound]]) -> None:
        """End this part, and divide the rest of its time among new ones, each with some of the limits."""
        with self._held() as (run, part):
            each = part.seconds_left / sum(map(len, shares))
            part.state, part.budget, part.fraction = Part.State.DONE, part.seconds, 1
            send_on_commit([run.parts.create(bounds=bounds, budget=each * len(bounds)) for bounds in shares])

    @contextmanager
    def _held(self) -> Iterator[tuple[Run, Part]]:
        with locked(self.part.run_id) as run:
            part = Part.objects.filter(pk=self.part.pk, claim=self.part.claim).exclude(state=Part.State.DONE).first()
            if not (run and part):
                raise ClaimLost
            # While the database is down a worker seems gone. It carries on if nobody has taken over since.
            if part.state == Part.State.QUEUED:
                part.state, part.losses = Part.State.RUNNING, self.part.losses
            part.heartbeat_at = Now()
            yield run, part
            part.save()
            update_state(run)
