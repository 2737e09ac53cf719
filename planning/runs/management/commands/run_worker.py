import signal
from importlib import import_module
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand

import optimizer
from planning.runs.tasks import duties, heartbeat
from planning.runs.worker.polling import keep_working
from timetable_site.celery import app
from timetable_site.mail.sending import start_sending


class Command(BaseCommand):
    help = "Carry out runs and send mail until stopped. With REDIS_URL, this is a Celery worker."
    requires_system_checks = []

    def handle(self, *args: Any, **options: Any) -> None:
        # The optimizer is loaded now, so that the first run shows timetables as quickly as any later one.
        optimizer.prepare(on_compile=lambda: self.stdout.write("Compiling the search, which is needed only once..."))
        import_module("optimizer.stages")
        if settings.REDIS_URL:
            # A thread, unlike a forked child, hears that the worker is leaving and can hand its part back.
            flags = ["--pool=threads", "--without-gossip", "--without-mingle", "--without-heartbeat"]
            app.worker_main(["--quiet", "worker", f"--hostname={heartbeat.name}", *flags])
            return
        for stop in (signal.SIGTERM, signal.SIGINT):
            signal.signal(stop, lambda *_: heartbeat.leaving.set())
        start_sending()
        duties.start()
        keep_working(heartbeat)
        duties.stop()
