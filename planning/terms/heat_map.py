"""Numbers per period, shaded for a heat map."""

import math
from collections.abc import Mapping
from typing import Any

from planning.terms.forms.periods import WeekGrid

SHADES = 5


def heat_map(grid: WeekGrid, amounts: Mapping[str, float], most: float = 0) -> dict[str, Any]:
    """Give each period a shade.

    The shades run from the smallest amount to the largest, or from 0 to `most` for maps that are compared.
    """
    every = {period: amounts.get(period, 0) for period in grid.periods}
    least, most = (0, most) if most else (min(every.values()), max(every.values()))
    shades = {period: math.ceil(SHADES * (amount - least) / (most - least or 1)) for period, amount in every.items()}
    rows = [(slot, [(every[period], shades[period]) for period in periods]) for slot, periods in grid.rows]
    return {"days": grid.days, "rows": rows}
