"""What timetables, drafts and runs are called."""

from datetime import timedelta

import pytest
from django.urls import reverse
from django.utils import timezone, translation

from planning.editing.models import Draft
from planning.runs.models import Run
from planning.runs.naming import number_timetables
from planning.runs.starting import start_run
from planning.runs.worker.heartbeat import delete_expired
from tests.runs.helpers import small_term


@pytest.fixture
def run(db):
    run = start_run(small_term())
    for cost in (30, 10, 20):
        add_timetable(run, cost)
    number_timetables(run)
    return run


def add_timetable(run, cost):
    run.timetables.create(digest=cost, lecturers=cost, students=0, perturbations=0, criteria={}, sessions_data=[])


def names(run):
    return [str(timetable) for timetable in run.timetables.filter(superseded_at=None).order_by("lecturers")]


def test_a_timetable_keeps_its_number_and_one_that_is_pushed_off_passes_it_on(run):
    assert names(run) == ["Timetable 1.1", "Timetable 1.2", "Timetable 1.3"]
    run.timetables.filter(lecturers=20).update(superseded_at=timezone.now())
    add_timetable(run, 5)
    number_timetables(run)
    assert names(run) == ["Timetable 1.2", "Timetable 1.1", "Timetable 1.3"]
    run.timetables.update(superseded_at=None)
    number_timetables(run)
    assert len(set(names(run))) == 4


def test_a_timetable_with_a_name_outlasts_better_ones(run, planner_client):
    url = reverse("runs:rename_timetable", args=["small", 1, run.timetables.get(lecturers=20).pk])
    planner_client.post(url, {"name": "Free Fridays"})
    run.timetables.update(superseded_at=timezone.now() - timedelta(days=1))
    delete_expired()
    assert str(run.timetables.get()) == "Free Fridays"


def test_a_run_can_be_renamed_and_get_its_number_back(run, planner_client):
    for typed, shown in (("Without Fridays", "Without Fridays"), (" ", "Run 1")):
        planner_client.post(reverse("runs:rename", args=["small", 1]), {"name": typed})
        assert str(Run.objects.get()) == shown


@pytest.mark.parametrize(
    ("named", "english", "german"),
    [
        (Draft(number=2, name="Version 1"), "Based on version 1", "Auf Grundlage von Version 1"),
        (Draft(number=2, name="Kopie von Entwurf 1"), "Copy of draft 1", "Kopie von Entwurf 1"),
        (Draft(number=2, name="Draft beer: on tap"), "Draft beer: on tap", "Draft beer: on tap"),
        (Run(number=3, kind=Run.Kind.REPAIR, label="Draft 2: Version 1"), "Run 3", "Lauf 3"),
        (Run(number=3, label="Improving on Draft 2: Mine"), "Improving on Mine", "Verbesserung von Mine"),
    ],
)
def test_names_are_not_chained_and_generated_ones_follow_the_reader(named, english, german):
    assert str(named) == english
    with translation.override("de"):
        assert str(named) == german
