"""Sharing one run among several workers, by its limits on changes."""

from optimizer.settings import Bound
from planning.runs.models import Part, Run, Worker
from planning.runs.worker.job import Job

WORTHWHILE_SECONDS = 5
"""The shortest share of a run that is given to a worker. A shorter one would be spent on starting up."""


class RunSplitter:
    """Decides whether to split a part among idle workers, and passes their timetables between the shares."""

    def __init__(self, part: Part, job: Job) -> None:
        self.part = part
        self.job = job
        self.shares: list[list[Bound]] = []
        """The limits for each worker, once it is decided to divide the part."""
        self._newest_seen = 0

    def plan_shares(self) -> bool:
        """Divide a whole run as soon as its limits are known and other workers have nothing to do."""
        job, run = self.job, self.part.run
        # A run with a budget of moves is not split, because it promises the same result every time. Nor is one with
        # caps on the costs, because a share might find nothing below them and fail.
        plain = run.kind == Run.Kind.OPTIMISE and not run.settings.moves and run.settings.caps == (None, None)
        divisible = plain and not self.part.bounds
        if divisible and job.best and job.progress and not job.stop.is_set():
            bounds = [front.perturbation_bound for front in job.best.fronts]
            count = min(len(bounds), int((job.settings.time - job.progress.seconds) / WORTHWHILE_SECONDS))
            if count > 1 and (count := min(count, 1 + self._free_workers())) > 1:
                # Neighbouring limits stay together, because they learn most from each other.
                self.shares = [bounds[len(bounds) * i // count : len(bounds) * (i + 1) // count] for i in range(count)]
        return bool(self.shares)

    def exchange(self) -> None:
        """Pass the timetables that the other parts have stored since last time to the optimizer."""
        if self.part.bounds:
            others = self.part.run.points.filter(timetable__gt=self._newest_seen).select_related("timetable")
            new = {point.timetable for point in others if point.bound not in self.part.bounds}
            self._newest_seen = max([self._newest_seen, *(timetable.pk for timetable in new)])
            self.job.inbox.put([timetable.sessions for timetable in new])

    def _free_workers(self) -> int:
        idle = Worker.objects.idle().exclude(name=self.part.worker).count()
        return idle and idle - Part.objects.filter(state=Part.State.QUEUED).count()
