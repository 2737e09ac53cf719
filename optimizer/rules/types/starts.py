"""A placement that has sessions start in chosen periods."""

from collections.abc import Sequence
from typing import Annotated, Literal

from pydantic import Field

from optimizer.descriptions import About
from optimizer.fields import Periods
from optimizer.rules.placement import Placement
from optimizer.text import Text, say


class Starts(Placement):
    type: Literal["starts"]
    periods: Annotated[Periods, Field(min_length=1), About(say("Periods"))]

    title = say("Start in chosen periods")
    explanation = say("Counts each session that starts in another period.")

    def sentence(self) -> Text:
        return say("Starts only on %(periods)s", periods=", ".join(self.periods))

    def period_amount(self, periods: Sequence[str]) -> int:
        return int(periods[0] not in self.periods)
