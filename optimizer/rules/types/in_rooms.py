"""A placement that keeps sessions in chosen rooms."""

from typing import Annotated, Literal

from pydantic import Field

from optimizer.descriptions import About, Refers
from optimizer.fields import Codes
from optimizer.rules.placement import Placement
from optimizer.text import Text, say


class InRooms(Placement):
    type: Literal["in_rooms"]
    rooms: Annotated[Codes, Field(min_length=1), Refers("room"), About(say("Rooms"))]

    title = say("In chosen rooms")
    explanation = say("Counts each session in another room.")
    needs_rooms = True

    def sentence(self) -> Text:
        return say("Only in the rooms %(rooms)s", rooms=", ".join(self.rooms))

    def room_amount(self, room: str) -> int:
        return int(room not in self.rooms)
