"""The sample terms, for any test that needs one in the database."""

from functools import cache
from pathlib import Path

from optimizer.formats import read_problem
from planning.terms.importing import apply_problem
from planning.terms.models import Term

DATA = Path(__file__).parents[1] / "data"


@cache
def sample(name):
    return read_problem((DATA / f"{name}.json").read_bytes(), "sample.json").problem


def imported(name, code=None):
    term = Term(code=code or Path(name).name)
    apply_problem(term, sample(name))
    return term
