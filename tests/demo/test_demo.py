"""The demo, on whichever day it is loaded."""

from datetime import date, timedelta

import pytest
from django.core.management import call_command
from django.utils import translation

from planning.demo.loading import load_demo
from planning.publishing.dated.semester import Semester
from planning.publishing.versions import publish
from planning.runs.models import Part
from planning.runs.starting import has_baseline
from planning.terms.data import term_data
from planning.terms.importing import apply_data
from planning.terms.models import Term
from timetable_site.mail.models import Mail

pytestmark = pytest.mark.slow


def test_the_demo_is_loaded_once_with_a_baseline_a_public_version_and_one_run(db, client):
    call_command("load_demo")
    call_command("load_demo")
    term = Term.objects.get()
    assert "fictional" in term.name
    assert Part.objects.get().run.term == term
    assert has_baseline(term)
    assert "BSc Biotechnology, year 1" in client.get("/", follow=True).text
    assert not Mail.objects.exists()
    with translation.override("de"):
        assert "Stundenplan" in str(term.drafts.get())


@pytest.mark.parametrize("today", ["2027-08-01", "2026-12-18", "2026-12-24", "2027-01-27"])
def test_the_semester_is_running_and_its_next_days_have_changes(db, client, set_today, today):
    set_today(today)
    term, today = load_demo(), date.fromisoformat(today)
    semester = Semester(term)
    taught = sorted({meeting.date for meeting in semester.planned(date.min, date.max)})
    assert taught[0] == term.starts_on < today < term.ends_on == taught[-1]
    assert not [day for day in taught if (day.month, day.day) in [(12, 24), (12, 25), (1, 1)]]
    assert len(taught) == 16 * 5

    changed, events = semester.changed_from(), semester.events()
    monday = today - timedelta(today.weekday())
    this_and_next_week = [day for day in taught if day >= monday][:10]
    assert all(today < meeting.date and meeting.date in this_and_next_week for meeting in [*changed, *events])
    assert any(meeting.cancelled for meeting in changed)
    assert any((meeting.date, meeting.start) != (meeting.original.date, meeting.original.start) for meeting in changed)
    assert len(events) == term.unavailabilities.count() == 1
    # In a break, the public week opens on the next one with teaching.
    week = client.get("/timetables/demo/", {"by": "curriculum", "of": "BT1"}).text
    assert f'data-date="{next(day for day in taught if day >= today)}"' in week


def test_the_demo_and_a_real_term_with_the_same_rooms_and_lecturers_do_not_keep_each_other_out(db):
    demo = load_demo()
    apply_data(real := Term(code="real"), term_data(demo))
    real.refresh_from_db()
    publish(real, demo.versions.get().sessions, None, revision=real.revision, notify=False)
    demo.delete()
    assert load_demo().date_changes.exists()
