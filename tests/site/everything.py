"""A fictional installation in which every area has stored something."""

from django.test import Client
from django.urls import reverse

from planning.continuity.copying import copy_term
from planning.editing.drafting import draft_from
from planning.editing.moving import pin_sessions
from planning.publishing.dated.changing import Alteration, change_meeting
from planning.publishing.dated.events import DateValues, EventValues, save_event
from planning.publishing.dated.meeting import ids
from planning.publishing.dated.semester import Semester
from planning.publishing.dated.unavailability import mark_unavailable
from planning.publishing.versions import publish
from planning.terms.data import term_data
from planning.terms.models import Term
from planning.terms.saving import add_entry, save_entries, save_entry, save_term
from planning.terms.storage.layout import KINDS
from preferences.date_requests.deciding import approve
from tests.preferences.helpers import Form, opened
from tests.publishing.helpers import SESSIONS, published, small_term
from tests.runs.helpers import finished_run


def populate(admin, suffix=""):
    """Make the terms `winter` and `next`. Every name and code in them ends in `suffix`."""
    term = small_term()
    published(term, SESSIONS, public=True)
    if suffix:
        rename_everything(term, admin, suffix)
    opened(term, admin)
    Form(Client(), term, f"ADA{suffix}").submit(comment=f"Ada Example likes mornings{suffix}", within_day="consecutive")
    for audience in ("students", "lecturers"):
        term.surveys.create(audience=audience)
    run = finished_run(term, admin)
    draft = draft_from(run.points.first().timetable, admin)
    pin_sessions(draft, draft.version, draft.state.sessions[:1], "both", admin)
    version = publish(term, draft.state.sessions, admin, revision=run.term_revision, note=f"Second{suffix}")
    change_dates(term, admin, suffix)
    for day in (term.starts_on, term.ends_on):
        away = {"kind": "away", "starts_on": day, "ends_on": day, "reason": f"Ada Example likes mornings{suffix}"}
        asked = term.lecturers.get(code=f"ADA{suffix}").date_requests.create(**away)
    approve(asked, admin, f"Second{suffix}")
    copy_term(term, "next", {"name": f"Next winter{suffix}"}, admin, version)
    rule = {"id": f"R1{suffix}", "type": "days", "lecturers": [f"ADA{suffix}"], "max": 3, "weight": 2.5}
    add_entry(Term.objects.get(code="next"), "rule", rule, admin)
    return term


def change_dates(term, admin, suffix):
    ada, room = term.lecturers.get(code=f"ADA{suffix}"), term.rooms.first()
    first, second, *_ = Semester(term).meetings(only=lambda meeting: ada.pk in ids(meeting.lecturers))
    change_meeting(term, Alteration(first.key, cancelled=True, note=f"Second{suffix}"), admin)
    mark_unavailable(ada, second.date, second.date, reason=f"Second{suffix}")
    dates = [DateValues(first.date, "20:00", "21:00", [room])]
    save_event(term, EventValues(f"Second{suffix}", dates, lecturers=[ada], curricula=term.curricula.all()), admin)


def rename_everything(term, admin, suffix):
    data = term_data(term)
    save_term(term, {"name": data["name"] + suffix}, admin)
    entries = {(kind, row.code): row for kind in KINDS for row in KINDS[kind].model.objects.filter(term=term)}
    save_entries(term, {key: {"name": row.name + suffix} for key, row in entries.items()}, admin)
    for row in entries.values():
        save_entry(row, {"id": row.code + suffix}, admin)


def entrances(term):
    """The addresses that reach people by mail or on paper, and not through a link on a page."""
    tokens = term.round.invitations.all()[:1]
    return [
        *(reverse("preferences:link", args=[invitation.token]) for invitation in tokens),
        *(reverse("preferences:survey", args=[survey.token]) for survey in term.surveys.all()),
    ]
