"""Which engines can run here. Safe to ask from a web page: nothing is solved."""

from functools import lru_cache
from time import monotonic

from optimizer.errors import EngineUnavailable
from optimizer.settings import Engine

RECHECK_SECONDS = 300


def available_engines() -> tuple[Engine, ...]:
    """A licence can still turn out too small for a term: that shows only when its model is solved."""
    return ("search", "cpsat", "gurobi") if _gurobi_starts(monotonic() // RECHECK_SECONDS) else ("search", "cpsat")


def require_engine(engine: Engine) -> None:
    """Raise EngineUnavailable, with the reason and an alternative, if the engine cannot start."""
    if engine == "gurobi":
        from optimizer.mip.gurobi import environment

        with environment():
            pass


@lru_cache(maxsize=1)
def _gurobi_starts(_interval: float) -> bool:
    """Remembered for a while, because checking a licence may mean asking a server."""
    try:
        require_engine("gurobi")
    except EngineUnavailable:
        return False
    return True
