"""What is proven about a front: inequalities that every valid timetable meets, and the gaps that follow from them."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise

from optimizer.fronts import TOLERANCE, Point
from optimizer.result import Front, Proof
from optimizer.settings import Bound


def proofs_for(bound: Bound, fronts: Iterable[Front]) -> tuple[Proof, ...]:
    """Collect the proofs that hold under a limit on changes: its own, and those of every looser limit."""
    return strongest(
        proof
        for front in fronts
        if front.perturbation_bound is None or (bound is not None and bound <= front.perturbation_bound)
        for proof in front.proofs
    )


def front_gap(point: Point, proofs: Iterable[Proof]) -> float | None:
    """Return the least g for which it is proven that no timetable costs both sides less than (1 − g) × the point.

    Combining proofs gains nothing here, since a ratio of two sums is at most the largest ratio of their terms.
    """
    if max(point) <= 0:
        return 0.0
    share = max((proven_share(point, proof) for proof in proofs), default=0)
    return 1 - share if share > 0 else None


def proven_share(point: Point, proof: Proof) -> float:
    """Return the share of the point's costs, at most 1, that the proof lets no timetable undercut on both sides."""
    value = proof.weights[0] * point[0] + proof.weights[1] * point[1]
    if value <= 0:
        return 0.0
    shares = [_share(proof.lower_bound, value, sum(proof.weights))]
    shares += [_share(cap, cost, 1) for cap, cost in zip(proof.caps, point, strict=True) if cap is not None]
    return min(shares)


def _share(part: float, whole: float, weight: float) -> float:
    """Costs that differ by less than TOLERANCE are the same cost, as they are on a front."""
    return 1.0 if whole - part <= TOLERANCE * weight else part / (whole or 1)


def strongest(proofs: Iterable[Proof]) -> tuple[Proof, ...]:
    """Leave out proofs that follow from the others."""
    distinct = [proof for proof in dict.fromkeys(proofs) if proof.lower_bound > 0]
    capped: dict[object, list[Proof]] = {}
    for proof in sorted(distinct, key=lambda proof: (_caps(proof), proof.lower_bound), reverse=True):
        if proof.caps != (None, None):
            kept = capped.setdefault((proof.weights, proof.caps[0] is None), [])
            # Wider caps come first, so a later proof is news only if its bound is higher.
            if not kept or proof.lower_bound > kept[-1].lower_bound or _caps(proof)[1] > _caps(kept[-1])[1]:
                kept.append(proof)
    return (*_hull(distinct), *(proof for kept in capped.values() for proof in kept))


def _caps(proof: Proof) -> list[float]:
    return [math.inf if cap is None else cap for cap in proof.caps]


def _hull(proofs: Iterable[Proof]) -> list[Proof]:
    """Return the uncapped proofs that bound the possible costs, from the lecturers' end to the students'."""
    lines = sorted((_line(proof), i, proof) for i, proof in enumerate(proofs) if proof.caps == (None, None))
    hull: list[Proof] = []
    for (share, lower), _, proof in lines:
        # Of two parallel lines, the later is the higher.
        if hull and math.isclose(_line(hull[-1])[0], share, abs_tol=1e-12):
            hull.pop()
        while len(hull) > 1 and _weighed(share, _corner(hull[-2], hull[-1])) <= lower:
            hull.pop()
        hull.append(proof)
    return hull


def _line(proof: Proof) -> tuple[float, float]:
    """Return the students' weight and the lower bound, for weights that add up to 1."""
    return proof.weights[1] / sum(proof.weights), proof.lower_bound / sum(proof.weights)


def _weighed(share: float, point: Point) -> float:
    return (1 - share) * point[0] + share * point[1]


def _corner(one: Proof, other: Proof) -> Point:
    (s, a), (t, b) = _line(one), _line(other)
    return (a * t - b * s) / (t - s), (b * (1 - s) - a * (1 - t)) / (t - s)


def ruled_out(proofs: Sequence[Proof], far: Point) -> list[list[Point]]:
    """Return polygons of costs between 0 and `far` that no valid timetable has. They may overlap."""
    polygons = []
    for proof in proofs:
        right, top = map(min, far, _caps(proof))
        box: list[Point] = [(0, 0), (right, 0), (right, top), (0, top), (0, 0)]
        share, lower = _line(proof)
        polygon = []
        for start, end in pairwise(box):
            before, after = _weighed(share, start) - lower, _weighed(share, end) - lower
            if before <= 0:
                polygon.append(start)
            if before * after < 0:
                part = before / (before - after)
                polygon.append((start[0] + part * (end[0] - start[0]), start[1] + part * (end[1] - start[1])))
        polygons.append(polygon)
    return polygons
