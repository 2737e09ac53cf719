"""The Celery task that carries out a part of a run, and the signals that start and stop the worker's other duties."""

from typing import Any

from celery import shared_task
from celery.signals import worker_ready, worker_shutdown, worker_shutting_down

from planning.runs.worker.dispatch import TASK
from planning.runs.worker.duties import Duties
from planning.runs.worker.executing import execute
from planning.runs.worker.heartbeat import Heartbeat

heartbeat = Heartbeat()
duties = Duties(heartbeat)


# The task is acknowledged late, so that a busy worker reserves nothing that an idle one could do. A repeat is harmless.
@shared_task(name=TASK, acks_late=True)
def execute_part(part_id: int) -> None:
    execute(part_id, heartbeat.name, heartbeat.leaving)


@worker_ready.connect
def start_duties(**_: Any) -> None:
    duties.start()


@worker_shutting_down.connect
def start_leaving(**_: Any) -> None:
    heartbeat.leaving.set()


@worker_shutdown.connect
def stop_duties(**_: Any) -> None:
    duties.stop()
