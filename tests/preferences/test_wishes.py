import pytest

from optimizer import Session, Settings
from planning.runs.models import Timetable
from planning.runs.starting import start_run
from planning.terms.data import problem_of
from planning.terms.saving import save_entry
from preferences.wishes import WishReport, wishes_in
from tests.preferences.helpers import entry, link, small_term
from tests.publishing.helpers import published

SESSIONS = [
    Session("ALG", "Mon 08:00", "R1"),
    Session("ALG", "Mon 10:00", "R1"),
    Session("SEM", "Wed 14:00", "R1"),
    Session("BIO", "Tue 08:00", "R1"),
]


def test_after_publication_a_lecturer_sees_which_of_their_own_wishes_were_met(client, term, form):
    form("bob").submit(SEM={"preferred": ["Wed 14:00"]})
    form("ada").submit(
        unavailable=["Fri 08:00"],
        within_day="breaks",
        across_week="spread",
        teaching_days="2",
        ALG={"preferred": ["Mon 08:00", "Mon 10:00"]},
        SEM={"preferred": ["Thu 14:00"]},
    )
    assert "published timetable" not in client.get(link(term, "ada")).text
    published(term, SESSIONS)
    save_entry(entry(term, "ALG"), {"id": "RENAMED"}, None)
    page = client.get(link(term, "ada"))
    assert {wish.text: wish.met for wish in page.context["wishes"]} == {
        "No teaching in blocked periods": True,
        "Within a day: With breaks": False,
        "Across the week: Spread over the week": True,
        "Teaching days a week: 2": True,
        "Algebra in preferred periods": True,
        "Seminar in preferred periods": False,
        "Seminar at last year’s time": True,
    }
    assert "1 missing break in teaching" in page.text


def test_a_long_session_must_lie_wholly_in_the_preferred_periods_and_limits_are_checked(db):
    course = {"id": "C", "seats": 1, "lecturers": ["L"], "length": 2, "preferred": ["Mon 08:00"]}
    lecturer = {"id": "L", "unavailable": ["Mon 10:00"], "max_per_day": 1}
    problem = problem_of(small_term(courses=[course], lecturers=[lecturer]))
    wishes = WishReport(problem, [Session("C", "Mon 08:00", "R1")]).of("L")
    assert [wish.met for wish in wishes] == [False, False, False]


@pytest.mark.parametrize(("from_own_timetable", "count"), [(False, 2), (True, 1)])
def test_keeping_a_time_is_no_wish_in_a_run_from_the_planners_own_timetable(db, from_own_timetable, count):
    course = {"id": "C", "seats": 1, "lecturers": ["L"], "preferred": ["Mon 08:00"], "previous": ["Mon 10:00"]}
    run = start_run(
        small_term(courses=[course], lecturers=[{"id": "L"}]), None, Settings(small_steps=from_own_timetable)
    )
    timetable = Timetable(run=run)
    timetable.sessions = (Session("C", "Mon 08:00", "R1"),)
    [(_, wishes)] = wishes_in(timetable)
    assert len(wishes) == count
