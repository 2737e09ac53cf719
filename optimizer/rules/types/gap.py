"""A relation that keeps sessions on the same day some periods apart."""

from typing import Annotated, Literal

from optimizer.descriptions import About
from optimizer.fields import Count
from optimizer.rules.relation import Meeting, PairRelation
from optimizer.text import Text, say


class Gap(PairRelation):
    type: Literal["gap"]
    min: Annotated[Count, About(say("Periods in between"), say("With 0, the sessions only must not overlap."))]

    title = say("Time between sessions")
    explanation = say("Counts each two sessions on the same day that are too close together.")

    def sentence(self) -> Text:
        if self.min == 0:
            return say("Never at the same time")
        if self.min == 1:
            return say("On the same day, at least one period apart")
        return say("On the same day, at least %(min)s periods apart", min=self.min)

    def pair_amount(self, first: Meeting, second: Meeting) -> int:
        return int(first.day == second.day and second.start - first.end < self.min)
