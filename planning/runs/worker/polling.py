"""The built-in worker, which needs no queue: it looks in the database."""

import logging

from django.db import connection

from planning.runs.models import Part
from planning.runs.worker.executing import OUTAGE, execute
from planning.runs.worker.heartbeat import Heartbeat

log = logging.getLogger(__name__)

POLL_SECONDS = 0.25


def work_off(heartbeat: Heartbeat | None = None) -> None:
    """Do the waiting parts, oldest run first, until none is left or the worker leaves."""
    heartbeat = heartbeat or Heartbeat()
    waiting = Part.objects.filter(state=Part.State.QUEUED).order_by("run_id", "id").values_list("pk", flat=True)
    while not heartbeat.leaving.is_set() and (part_id := waiting.first()):
        execute(part_id, heartbeat.name, heartbeat.leaving)


def keep_working(heartbeat: Heartbeat) -> None:
    while not heartbeat.leaving.wait(POLL_SECONDS):
        try:
            work_off(heartbeat)
        except OUTAGE as error:
            log.warning("The database cannot be reached: %s", error)
            connection.close()
            heartbeat.leaving.wait(2)
