"""The steps from which moves are put together."""

from optimizer.search.kernel.occupancy import stays
from optimizer.search.kernel.state import CLOSED, MAX_MOVERS, Search, Unit
from optimizer.search.native.compiler import inlined

NO_ROOM = -1


@inlined
def send(s: Search, unit: Unit, start: int) -> bool:
    """Add a unit to the move, still without a room."""
    if unit.perturbations[start] == CLOSED or s.walk.movers == MAX_MOVERS:
        return False
    s.walk.move_perturbations += unit.perturbations[start] - unit.perturbations[unit.start]
    s.movers[s.walk.movers] = unit
    s.walk.movers += 1
    unit.moving, unit.new_start, unit.new_room = True, start, NO_ROOM
    return True


@inlined
def send_by(s: Search, unit: Unit, shift: int) -> bool:
    return 0 <= unit.start + shift < s.periods and send(s, unit, unit.start + shift)


@inlined
def spare(s: Search) -> int:
    """Return the number of perturbations that the bound still allows."""
    return s.aim.most_perturbations - s.walk.perturbations - s.walk.move_perturbations


@inlined
def affordable(s: Search) -> bool:
    return spare(s) >= 0


@inlined
def follow_chain(s: Search, first: int, longest: int) -> bool:
    """Follow a Kempe chain: whatever the movers from `first` on would clash with goes the opposite way.

    A mover's companions go the same way as it does.
    """
    while first < s.walk.movers:
        unit = s.movers[first]
        first += 1
        for other in unit.companions:
            if not other.moving and not send_by(s, other, unit.new_start - unit.start):
                return False
        for claim in unit.claims:
            index = s.holder[claim + unit.new_start]
            if stays(s, index) and not (
                s.walk.movers < longest and send_by(s, s.units[index], unit.start - unit.new_start)
            ):
                return False
    return True


@inlined
def withdraw(s: Search) -> None:
    """Forget the move, whether it was made or not."""
    for i in range(s.walk.movers):
        unit = s.movers[i]
        unit.moving, unit.new_start, unit.new_room = False, unit.start, unit.room
    s.walk.movers = s.walk.move_perturbations = 0
    s.walk.weighed = 0
