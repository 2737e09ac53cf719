"""A limit on how often somebody goes from one site to another within a day, over the whole week."""

from typing import Literal

from optimizer.rules.types.site_changes_per_day import SiteChanges
from optimizer.text import Text, say


class SiteChangesPerWeek(SiteChanges):
    type: Literal["site_changes_per_week"]

    title = say("Changes of site a week")
    explanation = say("Adds up how often the next class of a day is at another site.")
    summed = "week"

    def demand(self) -> Text:
        return self.with_range(say("Has %(range)s change of site a week"), say("Has %(range)s changes of site a week"))
