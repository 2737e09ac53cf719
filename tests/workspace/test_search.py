import pytest

from planning.editing.drafting import make_draft
from planning.terms.saving import add_entry, save_entry
from tests.publishing.helpers import SESSIONS, small_term
from tests.site.crawler import broken


@pytest.fixture
def find(planner_client):
    term = small_term()
    small_term("other")
    save_entry(term.rooms.get(code="LAB"), {"notes": "Schlüssel an der Pförtnerloge"}, None)
    add_entry(term, "rule", {"id": "R1", "type": "days", "lecturers": ["ADA"], "max": 3}, None)
    term.refresh_from_db()
    term.events.create(name="Open day", note="For schools")
    make_draft(term, SESSIONS, term.revision, None, "For the dean")

    def find(query):
        groups = planner_client.get("/terms/winter/search/", {"q": query}).context["groups"]
        return {group.title: group.hits for group in groups}

    return find


@pytest.mark.parametrize(
    ("query", "group", "first"),
    [
        ("example ada", "Lecturers", "Ada Example"),
        ("bo@example", "Lecturers", "Bo Sample"),
        ("alg-t", "Courses", "Algebra"),
        ("PFÖRTNER", "Rooms", "LAB"),
        ("first year", "Curricula", "First year"),
        ("dean", "Timetables", "For the dean"),
        ("schools", "Events", "Open day"),
        ("christmas", "Pages and settings", "Christmas"),
        ("room changes", "Pages and settings", "Room changes"),
        ("single sign-on", "Manual", "Single sign-on"),
    ],
)
def test_the_best_hit_comes_first(find, query, group, first):
    title, hits = next(iter(find(query).items()))
    assert (title, hits[0].title) == (group, first)


def test_a_lecturer_comes_with_their_week_courses_and_rules_from_this_term_alone(find, planner_client):
    found = find("Ada Example")
    [ada] = found["Lecturers"]
    assert [hit.title for hit in found["Courses"]] == ["Algebra"]
    assert found["Rules"][0].title.startswith("Ada Example: Teaches on at most 3 days")
    urls = [ada.week_url, *(hit.url for hits in found.values() for hit in hits)]
    assert broken((url, planner_client.get(url)) for url in urls) == []


@pytest.mark.parametrize("query", ["", "  ", "(*[\\", "%_", "x" * 5000])
def test_an_odd_query_finds_nothing(find, query):
    assert find(query) == {}
