from django.apps import AppConfig


class PublishingConfig(AppConfig):
    name = "planning.publishing"

    def ready(self) -> None:
        from planning.choosing.subjects import SOURCES
        from planning.publishing.subjects import VERSIONS

        SOURCES["v"] = VERSIONS
