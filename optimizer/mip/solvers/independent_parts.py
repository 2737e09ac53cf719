"""Splits a model into parts that share no row. Faculties are often such parts, and are far quicker solved apart."""

from collections import defaultdict
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

from optimizer.mip.model.linear import Hint, Model, Outcome, Row, Sum

SMALLEST_PART = 2000
"""Parts with fewer variables than this are merged, since starting a solver would cost more than splitting saves."""


def solve_in_parts(
    model: Model, objective: Sum, hint: Hint, solve: Callable[[Model, Sum, Hint], Outcome], threads: int
) -> Outcome:
    """Solve each part with `solve`, several at a time, and join their solutions and bounds."""
    parts = _parts(model)
    if len(parts) < 2:
        return solve(model, objective, hint)
    home = {variable: (index, position) for index, part in enumerate(parts) for position, variable in enumerate(part)}
    rows = defaultdict(list)
    for row in model.rows:
        rows[next((home[variable][0] for variable in row.terms), 0)].append(row)

    def solve_part(index: int) -> Outcome:
        part, own = parts[index], Model()
        own.upper = [model.upper[variable] for variable in part]
        own.rows = [
            Row({home[variable][1]: factor for variable, factor in row.terms.items()}, row.low, row.high)
            for row in rows[index]
        ]
        costs = Sum({i: objective.terms[variable] for i, variable in enumerate(part) if variable in objective.terms})
        return solve(own, costs, {i: hint[variable] for i, variable in enumerate(part) if variable in hint})

    with ThreadPoolExecutor(threads) as pool:
        outcomes = list(pool.map(solve_part, range(len(parts))))
    solutions = [outcome.values for outcome in outcomes if outcome.values is not None]
    return Outcome(
        values=[solutions[i][at] for _, (i, at) in sorted(home.items())] if len(solutions) == len(parts) else None,
        bound=objective.constant + sum(outcome.bound for outcome in outcomes),
        finished=all(outcome.finished for outcome in outcomes),
    )


def _parts(model: Model) -> list[list[int]]:
    """Group the variables that rows connect, and merge the small groups."""
    members = {variable: [variable] for variable in range(len(model.upper))}
    leader = list(members)
    for row in model.rows:
        if len(joined := {leader[variable] for variable in row.terms}) > 1:
            largest = max(joined, key=lambda variable: len(members[variable]))
            for other in joined - {largest}:
                for variable in members[other]:
                    leader[variable] = largest
                members[largest] += members.pop(other)
    parts: list[list[int]] = []
    for group in sorted(members.values(), key=len):
        if not parts or len(parts[-1]) >= SMALLEST_PART:
            parts.append([])
        parts[-1] += sorted(group)
    return parts
