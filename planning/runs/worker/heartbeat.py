"""What every worker does beside its runs: report that it is alive, and requeue what lost workers have dropped."""

import logging
import os
import socket
import threading
from contextlib import suppress
from datetime import timedelta

from django.db import Error, connection
from django.db.models import Q
from django.db.models.functions import Now

from optimizer.settings import Engine
from planning.runs.models import SILENCE, Part, Run, Timetable, Worker
from planning.runs.worker.dispatch import send
from planning.runs.worker.run_state import fail, locked, update_state
from timetable_site.transactions import brief_transaction

log = logging.getLogger(__name__)

ROUND_SECONDS = 3
MOST_LOSSES = 3
RESEND_AFTER = timedelta(seconds=10)
SUPERSEDED_KEPT = timedelta(minutes=10)


def live_workers() -> int:
    return Worker.objects.alive().count()


def recover() -> None:
    """Put back the parts whose worker has fallen silent. A part that keeps losing its worker may be what kills it."""
    silent = Part.objects.filter(state=Part.State.RUNNING, heartbeat_at__lt=Now() - SILENCE)
    for part_id, run_id in list(silent.values_list("pk", "run")):
        with locked(run_id, wait=False) as run:  # pages call this too, and must not wait for a frozen worker
            if run and (part := silent.filter(pk=part_id).first()):
                part.state, part.losses = Part.State.QUEUED, part.losses + 1
                part.save()
                if part.losses >= MOST_LOSSES:
                    fail(run, Run.Failure.WORKER_LOST)
                update_state(run)


def resend(worker: str) -> None:
    """Send again the queue messages that were never sent or seem lost.

    A message counts as lost if its part still waits although this worker is idle.
    """
    overdue = Q(sent_at=None)
    if Worker.objects.idle().filter(name=worker).exists():
        overdue |= Q(sent_at__lt=Now() - RESEND_AFTER)
    send(list(Part.objects.filter(overdue, state=Part.State.QUEUED).values_list("pk", flat=True)))


@brief_transaction()
def delete_expired() -> None:
    Timetable.objects.filter(superseded_at__lt=Now() - SUPERSEDED_KEPT, name="").delete()
    Worker.objects.filter(seen_at__lt=Now() - SILENCE).delete()


class Heartbeat:
    """Does one worker's regular duties in a thread of its own, so that they go on during a run."""

    def __init__(self) -> None:
        self.name = f"{socket.gethostname()}:{os.getpid()}"
        self.leaving = threading.Event()
        self.engines: tuple[Engine, ...] = ()
        """The engines that start on this worker. It is empty until they have been checked."""
        self._thread = threading.Thread(target=self._run, name="heartbeat", daemon=True)

    def start(self) -> None:
        self._thread.start()

    def stop(self) -> None:
        self.leaving.set()
        if self._thread.is_alive():
            self._thread.join(ROUND_SECONDS)

    def _report(self) -> None:
        with brief_transaction():
            Worker.objects.update_or_create(name=self.name, defaults={"seen_at": Now(), "engines": self.engines})

    def _run(self) -> None:
        while not self.leaving.is_set():
            try:
                self._report()
                recover()
                resend(self.name)
                delete_expired()
                self.leaving.wait(ROUND_SECONDS)
            except Exception as error:  # most likely a database restart, which this thread has to outlive
                log.warning("The worker's heartbeat has failed: %s", error, exc_info=not isinstance(error, Error))
                connection.close()
                self.leaving.wait(1)
        with suppress(Error), brief_transaction():
            Worker.objects.filter(name=self.name).delete()
        connection.close()
