"""Telling Celery that parts are waiting. The built-in worker needs no message, because it polls the database."""

import logging
from collections.abc import Sequence

from celery import group
from django.conf import settings
from django.db import transaction
from django.db.models.functions import Now
from kombu.exceptions import OperationalError
from redis import RedisError

from planning.runs.models import Part
from timetable_site.celery import app

log = logging.getLogger(__name__)

TASK = "runs.execute"


def send_on_commit(parts: Sequence[Part]) -> None:
    transaction.on_commit(lambda: send([part.pk for part in parts]))


def send(part_ids: Sequence[int]) -> None:
    """Queue a task for each part.

    If the queue is down, the parts stay unsent, and a worker sends them when it is back.
    """
    if not (settings.REDIS_URL and part_ids):
        return
    parts = Part.objects.filter(pk__in=part_ids)
    try:
        with app.connection_for_write() as connection:
            connection.ensure_connection(max_retries=0)
            tasks = group(app.signature(TASK, [pk]) for pk in part_ids)
            tasks.apply_async(producer=app.amqp.Producer(connection), retry=False, ignore_result=True)
    except (OperationalError, RedisError, OSError) as error:
        log.warning("The queue cannot be reached: %s", error)
        parts.update(sent_at=None)
    else:
        parts.update(sent_at=Now())
