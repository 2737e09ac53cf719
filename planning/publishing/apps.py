from django.apps import AppConfig


class PublishingConfig(AppConfig):
    name = "planning.publishing"

    def ready(self) -> None:
        from planning.choosing.comparables import SOURCES
        from planning.publishing.comparables import VERSIONS

        SOURCES["v"] = VERSIONS
