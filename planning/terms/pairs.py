"""The data lists rules between two entries as pairs. People see each as a field of both entries: its partners."""

from typing import NamedTuple

from planning.terms.schema import Data, Record


class Side(NamedTuple):
    key: str
    places: tuple[int, ...]
    """Where in a pair the entry itself may stand."""


SIDES = {
    "room": {"conflicts": Side("room_conflicts", (0, 1))},
    "course": {
        "before": Side("order", (0,)),
        "after": Side("order", (1,)),
        "different_days": Side("different_days", (0, 1)),
        "prefer_different_days": Side("prefer_different_days", (0, 1)),
    },
}


def with_partners(data: Data, kind: str, records: dict[str, Record]) -> dict[str, Record]:
    """Copies of the records, which are keyed by code, with their partner fields added."""
    sides = SIDES.get(kind, {})
    full: dict[str, Record] = {code: record | {field: [] for field in sides} for code, record in records.items()}
    for field, side in sides.items():
        for pair in data[side.key]:
            for place in side.places:
                if pair[place] in full and pair[1 - place] not in full[pair[place]][field]:
                    full[pair[place]][field].append(pair[1 - place])
    return full


def set_partners(data: Data, side: Side, code: str, partners: list[str]) -> None:
    """Make these the entry's only partners. Pairs that stay keep their place in the list."""
    kept, paired = [], set()
    for pair in data[side.key]:
        partner = next((pair[1 - place] for place in side.places if pair[place] == code), None)
        if partner is None or partner in partners:
            kept.append(pair)
            paired.add(partner)
    added = [[code, partner] for partner in dict.fromkeys(partners) if partner not in paired]
    data[side.key] = kept + [pair if 0 in side.places else pair[::-1] for pair in added]
