import pytest

from optimizer import Session
from planning.publishing import file_cache
from planning.students.choices import MOST_PICKS, Choice
from planning.students.views import mine as views
from planning.terms.deleting import delete_entries
from planning.terms.saving import add_entry, save_entry
from tests.publishing.helpers import published
from tests.publishing.test_editions import text_of
from tests.students.helpers import SITE, WEEK, add_event, mine, public_term, token, week_in


def ticks(term, **values):
    return {f"course-{term.courses.get(code=code).pk}": value for code, value in values.items()}


def test_page_calendar_and_pdf_have_only_the_students_own_sessions_and_are_not_kept(term, client):
    address = mine(term, TUT=2, OPT=None)
    feed = client.get(f"{address}calendar.ics")
    usual = ["Mon 08:15 Algebra", "Wed 08:15 Practice (Tutorial 2)", "Thu 08:15 Soldering"]
    assert week_in(feed.content, "2026-10-19") == usual
    assert week_in(feed.content, "2026-10-26") == [*usual, "Fri 08:15 Optics"]
    for text in (client.get(address).text, text_of(client.get(f"{address}timetable.pdf"))):
        assert all(word in text for word in ("Algebra", "Tutorial 2", "Soldering", "Optics"))
        assert not any(word in text for word in ("Tutorial 1", "Welding", "Acoustics", "Contracts"))
    assert "Optics" not in text_of(client.get(f"{address}timetable.pdf?week=2026-10-19"))
    assert client.get(f"{address}calendar.ics", headers={"If-None-Match": feed["ETag"]}).status_code == 304
    assert not file_cache.root().exists()


def test_without_javascript_the_form_shows_clashes_but_not_between_a_and_b_weeks(term, client):
    answers = ticks(term, TUT="1", ETH="all", OPT="all", ACO="all")
    page = client.post(f"{mine(term)}choose/", answers | {"check": "yes"})
    assert page.context["form"].clash_count == 1 and not page.cookies.get("my_timetable")
    assert "Clashes with Practice (Tutorial 1)" in page.text and "Clashes with Optics" not in page.text
    page = client.post(f"{mine(term)}choose/", answers, follow=True)
    assert page.context["clashes"] == ["Practice (Tutorial 1) clashes with Éthique (Lecture)."]


@pytest.mark.parametrize(("weeks", "count"), [([2, 4], 0), ([2, 3], 1)])
def test_lists_of_weeks_clash_only_if_they_share_a_week(term, client, weeks, count):
    save_entry(term.courses.get(code="ETH"), {"weeks": weeks}, None)
    published(term, [s._replace(period="Fri 08:15") if s.course == "ETH" else s for s in WEEK])
    assert client.get(f"{mine(term, OPT=None, ETH=None)}choose/").context["form"].clash_count == count


def test_the_browser_remembers_its_own_choice_and_not_a_friends(term, client):
    assert client.get(f"{SITE}mine/").url == f"{SITE}programmes/"
    own, friends = mine(term, seen=1, TUT=2), mine(term, "B", TUT=1)
    response = client.post(f"{mine(term)}choose/", ticks(term, TUT="2", LAW="all", OPT="7"))
    assert response.url == own and response.cookies["my_timetable"]["path"] == SITE
    assert "Remember as my timetable" in client.get(friends).text
    assert client.get(f"{SITE}mine/").url == own
    assert "Open my timetable" in client.get("/", follow=True).text
    client.post(f"{friends}remember/")
    assert client.get(f"{SITE}mine/").url == friends
    client.post(f"{friends}remember/", {"forget": "yes"})
    assert client.get(f"{SITE}mine/").url == f"{SITE}programmes/"


@pytest.mark.slow
def test_a_new_version_is_followed_and_what_has_gone_or_is_new_is_named(term, client, set_today):
    address = mine(term, seen=1, TUT=2, OPT=None, ACO=None, ETH=None)
    set_today("2026-11-01")
    save_entry(term.courses.get(code="OPT"), {"name": "Lasers", "id": "LAS"}, None)
    delete_entries(term, [term.courses.get(code="ACO")], None)
    add_entry(term, "course", {"id": "ART", "name": "Drawing", "seats": 5}, None)
    add_entry(term, "course", {"id": "SEM", "name": "Proofs", "kind": "tutorial", "seats": 5, "sessions": 2}, None)
    lists = {"mandatory": ["ALG", "TUT", "SEM"], "elective": {"LAS": 1, "ART": 1}}
    save_entry(term.curricula.get(code="Y1"), lists, None)
    sessions = [s._replace(course="LAS") if s.course == "OPT" else s for s in WEEK if s.course != "ACO"]
    sessions += [Session("ART", "Mon 14:15", "LAB"), *(Session("SEM", f"{d} 12:15", "LAB") for d in ("Mon", "Tue"))]
    published(term, sessions)
    assert client.get(address).context["advice"] == [
        "Acoustics (Lecture) is no longer held.",
        "Éthique (Lecture) is no longer offered to your group. It stays here until you untick it.",
        "Choose a session of Proofs (Tutorial). Until then, all are shown.",
        "Newly mandatory: Proofs (Tutorial).",
        "New to choose from: Drawing (Lecture).",
    ]
    feed = client.get(f"{address}calendar.ics").content
    assert week_in(feed, "2026-10-19")[-1] == "Fri 08:15 Acoustics"
    later = week_in(feed, "2026-11-09")
    assert later[-1] == "Fri 08:15 Lasers" and sum("Proofs" in text for text in later) == 2


def test_a_tutorial_whose_chosen_session_has_gone_stays_in_the_timetable(db, client):
    term = public_term()
    save_entry(term.courses.get(code="TUT"), {"sessions": 3}, None)
    published(term, [*WEEK, Session("TUT", "Wed 14:15", "LAB")])
    address = mine(term, TUT=3)
    save_entry(term.courses.get(code="TUT"), {"sessions": 2}, None)
    published(term, WEEK)
    page = client.get(address)
    assert page.context["advice"][0].startswith("Session 3 of Practice (Tutorial) is no longer held.")
    assert [b.status_text for b in page.context["grid"].blocks if b.number] == ["Not chosen yet"] * 2


def test_it_has_the_events_of_the_group_and_of_the_courses_that_are_taken(term, client):
    physics, other = [term.curricula.get(code="Y1")], [term.curricula.get(code="B")]
    add_event(term, "Welcome", "16:00", curricula=physics)
    add_event(term, "Outing of B", "17:00", curricula=other)
    add_event(term, "Optics exam", "18:00", course=term.courses.get(code="OPT"))
    add_event(term, "Acoustics exam", "19:00", course=term.courses.get(code="ACO"), curricula=physics)
    feed = client.get(f"{mine(term, TUT=1, OPT=None)}calendar.ics").content
    assert [text for text in week_in(feed, "2026-10-19") if text.startswith("Wed")] == [
        "Wed 16:00 Welcome",
        "Wed 18:00 Optics exam",
    ]


def test_a_cohort_or_a_group_that_is_gone_is_asked_for_again(term, client):
    assert "divided into groups" in client.get(mine(term, "Y1")).text
    assert [name for name, _ in client.get(f"{mine(term, 'Y1')}choose/").context["links"]] == ["Group A", "Group B"]
    page = client.get(f"{SITE}mine/999999-888888/")
    assert len(page.context["advice"]) == 2 and not page.context["grid"].blocks
    assert client.get(f"{SITE}mine/999999/choose/").url == f"{SITE}programmes/"


@pytest.mark.parametrize("text", ["x", "1-", "1-2_0", "1-v", "9" * 19, "１", "1" + "-2" * (MOST_PICKS + 1)])
def test_an_address_that_is_no_choice_is_not_found(term, client, text):
    assert Choice.read(text) is None
    for rest in ("", "choose/", "calendar.ics", "timetable.pdf"):
        assert client.get(f"{SITE}mine/{text}/{rest}").status_code == 404


def test_too_many_courses_are_refused_with_the_ticks_kept(term, client, monkeypatch):
    monkeypatch.setattr(views, "MOST_PICKS", 2)
    page = client.post(f"{mine(term)}choose/", ticks(term, TUT="2", OPT="all", ACO="all"))
    assert "You have chosen 3 courses, but a timetable can hold at most 2" in page.text
    assert page.context["form"].offer.choice.lasting_token == token(term, TUT=2, OPT=None, ACO=None)
