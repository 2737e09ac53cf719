from importlib import import_module

from django.apps import AppConfig
from django.db.backends.signals import connection_created

from timetable_site.transactions import limit_all_pauses


class SiteConfig(AppConfig):
    name = "timetable_site"

    def ready(self) -> None:
        # Shared tasks bind to the Celery application, so it must exist before any is queued.
        import_module("timetable_site.celery")
        connection_created.connect(limit_all_pauses)
