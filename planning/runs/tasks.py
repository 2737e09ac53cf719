"""The Celery worker."""

from typing import Any

from celery import shared_task
from celery.signals import worker_ready, worker_shutdown, worker_shutting_down

from planning.runs.work.dispatch import TASK
from planning.runs.work.executing import execute
from planning.runs.work.upkeep import Presence

presence = Presence()


# Acknowledged late, so that a busy worker reserves nothing that an idle one could do. A repeat is harmless.
@shared_task(name=TASK, acks_late=True)
def execute_part(part_id: int) -> None:
    execute(part_id, presence.name, presence.leaving)


@worker_ready.connect
def arrive(**_: Any) -> None:
    presence.arrive()


@worker_shutting_down.connect
@worker_shutdown.connect
def leave(**_: Any) -> None:
    presence.leave()
