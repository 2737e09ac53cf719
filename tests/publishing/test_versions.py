import json

import pytest
from django.urls import reverse

from optimizer import Session
from planning.editing.drafting import changing, make_draft
from planning.publishing.differences import differences
from planning.publishing.versions import NotPublishable, VersionConflict
from planning.terms.deleting import delete_entries
from planning.terms.saving import add_entry, save_entry
from tests.publishing.helpers import SESSIONS, moved, published
from tests.runs.helpers import finished_run
from timetable_site.accounts import privacy
from timetable_site.mail.models import Mail
from timetable_site.mail.sending import send_due

PUBLISHED = "/terms/winter/published/"


def test_a_version_is_frozen_and_holds_no_wishes(term):
    published(term, SESSIONS)
    save_entry(term.courses.get(code="ALG"), {"name": "Geometry"}, None)
    delete_entries(term, [term.rooms.get(code="HALL")], None)
    version = term.versions.get()
    assert (version.number, sorted(version.sessions)) == (1, sorted(SESSIONS))
    assert version.problem.course["ALG"].name == "Algebra"
    stored = json.dumps(version.problem_data)
    assert not [word for word in ('14:15"]', "Wed 12:15", "breaks", "max_per_day", "example.org") if word in stored]


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (
            lambda t: save_entry(t.rooms.get(code="HALL"), {"unavailable": ["Mon 08:15"]}, None),
            "Great Hall,Algebra (Lecture),Mon 08:15",
        ),
        (lambda t: save_entry(t.courses.get(code="STAT"), {"seats": 101}, None), "Great Hall,Statistics"),
        (
            lambda t: save_entry(t.courses.get(code="ALG-T"), {"lecturers": ["CY"]}, None),
            "Cy Specimen,Statistics,Tue 08:15",
        ),
        (lambda t: delete_entries(t, [t.rooms.get(code="LAB")], None), "Algebra (Tutorial),LAB,deleted"),
        (lambda t: add_entry(t, "course", {"id": "NEW", "seats": 1}, None), "NEW,lacks"),
    ],
)
def test_a_timetable_that_has_become_invalid_is_refused_with_its_clash(term, change, words):
    revision = term.revision
    change(term)
    with pytest.raises(NotPublishable) as refused:
        published(term, SESSIONS, revision=revision)
    assert all(word in refused.value.reasons[0].text for word in words.split(","))
    assert not term.versions.exists()


def test_renamed_and_deleted_courses_are_followed(term):
    first = published(term, SESSIONS)
    save_entry(term.courses.get(code="ALG"), {"id": "ALG1"}, None)
    delete_entries(term, [term.courses.get(code="STAT")], None)
    second = published(term, SESSIONS, revision=first.term_revision)
    assert Session("ALG1", "Mon 08:15", "HALL") in second.sessions
    assert [(d.old.title, d.new) for d in differences(first, second)] == [("Statistics", None)]


def test_publishing_twice_makes_one_version_and_a_rival_is_caught(term):
    assert published(term, SESSIONS, number=1) == published(term, SESSIONS[::-1], number=1)
    with pytest.raises(VersionConflict):
        published(term, moved("ALG", "Mon 08:15", period="Mon 10:15"), number=1)


def test_only_affected_lecturers_are_told_and_only_their_own_changes(term, smtp):
    published(term, SESSIONS, notify=False)
    save_entry(term.courses.get(code="STAT"), {"lecturers": ["ADA"]}, None)
    version = published(term, moved("ALG", "Mon 08:15", period="Wed 10:15"), note="Roof <repairs> & more")
    send_due()
    (mail,) = smtp
    text = mail.get_content()
    assert (mail["To"], mail["Subject"]) == ("lecturer@example.org", "Your timetable for Winter 2026/27 has changed")
    for part in ("Before: Mon 08:15–09:45, Great Hall", "Now: Wed 10:15–11:45", "New: Tue 08:15", "<repairs> & more"):
        assert part in text
    assert "Thu" not in text
    assert {n.lecturer.code: bool(n.mail) for n in version.notices.all()} == {"ADA": True, "CY": False}


def confirm(client, url):
    form = client.get(url).context["form"]
    return client.post(url, form.initial | {"notify": "on"}, follow=True)


def test_a_runs_timetable_is_published_from_its_page(term, planner_client):
    timetable = finished_run(term).points.first().timetable
    url = f"{PUBLISHED}from-timetable/{timetable.pk}/"
    assert url in planner_client.get(timetable.get_absolute_url()).text
    assert "Version 1 is published" in confirm(planner_client, url).text
    assert Mail.objects.count() == 2
    timetable.run.delete()
    assert sorted(term.versions.get().sessions) == sorted(timetable.sessions)


def test_going_back_makes_a_new_version(term, planner_client):
    published(term, SESSIONS)
    published(term, moved("ALG", "Mon 08:15", period="Mon 14:15"))
    assert "Mon 14:15–15:45" in planner_client.get(f"{PUBLISHED}2/").text
    confirm(planner_client, f"{PUBLISHED}from-version/1/")
    version = term.versions.first()
    assert (version.number, version.restores, sorted(version.sessions)) == (3, 1, sorted(SESSIONS))
    assert "No session has another" in planner_client.get(f"{PUBLISHED}3/?since=1").text
    comparison = planner_client.get(reverse("choosing:compare", args=["winter"]) + "?of=v2&of=v3").text
    assert "Version 2" in comparison and "Mon 14:15" in comparison


def test_a_draft_that_changed_after_the_preview_is_not_published(term, planner_client):
    draft, url = make_draft(term, SESSIONS, term.revision, None), f"{PUBLISHED}from-draft/1/"
    seen = planner_client.get(url).context["form"].initial
    with changing(draft, draft.version, None):
        pass
    page = planner_client.post(url, seen | {"note": "Kept"})
    assert "Not published yet" in page.text and 'value="Kept"' in page.text
    assert not term.versions.exists()
    assert "Version 1 is published" in confirm(planner_client, url).text


def test_planners_are_warned_when_the_data_overtakes_the_published_timetable(term, planner_client):
    published(term, SESSIONS)
    save_entry(term.lecturers.get(code="ADA"), {"teaching_days": 2}, None)
    assert "have changed" not in planner_client.get(PUBLISHED).text
    save_entry(term.lecturers.get(code="ADA"), {"name": "Ada Exemplar"}, None)
    assert "have changed" in planner_client.get(PUBLISHED).text
    save_entry(term.lecturers.get(code="ADA"), {"unavailable": ["Mon 08:15"]}, None)
    for url in (PUBLISHED, f"{PUBLISHED}from-version/1/"):
        assert "Ada Exemplar is not available" in planner_client.get(url).text
    planner_client.post(f"{PUBLISHED}from-version/1/draft/")
    assert sorted(term.drafts.get().state.sessions) == sorted(SESSIONS)


def test_a_lecturer_is_exported_and_erased_from_every_version(term, client):
    published(term, SESSIONS, public=True, note="Dr Example is away")
    save_entry(term.lecturers.get(code="ADA"), {"id": "ADA2"}, None)
    published(term, SESSIONS)
    person = privacy.everyone()["lecturer@example.org"]
    assert len(privacy.export(person)["publishing"]["sessions"]) == 4
    privacy.erase(person)
    stored = json.dumps(list(term.versions.values()), default=str)
    assert "ADA" not in stored and "Example" not in stored and "Bo Sample" in stored
    assert differences(*term.versions.all()) == []
    assert "Algebra" in client.get("/timetables/winter/").text


def test_erasure_keeps_a_note_that_has_the_name_only_inside_other_words(term):
    published(term, SESSIONS)
    term.versions.update(note="Adapted to the rooms")
    privacy.erase(privacy.everyone()["lecturer@example.org"])
    assert term.versions.get().note == "Adapted to the rooms"
