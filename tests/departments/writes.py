"""For each route that checks ownership, a request with which a planner of Physics changes something of theirs.

A route that states `checks_ownership` needs an entry here, or `test_every_route` fails.
"""

from datetime import date
from typing import NamedTuple

from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.urls import reverse

from optimizer import Session, Settings
from planning.editing.drafting import make_draft, undo
from planning.editing.moving import pin_sessions
from planning.editing.state import token_of
from planning.publishing.dated.changing import Alteration, change_meeting
from planning.publishing.dated.events import DateValues, EventValues, save_event
from planning.publishing.dated.semester import Semester
from planning.publishing.dated.unavailability import mark_unavailable, meetings_hit
from planning.runs.starting import start_run
from planning.terms.saving import add_entry, save_entry, save_term
from planning.terms.storage.layout import KINDS
from preferences.approvals import open_requests
from preferences.date_requests.asking import report_away
from preferences.models import DateRequest
from tests.preferences.helpers import Filled, Form, opened
from tests.publishing.helpers import published
from tests.runs.helpers import finished_run
from tests.terms.forms import controls

P1, P2 = Session("P1", "Mon 08:00", "P-LAB"), Session("P2", "Tue 08:00", "P-LAB")
SESSIONS = (P1, P2, Session("M1", "Wed 08:00", "M-ROOM"), Session("GENERAL", "Thu 10:00", "HALL"))
OWN = {"course": "P1", "lecturer": "P-SPARE", "room": "P-LAB", "curriculum": "P-Y1", "module": "LIGHT", "rule": "ada"}
MAKE_A_DRAFT = {"editing:drafts", "editing:copy", "publishing:open_as_draft"}
"""A new draft changes nothing of anybody's, so every planner of the term may make one."""
BOOK = {"semester:import", "api:events"}
"""So may each of them book a free room."""


class Write(NamedTuple):
    url: str
    data: dict
    method: str = "POST"

    def send(self, client):
        data = {key: SimpleUploadedFile(*value) if key == "file" else value for key, value in self.data.items()}
        if self.url.startswith("/api/") and "file" not in data:
            return getattr(client, self.method.lower())(self.url, data, content_type="application/json")
        return client.post(self.url, data)


def furnish(term, owner):
    """Give the term a round with a request, a version, two runs and a draft, all by the planner of Physics."""
    year = date.today().year + 1
    save_term(term, {"starts_on": f"{year}-04-01", "ends_on": f"{year}-06-30"}, None)
    add_entry(term, "lecturer", {"id": "P-SPARE"}, owner)
    for code in ("P-G1", "P-G2"):
        add_entry(term, "curriculum", {"id": code, "mandatory": ["P1"]}, owner)
    save_entry(term.courses.get(code="P1"), {"preferred": ["Fri 10:00"]}, owner)
    opened(term)
    Form(Client(), term, "P-ADA").submit(P1={"seats": 12})
    open_requests(term)
    finished_run(term, owner, moves=2_000)
    start_run(term, owner, Settings(time=5))
    published(term, SESSIONS)
    monday = next(m for m in Semester(term).meetings() if m.title == "Optics").date
    mark_unavailable(term.rooms.get(code="P-LAB"), monday, monday)
    save_event(term, EventValues("Viva", [DateValues(monday, "20:00", "21:00")]), owner)
    report_away(term.lecturers.get(code="P-ADA"), monday, monday)
    lapsed = {"date": monday, "new_date": monday, "start": "07:00", "new_start": "07:00", "cancelled": True}
    term.date_changes.create(course_id=term.courses.get(code="P1").pk, serial=0, **lapsed)
    waves = next(m for m in Semester(term).meetings() if m.title == "Waves")
    change_meeting(term, Alteration(waves.key, cancelled=True, note="Ill"), owner)
    draft = make_draft(term, SESSIONS, term.revision, owner)
    for session in (P2, P1):
        pin_sessions(draft, draft.version, [session], "room", owner)
    undo(draft, draft.version, owner)


def writes(term, client):
    """`client` is the owner's. Forms are sent as that planner is shown them."""

    def url(route, *args, **query):
        return reverse(route, args=[term.code, *args], query=query)

    def form(address, **changes):
        return Write(address, controls(client.get(address)) | changes)

    def confirmed(address, data, **more):
        return Write(address, {"pending": Write(address, data).send(client).context["pending"]} | more)

    def step(route, **data):
        return Write(url(f"editing:{route}", 1), {"version": term.drafts.get().version} | data)

    pk = {kind: KINDS[kind].model.objects.get(term=term, code=code).pk for kind, code in OWN.items()}
    ada, timetable = term.lecturers.get(code="P-ADA").pk, term.runs.get(number=1).timetables.first().pk
    rule = {"type": "days", "lecturers": ["P-ADA"], "max": 3}
    for kind, code in OWN.items():
        new = {"id": "NEW"} | {"rule": rule, "module": {}}.get(kind, {"department": "Physics"})
        new |= {"seats": 5} if kind in ("room", "course") else {}
        if kind == "module":
            yield form(url("terms:module_add", copy=pk[kind]), id="NEW", same_curricula="on")
        else:
            yield form(url(f"terms:{kind}_add", type="days"), **new)
            yield Write(url(f"api:{KINDS[kind].key}"), new)
        yield form(url(f"terms:{kind}", pk[kind]), name="Changed")
        yield form(url(f"terms:{kind}_delete", pk=pk[kind]))
        if kind != "rule":
            cell = url(f"terms:{kind}_cell", pk[kind], "name")
            yield Write(cell, Filled(client.get(cell).text).data | {"name": "Changed"})
        if kind not in ("module", "rule"):
            field = "seats" if kind in ("room", "course") else "max_per_day"
            yield form(url(f"terms:{kind}_bulk", pk=pk[kind]), change=field, **{field: 3})
        yield Write(url(f"api:{kind}", code), {"name": "Changed"}, "PATCH")
        yield Write(url(f"api:{kind}", code), {}, "DELETE")
    yield form(url("terms:course_enrol", pk=term.courses.get(code="P2").pk), curriculum="P-Y1")
    yield form(url("terms:course_split", pk["course"]))
    yield form(url("terms:curriculum_split", pk["curriculum"]), count=2)

    sheet = {"file": ("courses.csv", b"Code,Seats\nP1,20")}
    yield confirmed(url("sheets:home"), sheet)
    yield Write(url("api:import"), sheet)
    previous = {"action": "sheet", "file": ("last-year.csv", b"Course,Day,Time\nP1,Mon,8:00")}
    yield confirmed(url("continuity:previous"), previous, action="apply")

    yield Write(url("preferences:requests"), {"decline": open_requests(term)[0].key})
    yield Write(url("preferences:requests"), {"accept": open_requests(term)[0].key})
    yield Write(url("preferences:lecturer", ada), {"action": "revoke"})
    for action in ("approve", "decline"):
        yield Write(url("preferences:decide", DateRequest.objects.get().pk), {"action": action})
    on_behalf = url("preferences:on_behalf", ada)
    yield Write(on_behalf, Filled(client.get(on_behalf).text).data | {"comment": "Changed"})

    closure, event = term.unavailabilities.filter(room__code="P-LAB").get(), term.events.get(name="Viva")
    day, [hit] = closure.starts_on, meetings_hit(Semester(term), closure)
    yield Write(url("semester:meeting", hit.key), {"date": day, "start": hit.start, "action": "cancel"})
    yield Write(url("semester:discard", term.date_changes.get(start="07:00").pk), {})
    yield Write(url("semester:new_absence", "lecturer"), {"subject": ada, "starts_on": day})
    yield Write(url("semester:edit_absence", closure.pk), {"subject": pk["room"], "starts_on": day, "reason": "Leak"})
    yield Write(url("semester:absence", closure.pk), {hit.key: "cancel=yes"})
    yield Write(url("semester:remove_absence", closure.pk), {})
    yield form(url("semester:new_event", date=day, start="21:00", end="22:00"), name="Talk", course="P1")
    yield form(url("semester:event", event.pk), name="Changed")
    yield Write(url("semester:delete_event", event.pk), {})
    bookings = {"file": ("bookings.csv", f"Name,Date,Time,Room\nTalk,{day},21:00-22:00,HALL".encode())}
    seen = Write(url("semester:import"), bookings).send(client).context["seen"]
    yield Write(url("semester:import"), bookings | {"import": seen})

    yield Write(url("api:exceptions"), {"course": "P1", "date": day, "start": hit.start, "cancelled": True})
    yield Write(url("api:exception", term.date_changes.get(note="Ill").pk), {}, "DELETE")
    yield Write(url("api:events"), {"name": "Talk", "date": day, "start": "21:00", "end": "22:00", "room": "HALL"})
    yield Write(url("api:event", event.pk), {}, "DELETE")

    yield Write(url("runs:cancel", 2), {})
    yield Write(url("api:cancel", 2), {})
    yield Write(url("runs:delete", 1), {})
    yield Write(url("api:run", 1), {}, "DELETE")

    yield Write(url("editing:drafts"), {"timetable": timetable})
    yield Write(url("publishing:open_as_draft", "version", 1), {})
    for route in ("copy", "delete", "undo", "redo", "repair"):
        yield step(route)
    yield step("rename", name="Changed")
    yield step("move", session=token_of(P1), period="Fri 08:00")
    yield step("swap", session=token_of(P1), other=token_of(P2))
    yield step("pin", session=token_of(P1), pin="both")
    yield step("take_out", session=token_of(P1))
    yield step("take", timetable=timetable)
    yield form(url("editing:reoptimise", 1))
    yield Write(url("editing:improve_week"), {"draft": 1, "by": "lecturer", "of": "P-ADA"})
