"""A small draft whose every verdict can be checked by eye, and the requests that its page makes."""

import html
import re

from django.contrib.messages import get_messages

from optimizer import Session, Settings, score
from optimizer.formats import parse_problem
from planning.editing.drafting import make_draft
from planning.editing.models import Draft
from planning.editing.state import token_of
from planning.runs.models import Point, Run
from planning.runs.starting import start_run
from planning.terms.importing import apply_problem
from planning.terms.models import Term
from tests.optimizer.small import term_data, timetable

ALGEBRA = Session("ALG", "Mon 08:00", "Hall")
BIOLOGY = Session("BIO", "Mon 10:00", "Hall")
LAB = Session("LAB", "Tue 08:00", "Farm")
DRAWING = Session("DRAW", "Wed 08:00", "Attic")
ETHICS = Session("ETH", "Wed 10:00", "Attic")


def small_draft():
    data = {
        "format": "timetable-instance/1",
        "days": ["Mon", "Tue", "Wed"],
        "slots": [{"start": f"{hour:02}:00", "end": f"{hour + 2}:00"} for hour in (8, 10, 12, 14)],
        "lunch": ["12:00"],
        "rooms": [
            {"id": "Hall", "seats": 100, "site": "Town"},
            {"id": "Attic", "seats": 30, "site": "Town"},
            {"id": "Farm", "seats": 30, "site": "Fields", "features": ["soil"]},
        ],
        "lecturers": [
            {"id": "ada", "name": "Ada <b>", "unavailable": ["Wed 14:00"]},
            {"id": "bo", "name": "Bo", "max_per_day": 2},
            {"id": "cy"},
        ],
        "courses": [
            {"id": "ALG", "name": "<i>Algebra", "seats": 80, "lecturers": ["ada"], "previous": ["Mon 08:00"]}
            | {"preferred": ["Tue 14:00", "Mon 10:00"]},
            {"id": "BIO", "seats": 20, "lecturers": ["bo"]},
            {"id": "LAB", "seats": 20, "lecturers": ["bo"], "length": 2, "features": ["soil"]},
            {"id": "DRAW", "seats": 20, "lecturers": ["cy"], "weeks": "A", "rooms": ["Attic"]},
            {"id": "ETH", "seats": 20, "lecturers": ["cy"], "weeks": "B"},
        ],
        "curricula": [
            {"id": "K", "name": "First year", "mandatory": ["ALG", "BIO"], "elective": {"DRAW": 1, "ETH": 1}}
        ],
    }
    term = Term(code="small")
    apply_problem(term, parse_problem(data))
    return make_draft(term, [ALGEBRA, BIOLOGY, LAB, DRAWING, ETHICS], term.revision, None)


CROWDED = timetable("a Mon 8 R, b Mon 9 R, c Mon 10 R, d Tue 8 R, e Wed 8 R, f Thu 8 R")


def crowded_draft(*rules, **lecturer):
    """Ada teaches three periods on Monday, and one each on Tuesday, Wednesday and Thursday."""
    courses = {session.course: {"lecturers": ["L"]} for session in CROWDED}
    data = term_data(courses, lecturers=[{"id": "L", "name": "Ada <b>"} | lecturer], rules=list(rules))
    term = Term(code="crowded")
    apply_problem(term, parse_problem(data | {"curricula": [{"id": "K", "mandatory": ["a", "b"]}]}))
    return make_draft(term, CROWDED, term.revision, None)


def stored_timetable(term, sessions):
    """Store a hand-made timetable as the only one of a finished run."""
    run = start_run(term, None, Settings())
    Run.objects.filter(pk=run.pk).update(state=Run.State.FINISHED, updates=1)
    scored = score(run.problem, sessions)
    values = {key: getattr(scored, key) for key in ("lecturers", "students", "perturbations", "criteria")}
    stored = run.timetables.create(digest="hand-made", sessions_data=sessions, **values)
    run.points.create(timetable=stored, role=Point.Role.BOTH_ANCHORS)
    return stored


def now(draft):
    return Draft.objects.get(pk=draft.pk)


def _values(draft, values):
    named = {key: token_of(value) if isinstance(value, Session) else value for key, value in values.items()}
    return {"version": now(draft).version} | named


def post(client, draft, action, **values):
    """Returns what the user is told."""
    response = client.post(f"{draft.get_absolute_url()}{action}/", _values(draft, values))
    assert response.status_code == 302
    client.cookies.pop("messages", None)
    return " ".join(map(str, get_messages(response.wsgi_request)))


def fetch(client, draft, piece, **values):
    return client.get(f"{draft.get_absolute_url()}{piece}/", _values(draft, values))


def words(markup):
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", markup)).split())


def verdicts(client, draft, session):
    """The text that each period shows while the session is held."""
    page = fetch(client, draft, "periods", session=session).text
    return {period: words(body) for period, body in re.findall(r'data-at="([^"]*)"[^>]*>(.*?)</button>', page, re.S)}
