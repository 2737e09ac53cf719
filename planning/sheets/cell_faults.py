"""The faults in an import's cells. One that runs through a column is said once."""

from typing import NamedTuple

from optimizer.errors import Fault
from optimizer.text import Text, say
from planning.sheets.tables import Row, limits
from planning.sheets.tables.rows import further_rows

_FEWEST = 3


class CellFault(NamedTuple):
    row: Row
    key: str
    cause: Text


def summarised(found: list[CellFault]) -> list[Fault]:
    """Join the faults of a column that are equal, and those of one kind that nearly all of its cells have."""
    kinds: dict[tuple[object, ...], list[CellFault]] = {}
    for fault in found:
        kinds.setdefault(_kind(fault), []).append(fault)
    whole = {kind for kind, faults in kinds.items() if _fill_column(faults)}
    groups: dict[tuple[object, ...], list[CellFault]] = {}
    keys = [kind if (kind := _kind(fault)) in whole else (*kind, str(fault.cause)) for fault in found]
    for key, fault in zip(keys, found, strict=True):
        groups.setdefault(key, []).append(fault)
    faults = []
    for key, fault in zip(keys, found, strict=True):
        is_missing = fault.key not in fault.row.header.positions
        if len(groups[key]) < (2 if is_missing else _FEWEST):
            faults.append(fault.row.fault(fault.key, fault.cause))
        elif fault is groups[key][0]:
            faults.append(_joined(groups[key]))
    if len(faults) > limits.REPORTED_FAULTS:
        return [*faults[: limits.REPORTED_FAULTS], Fault("", say("There are further errors. Mend these first."))]
    return faults


def _kind(fault: CellFault) -> tuple[object, ...]:
    """A cause with a hint, as in “Did you mean …?”, is of the same kind as one without."""
    inner = fault.cause.values.get("cause")
    return fault.row.header, fault.key, (inner if isinstance(inner, Text) else fault.cause).template


def _fill_column(faults: list[CellFault]) -> bool:
    numbers = {fault.row.number for fault in faults}
    if len(numbers) < _FEWEST + 2:
        return False
    return len(numbers) >= 0.8 * sum(bool(row[faults[0].key]) for row in faults[0].row.header.rows())


def _joined(faults: list[CellFault]) -> Fault:
    row, key, cause = faults[0]
    others = list(dict.fromkeys(fault.row.number for fault in faults))[1:]
    return row.fault(key, further_rows(cause, others) if others else cause)
