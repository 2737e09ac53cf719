"""The threads that every worker runs beside its main work, whether it is a Celery worker or the built-in one."""

import os
from collections.abc import Callable
from threading import Thread

from django.conf import settings
from django.db import connection

from optimizer.mip.solvers.availability import available_engines
from planning.runs.worker.heartbeat import Heartbeat
from planning.runs.worker.polling import keep_working, short_parts
from planning.runs.worker.watchdog import stay_watched

ENGINE_CHECK_SECONDS = 300


class Duties:
    def __init__(self, heartbeat: Heartbeat) -> None:
        self.heartbeat = heartbeat
        self._awaited: list[Thread] = []

    def start(self) -> None:
        heartbeat = self.heartbeat
        heartbeat.start()
        _start("engines", self._keep_checking_engines)
        self._awaited.append(_start("short runs", lambda: keep_working(heartbeat, short_parts)))
        if connection.vendor == "sqlite" and os.name == "posix":
            # Being killed costs a worker more than losing a connection, so it is given longer.
            database, seconds = str(connection.settings_dict["NAME"]), 3 * settings.BRIEF_TRANSACTION_PAUSE_SECONDS
            self._awaited.append(_start("watchdog", lambda: stay_watched(database, seconds, heartbeat.leaving)))

    def stop(self) -> None:
        """Wait until a short run that is under way has been handed back."""
        self.heartbeat.stop()
        for thread in self._awaited:
            thread.join()

    def _keep_checking_engines(self) -> None:
        """Check in a thread of its own, because a licence server may take a minute to answer."""
        while True:
            self.heartbeat.engines = available_engines()
            if self.heartbeat.leaving.wait(ENGINE_CHECK_SECONDS):
                return


def _start(name: str, work: Callable[[], None]) -> Thread:
    thread = Thread(target=work, name=name, daemon=True)
    thread.start()
    return thread
