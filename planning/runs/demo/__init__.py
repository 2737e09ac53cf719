"""A campus to try Fairweek on. Its people, rooms and courses are all fictional."""

from datetime import date, timedelta
from importlib.resources import files

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone

from optimizer import read_problem
from planning.runs.starting import start_run
from planning.terms import change_sources
from planning.terms.importing import apply_data, with_problem
from planning.terms.models import Term
from planning.terms.schema import Data, empty_data

CODE = "demo"


@transaction.atomic
def load_demo() -> Term:
    """Add the term and queue a run on it. A term that is there already is left as it is."""
    if not (term := Term.objects.filter(code=CODE).first()):
        term = Term(code=CODE)
        try:
            apply_data(term, demo_data(timezone.localdate()), source=change_sources.DEMO)
        except ValidationError:  # another server has added it at the same moment
            return Term.objects.get(code=CODE)
        start_run(term)
    return term


def demo_data(today: date) -> Data:
    problem = read_problem((files(__name__) / "campus.json").read_bytes(), "campus.json").problem
    data = with_problem(empty_data(), problem)
    titles = {course.module: course.name.partition(", part ")[0] for course in problem.courses}
    data["modules"] = [{"id": module, "name": title} for module, title in titles.items()]
    for lecturer in data["lecturers"]:
        lecturer["email"] = f"{lecturer['id'].lower()}@example.org"
    # In January, the semester that began last autumn is still running.
    return data | _winter_semester(today.year - 1 if today.month == 1 else today.year)


def _winter_semester(year: int) -> Data:
    """Return the dates of seventeen weeks from mid-October, less two for Christmas."""
    first, christmas = _monday_from(date(year, 10, 12)), _monday_from(date(year, 12, 18))
    return {
        "starts_on": first,
        "ends_on": first + timedelta(weeks=16, days=4),
        "holidays": [{"name": "Christmas break", "starts_on": christmas, "ends_on": christmas + timedelta(days=13)}],
    }


def _monday_from(day: date) -> date:
    return day + timedelta(-day.weekday() % 7)
