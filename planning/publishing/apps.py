from django.apps import AppConfig
from django.db.models.signals import post_delete


class PublishingConfig(AppConfig):
    name = "planning.publishing"

    def ready(self) -> None:
        from planning.choosing.comparables import SOURCES
        from planning.publishing import file_cache
        from planning.publishing.comparables import VERSIONS
        from planning.publishing.dated.consequences import refuse_collisions
        from planning.publishing.dated.weekly_use import weekly_use
        from planning.publishing.feed_addresses import follow_addresses
        from planning.runs.keeping_clear import FINDERS
        from planning.terms.revising import addresses_changed, calendar_changed

        SOURCES["v"] = VERSIONS
        FINDERS.append(weekly_use)
        addresses_changed.connect(follow_addresses)
        calendar_changed.connect(refuse_collisions)
        post_delete.connect(file_cache.clear_on_commit, sender=self.get_model("Publication"))
