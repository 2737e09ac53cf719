"""The record of a room."""

from collections.abc import Hashable
from typing import Annotated

from optimizer.descriptions import About, Refers, Restricts, described, values_of
from optimizer.fields import Amount, Code, Codes, Count, Named, Periods
from optimizer.text import say


class Room(Named):
    seats: Annotated[Count, About(say("Seats"), headers="Seats|Plätze|Capacity|Sitzplätze|Kapazität")]
    features: Annotated[
        Codes,
        About(
            say("Features"), say("What courses may need, such as “computers”."), headers="Features|Ausstattung|Merkmale"
        ),
        Refers("word"),
    ] = ()
    unavailable: Annotated[
        Periods,
        About(
            say("Booked periods"),
            say("The room is used for something else in these periods, every week."),
            headers="Booked periods|Belegt|Bookings|Nicht verfügbar",
        ),
        Restricts(say("Room “%(owner)s” is unavailable on %(values)s.")),
    ] = ()
    penalty: Annotated[
        Amount,
        About(
            say("Study-room penalty"),
            say("If students like to work in this room: the cost of each period taught in it."),
            headers="Study-room penalty|Lernraum-Strafpunkte|Strafpunkte",
        ),
    ] = 0
    daily_setup: Annotated[
        bool,
        About(
            say("The wall is set once a day"),
            say("Then rooms that share floor space with this one are not even used on the same day as it."),
            headers="Wall set once a day|Wand einmal am Tag gestellt",
        ),
    ] = False
    site: Annotated[
        Code | None,
        About(
            say("Site"),
            say("Nobody has to change between two sites from one period to the next."),
            headers="Site|Standort|Campus",
        ),
        Refers("word"),
        Restricts(say("Room “%(owner)s” is at site %(values)s.")),
    ] = None
    reserved: Annotated[
        bool,
        About(
            say("Kept for those who need it"),
            say("Only courses that need one of its features, or name it among their rooms, are put here."),
            headers="Kept for those who need it|Reserviert|Reserved",
        ),
        Restricts(say("Room “%(owner)s” is kept for courses that name it or need one of its features.")),
    ] = False

    def qualities(self) -> Hashable:
        """A key that is equal for rooms that differ only in their code and name."""
        return values_of(self, tuple(name for name in described(type(self)) if name not in described(Named)))
