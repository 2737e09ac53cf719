from datetime import date

import pytest

from planning.publishing.audience import make_public
from planning.publishing.feed_addresses import feed_path
from planning.terms.saving import add_entry, save_entry
from tests.publishing.helpers import SESSIONS, moved, published, small_term
from tests.publishing.test_editions import text_of
from tests.students.helpers import SITE, WEEK, add_event, change, mine, token, week_in


def found(client, query):
    sections = client.get(f"{SITE}start/", {"q": query}).context["sections"]
    return {own.name: address for section in sections for own, address in section.shown}


def listed(client, query=""):
    context = client.get(f"{SITE}changes/?{query}").context
    changes = [*context["changes"], *(own for _, changes in context["versions"] for own in changes)]
    return [f"{own.title}: {' · '.join(own.texts)}" for own in changes]


@pytest.mark.slow
def test_the_site_opens_on_the_running_term_or_else_the_next(db, client, set_today):
    assert client.get("/").url == "/sign-in/"
    published(small_term(), SESSIONS, public=True)
    published(small_term("summer", starts_on="2027-04-12", ends_on="2027-07-16", holidays=[]), SESSIONS, public=True)
    for today, code in {
        "2026-09-01": "winter",
        "2027-02-05": "winter",
        "2027-02-06": "summer",
        "2028-01-01": "summer",
    }.items():
        set_today(today)
        assert client.get("/").url == f"/timetables/{code}/start/"
    assert 'href="/sign-in/"' in client.get("/", follow=True).text


def test_search_ignores_case_and_accents(term, client):
    for query in ("muller", "MUELLER bo", "Mu\u0308ller"):
        assert list(found(client, query)) == ["Bo Müller-Sample"]
    assert list(found(client, "tutorial pra")) == ["Practice"] and not found(client, "tutorial")
    assert list(found(client, "ethiq")) == ["Éthique"]
    assert list(found(client, "physics")) == ["Physics", "Physics · Group A", "Physics · Group B"]
    assert client.get(found(client, "great")["Great Hall"]).context["grid"].title == "Great Hall"
    assert found(client, "%(") == found(client, "x" * 5000) == {}


def test_what_only_a_single_date_knows_can_be_found_and_opened(term, client):
    stand_in = add_entry(term, "lecturer", {"id": "NEW", "name": "Dee Newcomer"}, None)
    room = add_entry(term, "room", {"id": "ANNEX", "name": "Annex", "seats": 90}, None)
    course = add_entry(term, "course", {"id": "TRIP", "name": "Field trip", "seats": 9}, None)
    assert found(client, "newcomer") == found(client, "annex") == found(client, "field") == {}
    change(term, "ALG", "2026-10-19", lecturers=[stand_in], rooms=[room])
    add_event(term, "To the coast", course=course)
    for name in ("Dee Newcomer", "Annex"):
        address = f"{found(client, name)[name]}&week=2026-10-19"
        page = client.get(address)
        assert [block.title for block in page.context["grid"].blocks] == ["Algebra"]
        assert week_in(client.get(page.context["feed_url"]).content, "2026-10-19") == ["Mon 08:15 Algebra"]
        assert "Algebra" in text_of(client.get(address.replace("?", "timetable.pdf?")))
    assert "To the coast" in client.get(found(client, "field")["Field trip"]).text


def test_a_courses_page_has_its_coming_dates_with_their_changes(term, client, set_today):
    change(term, "ALG", "2027-02-01", cancelled=True, note="Conference")
    set_today("2027-01-20")
    address = found(client, "algebra")["Algebra"]
    dates = client.get(address).context["dates"]
    assert [(day, b.status, b.note) for day, b in dates] == [
        (date(2027, 1, 25), "", ""),
        (date(2027, 2, 1), "cancelled", "Conference"),
    ]
    assert len(client.get(f"{address}?all=yes").context["dates"]) == 14
    assert week_in(client.get(f"{address}calendar.ics").content, "2027-01-25") == ["Mon 08:15 Algebra"]
    assert client.get(f"{SITE}courses/999999/").status_code == 404


def test_a_week_opens_on_today_or_after_its_last_day_on_the_next_and_is_kept(term, client, set_today):
    for today, monday in {"2026-10-23": 19, "2026-10-24": 26}.items():
        set_today(today)
        page = client.get(SITE)
        assert page.context["week"].start == date(2026, 10, monday) and "by=room#week" in page.text
    page = client.get(f"{SITE}?week=2026-10-12")
    assert (page.context["week"].previous, page.context["week"].next) == (None, date(2026, 10, 19))
    assert "?by=room&amp;week=2026-10-12#week" in page.text and 'name="week" value="2026-10-12"' in page.text
    assert client.get(f"{SITE}?week=2027-02-01").context["week"].next is None


@pytest.mark.slow
def test_changes_are_listed_for_the_term_and_for_each_timetable(term, client, set_today):
    set_today("2026-10-15")
    change(term, "ALG", "2026-10-19", cancelled=True)
    change(term, "TUT", "2026-10-20", start="12:15")
    published(term, moved("LAW", "Mon 10:15", WEEK, period="Tue 14:15"), valid_from=date(2026, 12, 1))
    tutorial, algebra = "Practice: Moved to Tue 20 Oct, 12:15–13:45", "Algebra: Cancelled"
    law = "Contracts: Moved to Tue 14:15–15:45"
    assert listed(client) == [tutorial, algebra, law]
    assert listed(client, "by=curriculum&of=L1") == [law]
    assert listed(client, "by=room&of=LAB") == listed(client, f"course={term.courses.get(code='TUT').pk}") == [tutorial]
    assert listed(client, f"mine={token(term, TUT=1)}") == [tutorial, algebra]
    assert listed(client, f"mine={token(term, TUT=2)}") == [algebra]
    for query in ("by=room&of=none", "of=L1", "course=x", "mine=x"):
        assert client.get(f"{SITE}changes/?{query}").status_code == 404


@pytest.mark.slow
def test_unless_lecturers_are_public_nothing_public_names_them(term, client, admin_client, lecturer_client):
    ada, bo = term.lecturers.all()
    change(term, "ALG", "2026-10-19", lecturers=[bo])
    change(term, "ALG", "2026-10-26", lecturers=[bo], start="14:15")
    add_event(term, "Welcome", lecturers=[bo], curricula=[term.curricula.get(code="Y1")])
    save_entry(term.courses.get(code="OPT"), {"lecturers": ["ADA"]}, None)
    published(term, WEEK)
    own, course = mine(term, OPT=None), f"{SITE}courses/{term.courses.get(code='ALG').pk}/"
    feed = feed_path(term.publication, "curriculum", term.curricula.get(code="A").pk, private=False)
    addresses = [feed, own, f"{own}calendar.ics", f"{own}timetable.pdf", course, f"{course}calendar.ics"]
    addresses += [f"{SITE}changes/", f"{SITE}start/?q=ample", f"{SITE}timetable.pdf?by=room", f"{SITE}?of=A"]
    addresses += [f"{SITE}?of=A&week=2026-10-{day}" for day in (19, 26)]
    addresses += [f"{SITE}timetable.csv?of=A", f"{SITE}timetable.csv?of=A&week=all"]

    def naming():
        texts = {address: text_of(client.get(address)).replace("\r\n ", "") for address in addresses}
        return [address for address, text in texts.items() if "Example" in text or "Sample" in text]

    assert naming() == addresses
    admin_client.post("/terms/winter/published/public/", {"kind": ["curriculum", "room"]})
    assert naming() == []
    assert client.get(f"{SITE}?by=lecturer&of=BO").url.startswith("/sign-in/")
    closed = ["timetable.csv", "timetable.xlsx?week=all", "timetable.pdf?by=lecturer", f"lecturer/{bo.pk}.ics"]
    closed += ["timetable.csv?by=lecturer&of=BO", "changes/?by=lecturer&of=BO"]
    assert {client.get(SITE + address).status_code for address in closed} == {404}
    assert "Sample" in client.get(feed_path(term.publication, "lecturer", bo.pk)).text
    assert lecturer_client.get(SITE).context["grid"].title == ada.name
    assert list(found(lecturer_client, "ample")) == [ada.name]
    assert "Sample" not in lecturer_client.get(f"{SITE}timetable.csv?by=curriculum&of=A").text


def test_courses_are_closed_with_the_curricula_and_bookings_with_the_rooms(term, client):
    add_event(term, "Choir", rooms=[term.rooms.get(code="HALL")])
    change(term, "LAW", "2026-10-19", cancelled=True)
    make_public(term.publication, ["room"])
    own, course = mine(term), f"{SITE}courses/{term.courses.get(code='ALG').pk}/"
    for address in (own, f"{own}choose/", f"{own}timetable.pdf", course, f"{SITE}programmes/", f"{SITE}?by=curriculum"):
        assert client.get(address).url.startswith("/sign-in/")
    assert {client.get(f"{address}calendar.ics").status_code for address in (own, course)} == {404}
    assert found(client, "physics") == found(client, "algebra") == {}
    assert "Physics" not in client.get(f"{SITE}start/").text + client.get(SITE).text
    assert listed(client) == ["Contracts: Cancelled", "Choir: New, in Great Hall"]
    make_public(term.publication, ["curriculum"])
    assert listed(client) == ["Contracts: Cancelled"] and found(client, "great") == {}
    make_public(term.publication, ["lecturer"])
    assert listed(client) == []
