from planning.publishing.dated.semester import Semester
from planning.publishing.dated.unavailability import mark_unavailable
from tests.semester.helpers import MONDAY, book, fields, held, send, url


def dates(*rows):
    names = ("date", "start", "end", "rooms")
    cells = {f"dates-{at}-{name}": text for at, row in enumerate(rows) for name, text in zip(names, row, strict=False)}
    return cells | {"dates-TOTAL_FORMS": len(rows)}


def add_seminar(client):
    rows = dates(("2026-11-14", "09:00", "16:00"), ("2026-11-21", "20:00", "00:00", "aula; LAB"), ())
    return send(client, url("new_event"), name="Moot", rooms="HALL", curricula="Y1", course="STAT", **rows)


def test_an_event_is_added_saved_unchanged_edited_and_deleted(term, planner_client):
    add_seminar(planner_client)
    both = [("Moot", "2026-11-14", "09:00–16:00", "Great Hall"), ("Moot", "2026-11-21", "20:00–24:00", "Aula, LAB")]
    assert held(term) == both
    event, updates = term.events.get(), term.updates.count()
    assert send(planner_client, url("event", event.pk)).status_code == 302
    assert (held(term), term.updates.count(), term.events.get().course_id) == (both, updates, event.course_id)
    send(planner_client, url("event", event.pk), **{"dates-0-DELETE": "on", "dates-1-rooms": "-"})
    assert held(term) == [("Moot", "2026-11-21", "20:00–24:00", "")]
    assert "Moot" in planner_client.get(url("events")).text
    planner_client.post(url("delete_event", event.pk))
    assert not term.events.exists()


def test_one_date_is_cancelled_and_held_after_all(term, planner_client):
    add_seminar(planner_client)
    page = url("meeting", Semester(term).events()[0].key)
    opened = fields(planner_client.get(url("event", term.events.get().pk)))
    send(planner_client, page, action="cancel")
    assert "in the meantime" in planner_client.post(url("event", term.events.get().pk), opened).text
    assert [row[1] for row in held(term)] == ["2026-11-21"]
    send(planner_client, page, action="restore")
    assert len(held(term)) == 2


def test_a_refused_event_keeps_what_was_typed(term, planner_client):
    for row, said in [
        (("2026-11-09", "09:00", "10:00"), "taken by “Algebra”"),
        (("2026-11-14", "09:00", "08:00"), "must be after the start"),
        (("2026-11-14", "09:00", "10:00", "Cellar"), "“Cellar” is not in this term"),
        ((), "This field is required"),
    ]:
        page = send(planner_client, url("new_event"), name="Moot", rooms="HALL", **dates(row))
        assert said in page.text and fields(page)["name"] == ["Moot"]
        assert fields(page)["dates-0-date"] == list(row[:1] or [""])
    assert not term.events.exists()


def test_the_finder_lists_free_rooms_smallest_first_and_leads_to_a_booking(term, planner_client):
    asked = {"date": "2026-11-09", "start": "09:00", "end": "11:00"}

    def free(**more):
        return [own.room.code for own in planner_client.get(url("finder"), asked | more).context["free"]]

    assert (free(), free(seats=40)) == (["LAB", "FAR", "AULA"], ["FAR", "AULA"])
    assert (free(site="North"), free(features="projector")) == (["LAB", "FAR"], ["AULA"])
    book(term, "AULA", 9)
    mark_unavailable(term.rooms.get(code="LAB"), MONDAY, MONDAY)
    assert free() == ["FAR"]
    send(planner_client, f"{url('new_event')}?date=2026-11-09&start=09:00&end=11:00&room=FAR", name="Viva")
    assert ("Viva", "2026-11-09", "09:00–11:00", "North Hall") in held(term)
