"""A relation that keeps the room between sessions that follow at once."""

from typing import Literal

from optimizer.rules.relation import Meeting, PairRelation
from optimizer.text import Text, say


class SameRoomIfTouching(PairRelation):
    type: Literal["same_room_if_touching"]

    title = say("Same room without a break")
    explanation = say("Counts each two sessions that follow each other at once in different rooms.")
    needs_rooms = True

    def sentence(self) -> Text:
        return say("Without a break between them, in the same room")

    def pair_amount(self, first: Meeting, second: Meeting) -> int:
        touch = first.day == second.day and first.end == second.start
        return int(touch and "" not in (first.room, second.room) and first.room != second.room)
