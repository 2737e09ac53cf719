"""The records about the times of a week: slots and period groups."""

from collections.abc import Iterator
from typing import Annotated

from optimizer.descriptions import About
from optimizer.fields import Code, Count, Flaw, Part, Periods, TimeOfDay
from optimizer.text import say


class Slot(Part):
    start: TimeOfDay
    end: TimeOfDay

    def flaws(self) -> Iterator[Flaw]:
        if self.end <= self.start:
            yield ("end",), say("The slot from %(start)s must end after it starts.", start=self.start)


class PeriodGroup(Part):
    name: Annotated[Code, About(say("Name"), say("Such as “Evenings”."), headers="Name|Name|Code|Group|Gruppe")]
    periods: Annotated[Periods, About(say("Periods"), headers="Periods|Zeiten")]
    max: Annotated[
        Count,
        About(
            say("Most periods per lecturer"),
            say("No lecturer teaches in more of these periods in a week."),
            headers="Most periods per lecturer|Höchstens pro Lehrperson|Maximum",
        ),
    ]
