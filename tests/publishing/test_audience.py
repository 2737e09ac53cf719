import pytest

from planning.publishing.feed_addresses import feed_path
from planning.terms.saving import save_entry
from tests.publishing.helpers import SESSIONS, moved, published

PAGE = "/timetables/winter/"


def test_a_private_timetable_is_closed_to_outsiders(term, client, lecturer_client):
    assert client.get(PAGE).status_code == 404
    published(term, SESSIONS)
    save_entry(term.lecturers.get(code="ADA"), {"email": ""}, None)
    for url in (PAGE, f"{PAGE}timetable.csv", f"{PAGE}timetable.pdf"):
        assert client.get(url).url.startswith("/sign-in/")
        assert lecturer_client.get(url).status_code == 403
    assert "Winter" not in client.get("/timetables/").text + lecturer_client.get("/timetables/").text


@pytest.mark.parametrize(
    "address", ["", "?by=lecturer&of=BO", "?by=curriculum", "timetable.csv", "timetable.csv?by=room"]
)
def test_lecturers_see_only_their_own_week_of_a_private_timetable(term, lecturer_client, address):
    published(term, SESSIONS)
    text = lecturer_client.get(PAGE + address).text
    assert "Algebra" in text and "Optics" not in text and "Bo Sample" not in text
    assert lecturer_client.get(f"{PAGE}timetable.csv?by=lecturer&of=BO").status_code == 404


def test_only_an_admin_makes_it_public(term, client, planner_client, admin_client, lecturer_client):
    published(term, SESSIONS)
    assert planner_client.post("/terms/winter/published/public/", {"public": "yes"}).status_code == 403
    admin_client.post("/terms/winter/published/public/", {"public": "yes"})
    page = client.get(PAGE)
    assert "Winter" in client.get("/timetables/").text
    assert [(b.session.period, b.suits) for b in page.context["grid"].blocks if b.suits is not None] == [
        ("Tue 08:15", False),
        ("Wed 08:15", True),
    ]
    assert lecturer_client.get(PAGE).context["grid"].title == "Ada Example"
    feed = page.context["feed_url"]
    assert client.get(feed).status_code == 200
    admin_client.post("/terms/winter/published/public/", {"public": "no"})
    assert client.get(feed).status_code == 404


def test_a_private_link_opens_one_calendar_until_it_is_replaced(term, client, admin_client):
    published(term, SESSIONS)
    ada, bo = (term.lecturers.get(code=code).pk for code in ("ADA", "BO"))
    path = feed_path(term.publication, "lecturer", ada)
    assert client.get(path).status_code == 200
    for other in (path.replace(f"/{ada}.ics", f"/{bo}.ics"), path.replace("lecturer", "room"), path + "é"):
        assert client.get(other).status_code == 404
    admin_client.post("/terms/winter/published/renew-links/")
    assert client.get(path).status_code == 404


def test_earlier_versions_are_for_planners(term, planner_client, lecturer_client):
    published(term, SESSIONS, public=True)
    published(term, moved("ALG", "Mon 08:15", period="Mon 14:15"))
    old = "/terms/winter/published/1/grid/"
    assert "has been replaced" in planner_client.get(old).text
    assert "Mon,08:15" in planner_client.get(f"{old}timetable.csv").text
    assert "Mon,14:15" in lecturer_client.get(f"{PAGE}timetable.csv").text
    assert lecturer_client.get(old).status_code == 403
