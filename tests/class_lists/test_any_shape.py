"""Whatever its shape and spelling, a list gives the meetings that it was written from, and can be written back."""

from dataclasses import replace
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from planning.class_lists.exporting import as_class_list
from planning.class_lists.weekly_meetings import weekly_meetings
from tests.class_lists import random_lists
from tests.class_lists.helpers import meetings_in, read


def check_import(seed):
    rng = Random(seed)
    classes = random_lists.timetable(rng)
    reading = read(random_lists.written(classes, rng))
    assert random_lists.found(meetings_in(reading)) == random_lists.expected(classes)
    assert (reading.report.unused, reading.report.remarks) == ({}, {})


def check_export(seed):
    """Each course gives its first session to another day and time, and to a random room."""
    rng = Random(seed)
    class_list = read(random_lists.written(random_lists.timetable(rng), rng)).store(f"t{seed}")
    state = class_list.draft.state
    problem, sessions = state.problem, list(state.everything)
    for course in problem.courses:
        own = [at for at, session in enumerate(sessions) if session.course == course.id]
        days = {sessions[at].period[:3] for at in own[1:]}
        periods = [problem.grid.labels[start] for start in problem.open_starts(course)]
        period = rng.choice([period for period in periods if period[:3] not in days])
        room = sessions[own[0]].room and rng.choice(problem.rooms).id
        sessions[own[0]] = sessions[own[0]]._replace(period=period, room=room)
    file = as_class_list(class_list, replace(state, everything=tuple(sessions)), rng.choice(["csv", "xlsx"]))
    again = read(file)
    assert again.table.headers == class_list.headers
    assert random_lists.found(meetings_in(again)) == random_lists.found(weekly_meetings(problem, sessions))


@settings(max_examples=60)
@given(st.integers(0, 10**9))
@pytest.mark.slow
def test_every_shape_and_spelling_gives_the_same_meetings(seed):
    check_import(seed)


@pytest.mark.django_db
@pytest.mark.parametrize("seed", range(8))
@pytest.mark.slow
def test_a_changed_timetable_is_exported_in_the_same_columns(seed):
    check_export(seed)
