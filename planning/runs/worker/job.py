"""One call of the optimizer. It has a thread of its own and never waits for the database."""

import time
from queue import SimpleQueue
from threading import Event

import optimizer
from optimizer import Progress, Result, Session
from optimizer.improving.nearby import improve_nearby
from optimizer.improving.one_week import improve_week
from optimizer.mip.polish import polish
from optimizer.mip.repair import repair
from optimizer.timetable import Sessions
from planning.runs.models import Part, Run
from planning.runs.results import summary_of

CHECKPOINT_SHARE = 0.05
"""The share of the time that may go on interim results. They are scored in Python, which holds up the search."""
CHECKPOINT_SECONDS = (1.0, 30.0)
"""The least pause between interim results, at the start and in a long run."""


class Job:
    def __init__(self, part: Part) -> None:
        run = part.run
        self.kind = run.kind
        self.problem = run.problem
        self.settings = run.settings.model_copy(
            update={"time": part.seconds_left, "bounds": tuple(part.bounds) if part.bounds else run.settings.bounds}
        )
        self.starts = [tuple(Session(*session) for session in start) for start in run.snapshot.starts_data]
        if run.settings.keep_start and (root := run.root) != run:
            self.starts.insert(0, tuple(Session(*session) for session in root.snapshot.starts_data[0]))
        self.starts += [timetable.sessions for timetable in run.timetables.filter(superseded_at=None)]
        self.earlier = summary_of(run)
        self.stop = Event()
        self.stage = "checking"
        self.progress: Progress | None = None
        self.best: Result | None = None
        self.inbox: SimpleQueue[list[Sessions]] = SimpleQueue()
        """The timetables that other workers have found, waiting to be passed to the optimizer."""
        self._checkpoint_due = 0.0

    def __call__(self) -> None:
        optimizer.prepare(on_compile=lambda: setattr(self, "stage", "compiling"))
        self.stage = "checking"
        self.best = self._solve()

    def _solve(self) -> Result:
        problem, settings, report, stop = self.problem, self.settings, self._on_progress, self.stop
        if self.kind == Run.Kind.REPAIR:
            return repair(problem, self.starts[0], settings, report, stop)
        if self.kind == Run.Kind.POLISH:
            # After an interruption, the last start is what had been reached.
            return polish(
                problem, self.starts[-1], settings.bounds[0] if settings.bounds else None, settings, report, stop
            )
        if self.kind == Run.Kind.ONE_WEEK:
            return improve_week(problem, self.starts[0], settings, report, stop)
        if settings.most_moves is not None:
            return improve_nearby(problem, self.starts, settings, report, stop)
        settings = settings.model_copy(update={"partial": self.kind == Run.Kind.OPTIMISE})
        return optimizer.solve(
            problem,
            settings,
            starts=self.starts,
            minimum=self.earlier.min_perturbations,
            proven=self.earlier.fronts,
            on_progress=report,
            stop=stop,
        )

    def _on_progress(self, progress: Progress) -> None:
        self.progress, self.stage = progress, progress.stage
        while not self.inbox.empty():
            progress.offer(self.inbox.get())
        now, used = time.monotonic(), time.thread_time()
        if now >= self._checkpoint_due and (result := progress.result()):
            self.best = result
            shortest, longest = CHECKPOINT_SECONDS
            pause = min(longest, max(shortest, progress.seconds * CHECKPOINT_SHARE))
            self._checkpoint_due = now + max(pause, (time.thread_time() - used) / CHECKPOINT_SHARE)
