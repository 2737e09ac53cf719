from django.apps import AppConfig


class EditingConfig(AppConfig):
    name = "planning.editing"

    def ready(self) -> None:
        from planning.choosing.comparables import SOURCES
        from planning.editing.comparables import DRAFT_SOURCES, draft_brought_along
        from planning.runs.starting import USUAL_BASELINES

        SOURCES.update(DRAFT_SOURCES)
        USUAL_BASELINES.append(draft_brought_along)
