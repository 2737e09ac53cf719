"""Finding work in the database. The built-in worker finds all its work there, and every worker its short runs."""

import logging
from collections.abc import Callable
from datetime import timedelta

from django.db import Error, connection
from django.db.models import Max, Q, QuerySet
from django.db.models.functions import Now

from planning.runs.models import Part, Run
from planning.runs.worker.executing import execute
from planning.runs.worker.heartbeat import Heartbeat

log = logging.getLogger(__name__)

POLL_SECONDS = 0.25
SHORT_SECONDS = 120
HEAD_START = timedelta(seconds=1)
"""How long a short run is left for an idle worker, which could give it all its cores."""

Choice = Callable[[str], QuerySet[Part]]
"""Given a worker's name, it returns the parts that the worker should take."""


def short_parts(worker: str) -> QuerySet[Part]:
    """Return the parts that a busy worker does alongside: repairs, and runs that are much shorter than its own.

    The long run goes on meanwhile, because an interruption would cost it the state of its search or its solver.
    """
    running = Part.objects.filter(state=Part.State.RUNNING, worker=worker)
    if not (budget := running.aggregate(longest=Max("budget"))["longest"]):
        return Part.objects.none()
    short = Q(budget__lte=min(SHORT_SECONDS, budget / 2), bounds__isnull=True)
    short &= ~Q(run__settings_data__engine="gurobi")  # it would take a second seat of the licence
    waiting = Part.objects.waiting_for(worker).filter(run__created_at__lt=Now() - HEAD_START)
    return waiting.filter(short | Q(run__kind=Run.Kind.REPAIR))


def work_off(heartbeat: Heartbeat | None = None, choose: Choice = Part.objects.waiting_for) -> None:
    """Do the waiting parts, oldest run first, until none is left or the worker leaves."""
    heartbeat = heartbeat or Heartbeat()
    while not heartbeat.leaving.is_set():
        if not (part_id := choose(heartbeat.name).order_by("run_id", "id").values_list("pk", flat=True).first()):
            return
        execute(part_id, heartbeat.name, heartbeat.leaving)


def keep_working(heartbeat: Heartbeat, choose: Choice = Part.objects.waiting_for) -> None:
    while not heartbeat.leaving.wait(POLL_SECONDS):
        try:
            work_off(heartbeat, choose)
        except Error as error:
            log.warning("The database cannot be reached: %s", error)
            connection.close()
            heartbeat.leaving.wait(2)
    connection.close()
