"""Puts criteria together from their subjects, such as one lecturer's courses in one kind of week."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import TypeVar

from optimizer.mip.model.linear import Sum, total
from optimizer.mip.model.variables import Variables

Subject = TypeVar("Subject", bound=Hashable)


def weighed(
    variables: Variables,
    weights: dict[str, float],
    criteria: Iterable[Callable[[Variables, Subject], Iterable[Sum]]],
    subjects: Iterable[tuple[float, Subject]],
) -> Iterator[Sum]:
    """Yield the cost of each criterion that has a weight, on each subject. Equal subjects are modelled once.

    Each subject comes after the share with which it counts.
    """
    if wanted := [criterion for criterion in criteria if criterion.__name__ in weights]:
        shares: dict[Subject, float] = defaultdict(float)
        for share, subject in subjects:
            if share:
                shares[subject] += share
        for subject, share in shares.items():
            for criterion in wanted:
                yield weights[criterion.__name__] * share * total(criterion(variables, subject))
