"""Solves one linear relaxation for many objectives and limits, each time continuing from earlier answers.

The iteration only has to find good prices for the rows. The bound is computed from those and the unscaled model, so it
holds however inexact they are.
"""

import math
from itertools import chain
from typing import NamedTuple

import numpy as np

from optimizer.clock import Clock
from optimizer.mip.kernel.iteration import LANES, STEPS, Iterate, Scaled, Sparse, advance
from optimizer.mip.model.linear import ZERO, Model, Sum

MOST_STEPS = 10_000
BALANCE = 1.5
"""The first size of a step in the prices relative to one in the values, times the root of the number of variables."""


class Answer(NamedTuple):
    bound: float
    values: np.ndarray
    prices: np.ndarray


class Program:
    """A model's relaxation as arrays. Between solves, the limits in `high` may be changed."""

    def __init__(self, model: Model) -> None:
        self.low = np.array([row.low for row in model.rows], float)
        self.high = np.array([row.high for row in model.rows], float)
        self._upper = np.array(model.upper, float)
        self._rows = np.repeat(np.arange(len(model.rows)), np.array([len(row.terms) for row in model.rows], int))
        self._columns = np.fromiter(chain.from_iterable(row.terms for row in model.rows), np.int64)
        self._factors = np.fromiter(chain.from_iterable(row.terms.values() for row in model.rows), float)
        # This is the scaling of Pock and Chambolle, after which the matrix has a norm of at most 1.
        self._row_scale = _inverse_root(np.bincount(self._rows, np.abs(self._factors), len(self.low)))
        self._column_scale = _inverse_root(np.bincount(self._columns, np.abs(self._factors), len(self._upper)))
        scaled = self._factors * self._row_scale[self._rows] * self._column_scale[self._columns]
        self._by_row = _sparse(self._rows, self._columns, scaled, len(self.low))
        self._by_column = _sparse(self._columns, self._rows, scaled, len(self._upper))

    def solve(self, objective: Sum, clock: Clock, accuracy: float, start: Answer | None = None) -> Answer:
        """Go on until the bound seems to be within the share `accuracy` of the optimum, or the clock expires."""
        costs = np.zeros(len(self._upper))
        costs[list(objective.terms)] = list(objective.terms.values())
        size = _length(costs * self._column_scale) or 1.0
        if start is None:
            start = Answer(-math.inf, np.zeros_like(costs), np.zeros_like(self.low))
        now = Iterate(_single(start.values / self._column_scale), _single(start.prices / self._row_scale / size))
        own = _single(costs * self._column_scale / size)
        found = self._iterate(own, objective.constant / size, now, clock, accuracy)
        prices = found.prices * self._row_scale * size
        return Answer(objective.constant + self.priced_bound(costs, prices), found.values * self._column_scale, prices)

    def priced_bound(self, costs: np.ndarray, prices: np.ndarray) -> float:
        """Return the Lagrangian bound, which holds for any prices."""
        sides = np.where(prices > 0, self.low, np.where(prices < 0, self.high, 0))
        reduced = costs - np.bincount(self._columns, self._factors * prices[self._rows], len(costs))
        return float((prices * sides).sum() + (np.minimum(reduced, 0) * self._upper).sum())

    def _iterate(self, costs: np.ndarray, constant: float, now: Iterate, clock: Clock, accuracy: float) -> Iterate:
        """Return the last values and the best prices. The rules for restarting are those of PDLP."""
        limits = (self._upper / self._column_scale, self.low * self._row_scale, self.high * self._row_scale)
        program = Scaled(self._by_row, self._by_column, *map(_single, limits))
        anchor, latest, best_prices = _copy(now), _copy(now), now.prices.copy()
        balance = BALANCE / math.sqrt(1 + len(costs))
        best, since_restart, first_unrest, last_unrest = [-math.inf] * 2, 0, math.inf, math.inf
        for done in range(STEPS, MOST_STEPS, STEPS):
            unrest, bound, cost = advance(program, costs, now, anchor, latest, balance, since_restart)
            if bound > best[-1]:
                best_prices = latest.prices.copy()
            best.append(max(best[-1], bound))
            # Costs are never negative, so a bound below 0 is as good as 0.
            reached = max(0, best[-1] + constant)
            slack = accuracy * max(reached, accuracy)
            if clock.expired or (abs(cost + constant - reached) <= slack and best[-1] - best[-3] <= slack):
                break
            first_unrest = first_unrest if since_restart else unrest
            since_restart += STEPS
            if unrest <= 0.2 * first_unrest or last_unrest < unrest <= 0.8 * first_unrest or since_restart > done / 3:
                primal, dual = _length(latest.values - anchor.values), _length(latest.prices - anchor.prices)
                if min(primal, dual) > 1e-6:
                    balance = math.sqrt(balance * dual / primal)
                now, anchor, since_restart = _copy(latest), _copy(latest), 0
            last_unrest = unrest
        return Iterate(latest.values, best_prices)


def compile_iteration() -> None:
    """Compile the inner loop or load it from the cache, so that this does not use up the time of a solve."""
    Program(Model()).solve(ZERO, Clock(0), 1)


def _length(vector: np.ndarray) -> float:
    """numpy's own norm would wake the threads of its linear algebra library, which compete with the search."""
    return math.sqrt(np.square(vector).sum())


def _single(vector: np.ndarray) -> np.ndarray:
    return vector.astype(np.float32)


def _copy(iterate: Iterate) -> Iterate:
    return Iterate(iterate.values.copy(), iterate.prices.copy())


def _inverse_root(sums: np.ndarray) -> np.ndarray:
    return 1 / np.sqrt(np.where(sums > 0, sums, 1))


def _sparse(rows: np.ndarray, columns: np.ndarray, factors: np.ndarray, count: int) -> Sparse:
    lengths = np.bincount(rows, minlength=count + -count % LANES)
    by_length = np.argsort(lengths, kind="stable")
    starts = np.concatenate(([0], np.cumsum(lengths[by_length[LANES - 1 :: LANES]])))
    order = np.argsort(rows, kind="stable")
    turn = np.arange(len(rows)) - (np.cumsum(lengths) - lengths)[rows[order]]
    part, lane = np.divmod(np.argsort(by_length)[rows[order]], LANES)
    places, size = (starts[part] + turn) * LANES + lane, starts[-1] * LANES
    matrix = Sparse(by_length.astype(np.uint32), starts, np.zeros(size, np.uint32), np.zeros(size, np.float32))
    matrix.columns[places], matrix.factors[places] = columns[order], factors[order]
    return matrix
