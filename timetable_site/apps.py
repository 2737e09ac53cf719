from importlib import import_module

from django.apps import AppConfig


class SiteConfig(AppConfig):
    name = "timetable_site"

    def ready(self) -> None:
        # Shared tasks bind to the Celery application, so it must exist before any is queued.
        import_module("timetable_site.celery")
