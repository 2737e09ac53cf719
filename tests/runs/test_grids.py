from django.template.loader import render_to_string

from optimizer import Session
from planning.runs.grids import week_grid
from planning.runs.week_picker import choose_owner
from tests.runs.helpers import small_problem

SLOTS = [{"start": f"{hour:02}:00", "end": f"{hour:02}:45"} for hour in range(8, 13)]


def course(code, **more):
    return {"id": code, "seats": 10, **more}


def layout(day):
    return [
        (band.row, band.length, [(s.row, s.length, [b.course.id for b in s.blocks]) for s in band.stacks])
        for band in day.bands
    ]


def test_overlapping_sessions_share_a_band_and_a_long_one_is_one_block():
    courses = [course("long", length=3), course("a"), course("b"), course("late", length=2), course("last")]
    problem = small_problem(slots=SLOTS, courses=courses)
    starts = {"b": "09", "long": "08", "a": "09", "late": "10", "last": "12"}
    grid = week_grid(problem, [Session(code, f"Mon {hour}:00", "R") for code, hour in starts.items()], None)
    assert layout(grid.days[0]) == [
        (1, 4, [(1, 3, ["long"]), (2, 1, ["a", "b"]), (3, 2, ["late"])]),
        (5, 1, [(1, 1, ["last"])]),
    ]
    assert (grid.blocks[0].time, grid.blocks[0].index) == ("08:00–10:45", 1)
    assert not grid.days[1].bands


def test_long_sessions_at_the_same_time_stand_side_by_side():
    problem = small_problem(courses=[course("a", length=2), course("b", length=2)])
    grid = week_grid(problem, [Session(code, "Mon 08:00", "R") for code in "ab"], None)
    assert layout(grid.days[0]) == [(1, 2, [(1, 2, ["a"]), (1, 2, ["b"])])]


def test_each_owner_sees_only_their_own_sessions():
    problem = small_problem(
        rooms=[{"id": "R", "seats": 50}, {"id": "S", "seats": 50}],
        lecturers=[{"id": "L"}],
        courses=[course("a", lecturers=["L"]), course("b"), course("c")],
        curricula=[{"id": "K", "mandatory": ["c"], "elective": {"b": 1}}],
    )
    sessions = [Session("a", "Mon 08:00", "R"), Session("b", "Tue 08:00", "R"), Session("c", "Tue 08:00", "S")]

    def seen(owner):
        return [(b.course.id, b.attendance, b.moved) for b in week_grid(problem, sessions, owner, sessions[:1]).blocks]

    assert seen(problem.curricula[0]) == [("c", "mandatory", False), ("b", "elective", False)]
    assert seen(problem.lecturers[0]) == [("a", "", True)]
    assert seen(problem.room["S"]) == [("c", "", False)]


def test_the_tutorial_session_that_fits_is_marked_for_each_week():
    problem = small_problem(
        courses=[course("a", weeks="A"), course("b", weeks="B"), course("t", kind="tutorial", sessions=2)],
        curricula=[{"id": "both", "mandatory": ["a", "b", "t"]}, {"id": "none", "mandatory": ["t"]}],
    )
    sessions = [Session(code, f"{day} 08:00", "R") for code, day in zip("abtt", ["Mon", "Tue"] * 2, strict=True)]

    def marks(curriculum):
        blocks = week_grid(problem, sessions, curriculum).blocks
        return [(block.suits, block.suits_week) for block in blocks if block.course.id == "t"]

    assert marks(problem.curricula[0]) == [(True, "B"), (True, "A")]
    assert sorted(marks(problem.curricula[1])) == [(False, None), (True, None)]


def test_names_stay_text():
    problem = small_problem(courses=[course('"><i>', name="<script>x</script>")])
    grid = week_grid(problem, [Session('"><i>', "Mon 08:00", "R")], None)
    html = render_to_string("runs/week_grid.html", {"grid": grid})
    assert "&lt;script&gt;" in html
    assert "<script>" not in html
    assert "<i>" not in html


def test_an_unknown_owner_falls_back_to_the_first_there_is():
    problem = small_problem(lecturers=[{"id": "1", "name": "Zoe"}, {"id": "2", "name": "abe"}])
    choice = choose_owner(problem, {"by": "curriculum", "of": "nobody"})
    assert (choice.kind, choice.owner.id, choice.next.id, choice.previous.id) == ("lecturer", "2", "1", "1")
    assert choose_owner(small_problem(rooms=[]), {}).owner is None
