"""Random numbers from a 64-bit linear congruential generator, of which only the good upper half is used."""

import numpy as np

from optimizer.search.kernel.state import Search
from optimizer.search.native.compiler import inlined

_MULTIPLIER = np.uint64(6364136223846793005)
_INCREMENT = np.uint64(1442695040888963407)


@inlined
def random_below(s: Search, limit: int) -> int:
    s.walk.random = int(np.int64(np.uint64(s.walk.random) * _MULTIPLIER + _INCREMENT))
    return (s.walk.random >> 32 & 0xFFFFFFFF) * limit >> 32


@inlined
def uniform(s: Search) -> float:
    return (random_below(s, 1 << 30) + 0.5) / (1 << 30)
