from django.http import QueryDict
from hypothesis import given
from hypothesis import strategies as st

from optimizer import Session
from planning.choosing.comparables import Comparable
from planning.choosing.marked_weeks import changes_between, marked_weeks
from planning.editing.moving import move_session
from tests.editing.helpers import BIOLOGY, small_draft, words
from tests.optimizer.small import timetable
from tests.runs.helpers import small_problem

DATA = {
    "rooms": [{"id": room, "seats": 50} for room in "RS"],
    "lecturers": [{"id": "L"}],
    "courses": [{"id": code, "seats": 10, "lecturers": ["L"] * (code == "a")} for code in "abcde"],
    "curricula": [{"id": "few", "mandatory": ["b"]}, {"id": "many", "mandatory": [*"abcde"]}, {"id": "no"}],
}
BEFORE = "a Mon 8 R, b Mon 10 R, c Tue 8 R, d Tue 10 R"
AFTER = "a Tue 8 S, b Mon 10 S, c Tue 8 R, e Mon 8 R"


def side(sessions, **data):
    sessions = timetable(sessions) if isinstance(sessions, str) else sessions
    return Comparable("", "A timetable", "", "", small_problem(**DATA | data), tuple(sessions))


def marks(query="", **data):
    marked = marked_weeks(side(BEFORE), side(AFTER, **data), QueryDict(query))
    return [sorted((b.course.id, b.status, b.status_text) for b in grid.blocks) for grid in marked.grids]


def test_the_week_that_differs_most_opens_with_both_places_of_what_moved():
    assert marks() == [
        [
            ("a", "added", "From Mon 08:00"),
            ("a", "away", "To Tue 08:00"),
            ("b", "changed", "Other room"),
            ("c", "", ""),
            ("d", "removed", "No place"),
            ("e", "added", "New"),
        ]
    ]
    weeks = marked_weeks(side(BEFORE), side(AFTER), QueryDict("week=gone")).weeks
    assert {label: [(week.code, len(week.changes)) for week in own] for label, own in weeks.items()} == {
        "Curricula": [("many", 4), ("few", 1)],
        "Lecturers": [("L", 1)],
        "Rooms": [("R", 4), ("S", 2)],
    }


def test_a_new_room_is_a_change_for_students_and_an_arrival_for_the_room():
    assert marks("week=curriculum:few&layout=two") == [[("b", "changed", "Other room")]] * 2
    assert ("b", "added", "Other room") in marks("week=room:S")[0]
    assert ("b", "away", "Other room") in marks("week=room:R")[0]


def test_terms_with_other_days_get_a_grid_each_even_if_only_one_has_the_lecturer():
    courses = [course | {"lecturers": []} for course in DATA["courses"]]
    found = marks("week=lecturer:L&layout=one", days=["Sun", "Mon", "Tue"], lecturers=[], courses=courses)
    assert found == [[("a", "away", "To Tue 08:00")], []]


def test_equal_timetables_have_no_marked_week():
    assert marked_weeks(side(BEFORE), side(BEFORE), QueryDict()) is None


SESSIONS = st.lists(
    st.builds(Session, st.sampled_from("ab"), st.sampled_from(["Mon 08:00", "Tue 08:00"]), st.sampled_from(["R", None]))
)


@given(SESSIONS, SESSIONS)
def test_the_changes_turn_one_timetable_into_the_other(before, after):
    made = list(before)
    for change in changes_between(side(before), side(after)):
        assert change.old != change.new
        assert len({session.course for session in change.sessions}) == 1
        if change.old:
            made.remove(change.old)
        if change.new:
            made.append(change.new)
    assert sorted(made, key=str) == sorted(after, key=str)


def test_the_comparison_shows_the_marked_week_and_its_controls_keep_what_is_compared(planner_client):
    move_session(small_draft(), 0, BIOLOGY, "Mon 14:00", None, None)
    page = planner_client.get("/terms/small/runs/compare/?of=s1&of=d1&week=lecturer:bo").text
    section = page.partition('id="marked"')[2].partition("</section>")[0]
    assert "From Mon 10:00 BIO" in words(section)
    assert "Algebra" not in section
    assert all(f'name="of" value="{key}"' in section for key in ("s1", "d1"))
