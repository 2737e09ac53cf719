"""A placement that keeps whole sessions within chosen periods."""

from collections.abc import Sequence
from typing import Annotated, Literal

from pydantic import Field

from optimizer.descriptions import About
from optimizer.fields import Periods
from optimizer.rules.placement import Placement
from optimizer.text import Text, say


class WithinPeriods(Placement):
    type: Literal["periods"]
    periods: Annotated[Periods, Field(min_length=1), About(say("Periods"))]

    title = say("Within chosen periods")
    explanation = say("Counts each other period that is taught.")

    def sentence(self) -> Text:
        return say("Taught only on %(periods)s", periods=", ".join(self.periods))

    def period_amount(self, periods: Sequence[str]) -> int:
        return sum(period not in self.periods for period in periods)
