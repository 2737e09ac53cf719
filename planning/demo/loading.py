"""Adding the demo's term, with last year's timetable published and a run that looks for better ones."""

import json
from datetime import date, timedelta
from importlib.resources import files
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction

from optimizer import Session, Settings
from planning.demo.dates import change_some_dates
from planning.editing.drafting import make_draft
from planning.publishing.audience import make_public
from planning.publishing.versions import publish
from planning.runs.grids import OWNER_KINDS
from planning.runs.names import LAST_YEARS
from planning.runs.starting import start_run
from planning.terms import change_sources
from planning.terms.importing import apply_data
from planning.terms.models import Term
from planning.terms.schema import Data, empty_data

CODE = "demo"
WEEKS_BEFORE, WEEKS_IN_ALL = 4, 16


@transaction.atomic
def load_demo() -> Term:
    """Add the term and queue a run on it. A term that is there already is left as it is."""
    if term := Term.objects.filter(code=CODE).first():
        return term
    term, sessions = Term(code=CODE), [Session(*row) for row in _read("timetable.json")]
    try:
        apply_data(term, _campus(sessions) | _semester_around(term.today()), source=change_sources.DEMO)
    except ValidationError:  # another server has added it at the same moment
        return Term.objects.get(code=CODE)
    term.refresh_from_db()
    make_draft(term, sessions, term.revision, None, LAST_YEARS)
    # A real term may happen to have a room or lecturer of the same code, which must not keep the demo out.
    publish(term, sessions, None, revision=term.revision, notify=False, despite_other_terms=True)
    make_public(term.publication, OWNER_KINDS)
    change_some_dates(term)
    start_run(term, settings=Settings(small_steps=True))
    return term


def _read(name: str) -> Any:
    return json.loads((files("planning.demo") / name).read_bytes())


def _campus(last_year: list[Session]) -> Data:
    """Fairweek found last year's timetable for other wishes than today's, so it is valid and can be improved."""
    data: Data = empty_data() | _read("campus.json")
    for lecturer in data["lecturers"]:
        lecturer["email"] = f"{lecturer['id'].lower()}@example.org"
    for course in data["courses"]:
        own = [session for session in last_year if session.course == course["id"]]
        course["previous"] = [session.period for session in own]
        course["previous_rooms"] = [session.room for session in own if session.room]
    return data


def _semester_around(today: date) -> Data:
    """Return the dates of a semester that is running today. It pauses for two weeks if it reaches Christmas."""
    first = today - timedelta(weeks=WEEKS_BEFORE, days=today.weekday())
    mondays = [first + timedelta(weeks=week) for week in range(-1, WEEKS_IN_ALL)]
    holidays = []
    for monday in mondays:
        if monday.month == 12 and 19 <= monday.day <= 25:
            if monday <= first:  # A semester does not begin with its break.
                first = monday - timedelta(weeks=1)
            holidays.append({"name": "Christmas break", "starts_on": monday, "ends_on": monday + timedelta(13)})
    last = first + timedelta(weeks=WEEKS_IN_ALL - 1 + 2 * len(holidays), days=4)
    return {"starts_on": first, "ends_on": last, "holidays": holidays}
