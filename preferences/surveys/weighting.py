"""The arithmetic from responses to weights and penalties. It uses fractions, so rounding happens once."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations

from django.db.models import TextChoices
from django.utils.translation import gettext_lazy as _

from optimizer import limits
from preferences.models import Response

POINTS = {"extreme": 10, "significant": 6, "moderate": 3, "minimal": 1}


class Kept(TextChoices):
    """Why a weight stays as it is."""

    NO_ANSWERS = "no_answers", _("Kept: there is no valid answer.")
    NO_SIZE = "no_size", _("Kept: there is no calibration yet.")
    ZERO_SIZE = "zero_size", _("Kept: it did not occur in the calibration, so there is no size to divide by.")
    ALL_ZERO = "all_zero", _("Kept: every mean score in the group is 0, so there is nothing to scale.")


@dataclass
class Weighting:
    criterion: str
    valid: int
    dropped: int
    mean: float | None
    size: float | None
    current: float
    new: float
    kept: Kept | None = None


def inconsistent(response: Response) -> set[str]:
    """Return the criteria of each pair on which ranking, scores and choices disagree. A tie agrees with anything."""
    chosen = {tuple(pair) for pair in response.choices}
    return {
        criterion
        for higher, lower in combinations(response.ranking, 2)
        if response.scores[higher] < response.scores[lower] or (lower, higher) in chosen
        for criterion in (higher, lower)
    }


def weightings(
    criteria: Sequence[str], responses: Sequence[Response], sizes: Mapping[str, float], current: Mapping[str, float]
) -> list[Weighting]:
    """Compute one group's weights: the mean score divided by the typical size, scaled to keep the sum they had.

    A survey compares criteria within its group, so it must not shift the balance against the weights that it leaves.
    """
    dropped = [inconsistent(response) for response in responses]
    rows, ratios = [], {}
    for name in criteria:
        scores = [response.scores[name] for response, out in zip(responses, dropped, strict=True) if name not in out]
        mean, size = Fraction(sum(scores), len(scores)) if scores else None, sizes.get(name)
        shown = None if mean is None else float(mean)
        row = Weighting(name, len(scores), len(responses) - len(scores), shown, size, current[name], current[name])
        rows.append(row)
        if mean is None:
            row.kept = Kept.NO_ANSWERS
        elif not size:
            row.kept = Kept.NO_SIZE if size is None else Kept.ZERO_SIZE
        else:
            ratios[name] = mean / Fraction(str(size))
    total, had = sum(ratios.values()), sum(Fraction(str(current[name])) for name in ratios)
    for row in rows:
        if not row.kept and total:
            row.new = min(math.floor(100 * had * ratios[row.criterion] / total + Fraction(1, 2)) / 100, limits.NUMBER)
        elif not row.kept:
            row.kept = Kept.ALL_ZERO
    return rows


def period_penalties(responses: Iterable[Response]) -> dict[str, float]:
    penalties: Counter[str] = Counter()
    for response in responses:
        penalties.update({period: POINTS[level] for period, level in response.periods.items()})
    return {period: min(penalty, limits.NUMBER) for period, penalty in penalties.items()}
