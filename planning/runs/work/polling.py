"""The built-in worker, which needs no queue: it looks in the database."""

import logging

from django.db import connection

from planning.runs.models import Part
from planning.runs.work.executing import OUTAGE, execute
from planning.runs.work.upkeep import Presence

log = logging.getLogger(__name__)

POLL_SECONDS = 0.25


def work_off(presence: Presence | None = None) -> None:
    """Do the waiting parts, oldest run first, until none is left or the worker leaves."""
    presence = presence or Presence()
    waiting = Part.objects.filter(state=Part.State.QUEUED).order_by("run_id", "id").values_list("pk", flat=True)
    while not presence.leaving.is_set() and (part_id := waiting.first()):
        execute(part_id, presence.name, presence.leaving)


def keep_working(presence: Presence) -> None:
    while not presence.leaving.wait(POLL_SECONDS):
        try:
            work_off(presence)
        except OUTAGE as error:
            log.warning("The database cannot be reached: %s", error)
            connection.close()
            presence.leaving.wait(2)
