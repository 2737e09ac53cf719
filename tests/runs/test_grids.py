from itertools import pairwise
from pathlib import Path

import pytest
from django.contrib.staticfiles import finders
from django.template.loader import render_to_string

from optimizer import Session
from planning.runs.grids import belongs, week_grid
from planning.runs.templatetags.week import minutes
from planning.runs.week_layout import COLOURS, HOUR_HEIGHTS, MOST_LANES
from planning.runs.week_picker import choose_owner
from tests.runs.dated_week import dated_week
from tests.runs.helpers import small_problem

SLOTS = [{"start": f"{hour:02}:00", "end": f"{hour:02}:45"} for hour in range(8, 13)]


def course(code, **more):
    return {"id": code, "seats": 10, **more}


def layout(day):
    return [
        (band.start, band.length, [(s.start, s.length, [b.course.id for b in s.blocks]) for s in band.stacks])
        for band in day.bands
    ]


def test_overlapping_sessions_share_a_band_and_a_long_one_is_one_block():
    courses = [course("long", length=3), course("a"), course("b"), course("late", length=2), course("last")]
    problem = small_problem(slots=SLOTS, courses=courses)
    starts = {"b": "09", "long": "08", "a": "09", "late": "10", "last": "12"}
    grid = week_grid(problem, [Session(code, f"Mon {hour}:00", "R") for code, hour in starts.items()], None)
    assert layout(grid.days[0]) == [
        (0, 225, [(0, 165, ["long"]), (60, 45, ["a", "b"]), (120, 105, ["late"])]),
        (240, 45, [(0, 45, ["last"])]),
    ]
    assert (grid.blocks[0].time, grid.blocks[0].index) == ("08:00–10:45", 1)
    assert not grid.days[1].bands


def test_long_sessions_at_the_same_time_stand_side_by_side():
    problem = small_problem(courses=[course("a", length=2), course("b", length=2)])
    grid = week_grid(problem, [Session(code, "Mon 08:00", "R") for code in "ab"], None)
    assert layout(grid.days[0]) == [(0, 240, [(0, 240, ["a"]), (0, 240, ["b"])])]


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


def fits(problem, sessions, curriculum, code="t"):
    blocks = week_grid(problem, sessions, problem.curriculum[curriculum]).blocks
    return [block.fits for block in blocks if block.course.id == code]


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [
        ("A", "B", [["Fits in week B"], ["Fits in week A"]]),
        ([1, 2, 3], [4], [["Fits in week 4"], ["Fits in weeks 1–3"]]),
    ],
)
def test_a_tutorial_session_that_fits_in_some_weeks_names_them(first, second, expected):
    problem = small_problem(
        teaching_weeks=list("ABAB"),
        courses=[course("a", weeks=first), course("b", weeks=second), course("t", kind="tutorial", sessions=2)],
        curricula=[{"id": "both", "mandatory": ["a", "b", "t"]}],
    )
    sessions = [Session(code, f"{day} 08:00", "R") for code, day in zip("abtt", ["Mon", "Tue"] * 2, strict=True)]
    assert fits(problem, sessions, "both") == expected


def test_eight_groups_are_numbered_alike_in_every_week_and_all_that_fit_are_marked():
    problem = small_problem(
        rooms=[{"id": room, "seats": 200} for room in "HRS"],
        slots=SLOTS,
        courses=[course("lecture"), course("t", kind="tutorial", sessions=8)],
        curricula=[{"id": "Y", "mandatory": ["lecture", "t"], "unavailable": ["Mon 11:00"]}],
    )
    sessions = [Session("t", f"Mon {hour}:00", room) for room in "SR" for hour in ("11", "10", "09", "08")]
    sessions.append(Session("lecture", "Mon 08:00", "H"))
    blocks = [block for block in week_grid(problem, sessions, problem.curricula[0]).blocks if block.number]
    assert [block.what for block in blocks] == [f"Tutorial {number}" for number in range(1, 9)]
    assert [block.number for block in blocks if block.suits] == [3, 4, 5, 6]
    assert [block.number for block in week_grid(problem, sessions, problem.room["S"]).blocks] == [2, 4, 6, 8]


def test_a_session_does_not_fit_if_it_leaves_no_session_of_another_tutorial():
    problem = small_problem(
        courses=[course("only", kind="tutorial"), course("t", kind="tutorial", sessions=2)],
        curricula=[{"id": "Y", "mandatory": ["only", "t"]}],
    )
    sessions = [Session("only", "Mon 08:00", "R"), Session("t", "Mon 08:00", "R"), Session("t", "Tue 08:00", "R")]
    assert fits(problem, sessions, "Y") == [[], ["Fits this curriculum"]]


def cohorts():
    problem = small_problem(
        slots=SLOTS,
        courses=[
            *map(course, ["all", "own", "other", "extra"]),
            course("lab", label="Lab", group="Group A"),
            course("t", kind="tutorial", sessions=2),
        ],
        curricula=[
            {"id": "B", "part_of": ["physics"], "elective": {"extra": 1}},
            {"id": "A", "part_of": ["physics"], "mandatory": ["lab"]},
            {"id": "physics", "part_of": ["year"], "mandatory": ["own", "t"]},
            {"id": "maths", "part_of": ["year"], "mandatory": ["other"]},
            {"id": "year", "mandatory": ["all"]},
            {"id": "zoology"},
        ],
    )
    starts = [("all", "08"), ("own", "09"), ("other", "09"), ("extra", "10"), ("lab", "11"), ("t", "11"), ("t", "12")]
    return problem, [Session(code, f"Mon {hour}:00", "R") for code, hour in starts]


def test_a_cohort_sees_its_groups_together_and_a_group_only_its_own():
    problem, sessions = cohorts()

    def seen(code):
        owner = problem.curriculum[code]
        blocks = week_grid(problem, sessions, owner).blocks
        assert {block.session for block in blocks} == {s for s in sessions if belongs(problem, s, owner)}
        return {block.course.id: block.group for block in blocks}

    assert seen("physics") == {"all": "", "own": "", "t": "", "lab": "Group A", "extra": "B"}
    assert seen("A") == {"all": "", "own": "", "t": "", "lab": "Group A"}
    assert seen("B") == {"all": "", "own": "", "t": "", "extra": ""}
    assert seen("year")["other"] == "maths"
    assert fits(problem, sessions, "physics") == [["Fits B"], ["Fits this curriculum"]]
    assert fits(problem, sessions, "A") == [[], ["Fits this curriculum"]]


def test_the_picker_lists_groups_under_their_cohort():
    choice = choose_owner(cohorts()[0], {"by": "curriculum", "of": "A"})
    labels = [label.replace("\N{EM SPACE}", "-") for _, label in choice.entries]
    assert labels == ["year", "-year · maths", "-year · physics", "--physics · A", "--physics · B", "zoology"]
    assert [member.id for member, _ in choice.family] == ["physics", "A", "B"]


def test_groups_beside_their_cohort_do_not_repeat_its_name():
    problem, sessions = cohorts()
    names = {"A": "physics, Group A", "B": "physics, Group B"}
    renamed = [own.model_dump() | {"name": names.get(own.id, "")} for own in problem.curricula]
    problem = type(problem).model_validate(problem.model_dump() | {"curricula": renamed})
    choice = choose_owner(problem, {"by": "curriculum", "of": "A"})
    assert [label for _, label in choice.family] == ["physics", "Group A", "Group B"]
    assert fits(problem, sessions, "physics")[0] == ["Fits Group B"]


def test_rooms_that_share_a_floor_show_each_other_as_taken():
    problem = small_problem(
        rooms=[{"id": room, "seats": 50} for room in ("hall", "left", "right")],
        room_conflicts=[["hall", "left"], ["right", "hall"]],
        courses=[course("big"), course("small")],
    )
    sessions = [Session("big", "Mon 08:00", "hall"), Session("small", "Tue 08:00", "left")]
    grids = {code: week_grid(problem, sessions, room) for code, room in problem.room.items()}
    assert {code: [block.taken for block in grid.blocks] for code, grid in grids.items()} == {
        "hall": ["", "Taken: left is in use"],
        "left": ["Taken: hall is in use", ""],
        "right": ["Taken: hall is in use"],
    }
    assert "data-session" not in render_to_string("runs/week_grid.html", {"grid": grids["right"]})


def test_a_block_shows_location_label_weeks_and_the_real_end_and_the_grid_its_long_pause():
    problem = small_problem(
        slots=[SLOTS[0], SLOTS[3]],
        long_pause=60,
        teaching_weeks=list("ABAB"),
        courses=[course("a", no_room=True, location="Online", label="Webinar", minutes=30, weeks=[1, 2, 4])],
    )
    html = render_to_string(
        "runs/week_grid.html", {"grid": week_grid(problem, [Session("a", "Mon 11:00", None)], None)}
    )
    for part in ("Webinar · Online", "week-time long", "11:00–11:30", "Weeks 1–2, 4", "Break 08:45–11:00"):
        assert part in html


def test_the_styles_have_a_class_for_every_number():
    styles = Path(finders.find("runs/week.css")).read_text()
    names = {name for minute in range(24 * 60 + 1) for name in minutes(minute, minute).split()}
    names |= {f"hour-{height}" for height in HOUR_HEIGHTS} | {f"colour-{number}" for number in range(COLOURS)}
    names |= {f"lanes-{count + 1}" for count in range(MOST_LANES)}
    assert [name for name in names if f".{name} " not in styles] == []


def test_a_module_has_one_colour_in_every_week():
    problem = small_problem(
        lecturers=[{"id": "L"}],
        courses=[course("m"), course("a", module="m"), course("b", module="m", lecturers=["L"])],
    )
    sessions = [Session(code, "Mon 08:00", "R") for code in "abm"]
    a, b, other = (block.colour for block in week_grid(problem, sessions, None).blocks)
    assert a == b == week_grid(problem, sessions, problem.lecturers[0]).blocks[0].colour != other


def test_the_time_axis_grows_for_what_lies_outside_the_slots():
    grid = dated_week()
    assert (grid.rows[0].start, grid.rows[-1].start, grid.length) == ("06:00", "21:00", 16 * 60)
    assert all(row.top + row.length == below.top for row, below in pairwise(grid.rows))
    assert [[(band.start, band.length) for band in day.bands] for day in grid.days] == [
        [(30, 45), (120, 120), (250, 30)],
        [],
        [(180, 750)],
    ]
    assert [[cell.closed for cell in day.cells] for day in grid.days] == [[False, False], [True, True], []]
    html = render_to_string("runs/week_grid.html", {"grid": grid})
    for part in ('data-date="2027-01-09"', "Sat · 9 Jan", "Called off", "Bring a pen", 'href="/change/"', "Holiday"):
        assert part in html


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
