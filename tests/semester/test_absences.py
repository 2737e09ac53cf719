from planning.publishing.dated.consequences import collisions_in
from planning.publishing.dated.semester import Semester
from planning.publishing.dated.unavailability import mark_unavailable, meetings_hit
from tests.semester.helpers import book, fields, held, meeting, november, send, url
from timetable_site.mail.models import Mail


def absence(term, kind, code, first=9, last=20):
    row = mark_unavailable(getattr(term, f"{kind}s").get(code=code), november(first), november(last), reason="Flu")
    return row, url("absence", row.pk)


def test_an_absence_is_entered_edited_and_removed(term, planner_client):
    ada = term.lecturers.get(code="ADA")
    page = send(planner_client, url("new_absence", "lecturer"), subject=ada.pk, starts_on="2026-11-09").url
    assert "1 meeting affected" in planner_client.get(page).text
    edit = url("edit_absence", term.unavailabilities.get().pk)
    assert "must be after the start" in send(planner_client, edit, ends_on="2026-11-01").text
    send(planner_client, edit, ends_on="2026-11-16", end="08:00")
    assert "2 meetings affected" in planner_client.get(url("overview")).text
    planner_client.post(url("remove_absence", term.unavailabilities.get().pk))
    assert not term.unavailabilities.exists()


def test_the_proposed_times_fit_together_and_make_one_mail(term, planner_client):
    """All four lectures would like the same first free time after the absence."""
    Mail.objects.all().delete()
    book(term, "AULA", 14, lecturers=[term.lecturers.get(code="ADA")])
    row, page = absence(term, "lecturer", "ADA")
    assert send(planner_client, page, note="Ada is away").status_code == 302
    semester = Semester(term)
    assert (meetings_hit(semester, row), collisions_in(semester)) == ([], [])
    assert [(m.moved, m.cancelled, m.note) for m in semester.changed_from()] == [(True, False, "Ada is away")] * 4
    assert Mail.objects.count() == 1


def test_a_closure_sends_meetings_and_events_to_free_rooms(term, planner_client):
    book(term, "HALL", 14)
    book(term, "AULA", 12, name="Ball")
    send(planner_client, absence(term, "room", "HALL")[1])
    assert [m.place for m in Semester(term).changed_from()] == ["Aula", "Aula", "North Hall", "Aula", "Aula", "Aula"]
    assert ("Conference", "2026-11-14", "08:00–18:00", "Aula") in held(term)


def test_nothing_is_applied_if_one_remedy_has_been_overtaken_and_the_choices_stay(term, planner_client):
    book(term, "HALL", 14)
    _, page = absence(term, "room", "HALL")
    chosen = fields(planner_client.get(page)) | {meeting(term, "ALG", 9).key: ["cancel=yes"], "note": ["Leak"]}
    book(term, "AULA", 14, name="Ball")
    refused = planner_client.post(page, chosen)
    assert "Aula is taken by “Ball”" in refused.text and not term.date_changes.exists()
    assert fields(refused) | {"csrfmiddlewaretoken": 0} == chosen | {"csrfmiddlewaretoken": 0}


def test_the_past_is_left_and_without_a_free_time_there_is_a_stand_in(term, planner_client, set_today):
    set_today("2027-02-02")
    ada = term.lecturers.get(code="ADA")
    row = mark_unavailable(ada, term.ends_on.replace(day=1), term.ends_on)
    send(planner_client, url("absence", row.pk))
    assert [(m.date.day, m.lecturers[0].code) for m in Semester(term).changed_from()] == [(4, "BO")]
