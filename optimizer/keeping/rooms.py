"""Gives sessions the rooms that they have a claim to, and the others the room that fits them best."""

from collections.abc import Iterator, Sequence
from typing import Literal

from optimizer.keeping.room_plan import RoomPlan
from optimizer.keeping.units import Unit

Companions = Literal["stay", "return", "follow"]
"""What becomes of a returning unit's companions: nothing, they return to their own rooms, or they go into its room."""
WAYS: tuple[tuple[Companions, bool], ...] = (
    ("stay", False),
    ("return", False),
    ("stay", True),
    ("return", True),
    ("follow", False),
)
"""The ways back, the quickest first. The flag says whether those in the way return too, in a chain or a cycle."""
FITTING_TRIES = 3
"""So many better rooms are tried for a unit, and then it stays where it is."""


def settle_rooms(plan: RoomPlan, *, fit: bool = True) -> None:
    """Repeat both steps, because each may free a room that the other needs."""
    changed = _give_back(plan)
    while (fit and _fit(plan)) or changed:
        if not (changed := _give_back(plan)):
            return


def _give_back(plan: RoomPlan) -> bool:
    changed = False
    for unit in plan.units:
        for room in unit.wanted:
            if not plan.tables.unavailable[room] & unit.periods and _return(plan, unit, room):
                changed = True
                break
    return changed


def _return(plan: RoomPlan, unit: Unit, room: str) -> bool:
    gain = unit.claims[room] - unit.claim
    if not (in_the_way := plan.in_the_way(unit, room)) and plan.attempt({unit: room}):
        return True
    if any(other.claim >= gain and not other.wanted for other in in_the_way):
        return False
    alone = not (unit.companions or plan.stated.fellow_travellers(unit))
    chained = any(other.wanted for other in in_the_way)
    tried: list[object] = [] if in_the_way else [({unit: room}, [])]
    for companions, onwards in WAYS:
        if alone and not (chained if onwards else companions == "stay"):
            continue
        move, evicted = _way_back(plan, unit, room, companions, onwards)
        parties = [_party(other, move) for other in evicted]
        together = list({frozenset(party): party for party in parties}.values())
        for leaving in (together, [[other] for other in evicted]):
            if (move, leaving) not in tried:
                tried.append((move, leaving))
                if plan.attempt(move, leaving, lambda party: _refuge(plan, party)):
                    return True
    return False


def _way_back(
    plan: RoomPlan, first: Unit, room: str, companions: Companions, onwards: bool
) -> tuple[dict[Unit, str], list[Unit]]:
    """Return the rooms that a unit's return gives to it and to others, and the units that then need any other room."""
    move, queue, in_the_way, site = {first: room}, [first], [], plan.tables.site
    for unit in queue:  # The list grows while the loop runs.
        joining = {}
        if companions != "stay":
            for other in unit.companions:
                if companions == "return" and other.wanted:
                    joining[other] = other.wanted[0]
                elif other.room == unit.room and not other.claim:
                    joining[other] = move[unit]
            if site[unit.room] != site[move[unit]]:
                joining |= {other: other.wanted[0] for other in plan.stated.fellow_travellers(unit) if other.wanted}
        for other in plan.in_the_way(unit, move[unit]):
            in_the_way.append(other)
            if onwards and other.wanted:
                joining[other] = other.wanted[0]
        for other, target in joining.items():
            if other not in move:
                move[other] = target
                queue.append(other)
    return move, [unit for unit in dict.fromkeys(in_the_way) if unit not in move]


def _party(first: Unit, apart: Sequence[Unit] | dict[Unit, str] = ()) -> list[Unit]:
    """Return the unit and the companions that share its room, with theirs. Those `apart` are left out."""
    party = [first]
    for unit in party:  # The list grows while the loop runs.
        for other in unit.companions:
            if other.room == first.room and other not in party and other not in apart:
                party.append(other)
    return party


def _refuge(plan: RoomPlan, party: Sequence[Unit]) -> str | None:
    """Choose a free room for an evicted party: one that it has a claim to and that is no dearer, or else the best."""
    first, site = party[0], plan.tables.site
    now = first.ranks[first.room][0]
    claimed = [room for room in first.claims if first.ranks[room][0] <= now]
    if plan.stated.fellow_travellers(first):
        nearby = (room for room in (*claimed, *first.ranks) if site[room] == site[first.room])
        if found := next(plan.free_rooms(party, nearby), None):
            return found
    return next(plan.free_rooms(party, claimed), None) or next(plan.free_rooms(party, first.ranks), None)


def _fit(plan: RoomPlan) -> bool:
    """The units in small rooms go first, since the rooms that they leave may fit those in larger ones."""
    changed, seats = False, plan.tables.problem.room
    for unit in sorted((unit for unit in plan.units if not unit.claim), key=lambda unit: seats[unit.room].seats):
        party = _party(unit)
        if not any(other.claim for other in party):
            rooms = zip(_better_rooms(plan, party), range(FITTING_TRIES), strict=False)
            changed |= any(plan.attempt(dict.fromkeys(party, room), least_gain=0) for room, _ in rooms)
    return changed


def _better_rooms(plan: RoomPlan, party: Sequence[Unit]) -> Iterator[str]:
    """Yield for each site the best free room, if it is better than the party's own."""
    present, sites = party[0].room, set()
    tightest = min(party, key=lambda unit: unit.ranks[present][1]).ranks
    rank = tightest[present][:2]
    for room in plan.free_rooms(party, tightest):
        if tightest[room][:2] >= rank:
            return
        if (site := plan.tables.site[room]) not in sites:
            sites.add(site)
            yield room
        if len(sites) == plan.tables.site_count:
            return
