"""The restarted Halpern iteration of the primal-dual hybrid gradient (Lu and Yang, 2024), in single precision."""

import math
from typing import NamedTuple

import numpy as np

from optimizer.search.native.compiler import entry_point, inlined

STEPS = 50
"""The steps between two looks at the bound and the clock."""
LANES = 4


class Sparse(NamedTuple):
    """A matrix in slices of LANES rows of like length, whose entries take turns and are padded with zeros.

    The rows of a slice are added up side by side, which is much quicker than one short row after another.
    """

    rows: np.ndarray
    starts: np.ndarray
    columns: np.ndarray
    factors: np.ndarray


class Scaled(NamedTuple):
    """Variables from 0 to `upper` and rows from `low` to `high`, with a matrix whose norm is at most 1."""

    by_row: Sparse
    by_column: Sparse
    upper: np.ndarray
    low: np.ndarray
    high: np.ndarray


class Iterate(NamedTuple):
    values: np.ndarray
    prices: np.ndarray


@inlined
def _multiply(matrix: Sparse, vector: np.ndarray, product: np.ndarray) -> None:
    rows, starts, columns, factors = matrix
    one, two, three = np.uint64(1), np.uint64(2), np.uint64(3)  # unsigned indexes need no test for a negative one
    for part in range(len(starts) - 1):
        a = b = c = d = np.float32(0)
        for turn in range(starts[part], starts[part + 1]):
            at = np.uint64(turn * LANES)
            a += factors[at] * vector[columns[at]]
            b += factors[at + one] * vector[columns[at + one]]
            c += factors[at + two] * vector[columns[at + two]]
            d += factors[at + three] * vector[columns[at + three]]
        at = np.uint64(part * LANES)
        product[rows[at]], product[rows[at + one]], product[rows[at + two]], product[rows[at + three]] = a, b, c, d


@entry_point
def advance(
    program: Scaled, costs: np.ndarray, now: Iterate, anchor: Iterate, latest: Iterate, balance: float, done: int
) -> tuple[float, float, float]:
    """Move `now` on, `done` steps after the restart at `anchor`, and put the last point within the limits in `latest`.

    Return how far `now` is from rest, and the bound and the cost at `latest`.
    """
    by_row, by_column, upper, low, high = program
    (x, y), (x0, y0), (x1, y1) = now, anchor, latest
    primal_step, dual_step = np.float32(0.99 / balance), np.float32(0.99 * balance)
    paid, ahead, used = np.empty(len(x) + LANES, x.dtype), np.empty_like(x), np.empty(len(y) + LANES, y.dtype)
    for step in range(done, done + STEPS):
        pull = np.float32(1 / (step + 2))
        _multiply(by_column, y, paid)
        for j in range(len(x)):
            x1[j] = min(max(x[j] - primal_step * (costs[j] - paid[j]), np.float32(0)), upper[j])
            ahead[j] = x1[j] + x1[j] - x[j]
            x[j] = ahead[j] + pull * (x0[j] - ahead[j])
        _multiply(by_row, ahead, used)
        for i in range(len(y)):
            price = y[i] - dual_step * used[i]
            y1[i] = price - min(max(price, -dual_step * high[i]), -dual_step * low[i])
            reflected = y1[i] + y1[i] - y[i]
            y[i] = reflected + pull * (y0[i] - reflected)
    _multiply(by_column, y1, paid)
    unrest = bound = cost = 0.0
    for j in range(len(x)):
        bound += min(costs[j] - paid[j], 0) * upper[j]
        cost += costs[j] * x1[j]
        unrest += balance * (x1[j] - x[j]) ** 2
    for i in range(len(y)):
        if y1[i] != 0:
            bound += y1[i] * (low[i] if y1[i] > 0 else high[i])
        unrest += (y1[i] - y[i]) ** 2 / balance
    return math.sqrt(unrest), bound, cost
