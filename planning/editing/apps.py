from django.apps import AppConfig


class EditingConfig(AppConfig):
    name = "planning.editing"

    def ready(self) -> None:
        from planning.choosing.comparables import SOURCES
        from planning.editing.comparables import DRAFT_SOURCES

        SOURCES.update(DRAFT_SOURCES)
