from django.apps import AppConfig


class EditingConfig(AppConfig):
    name = "planning.editing"

    def ready(self) -> None:
        from planning.choosing.subjects import SOURCES
        from planning.editing.subjects import DRAFT_SOURCES

        SOURCES.update(DRAFT_SOURCES)
