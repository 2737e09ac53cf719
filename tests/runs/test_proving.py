"""Stored gaps, and “Prove further”."""

import pytest
from django.urls import reverse

from optimizer import Result
from optimizer.result import Front, Proof
from planning.runs.models import Run
from planning.runs.proving import prove_further
from planning.runs.results import fronts_of, result_of
from planning.runs.starting import cancel_run, start_run
from planning.runs.worker.claims import Claim
from planning.runs.worker.polling import work_off
from tests.runs.helpers import assert_nothing_lost, best_costs, finished_run, fresh, small_term


@pytest.fixture
def loose_run(db):
    """Only a model with rooms sees that the lecturer must change rooms, or wait a day."""
    courses = [
        {"id": "A", "seats": 10, "lecturers": ["L"], "rooms": ["R"], "fixed": ["Mon 08:00"], "previous": ["Mon 08:00"]},
        {"id": "B", "seats": 10, "lecturers": ["L"], "rooms": ["S"]},
    ]
    rooms = [{"id": "R", "seats": 50, "penalty": 1}, {"id": "S", "seats": 50}]
    penalties = {"Tue 08:00": 2, "Tue 10:00": 2}
    term = small_term(courses=courses, rooms=rooms, lecturers=[{"id": "L"}], period_penalties=penalties)
    return finished_run(term, bounds=(0, 1))


def gaps(run):
    return [timetable.front_gap for timetable in result_of(run).timetables]


@pytest.mark.slow
def test_proving_further_closes_the_gaps_of_a_small_term_and_leaves_the_first_run_alone(loose_run, admin_client):
    before, url = gaps(loose_run), reverse("runs:prove", args=["small", 1])
    assert max(before) > 0.5
    assert url in admin_client.get(loose_run.get_absolute_url()).text
    assert "Choose a time" in admin_client.post(url, {"time": 0, "unit": 60}).text
    for _ in range(2):
        admin_client.post(url, {"time": 10, "unit": 60})
    work_off()
    further = Run.objects.get(number__gt=1)
    assert (further.state, str(further)) == (Run.State.FINISHED, "Run 1, proven further")
    assert_nothing_lost(further, best_costs(loose_run))
    assert (gaps(further), gaps(loose_run)) == ([0] * 4, before)


def test_shares_of_a_run_keep_the_earlier_proofs_and_pass_theirs_on_to_tighter_limits(loose_run):
    further, found = prove_further(loose_run, None, 60), result_of(loose_run)
    Claim.take(further.parts.last().pk, "first").split([[0], [1]])
    exact = Proof(weights=(3, 1), lower_bound=13)
    for part in further.parts.exclude(bounds=None):
        [bound], claim = part.bounds, Claim.take(part.pk, "other")
        own = [t.model_copy(update={"front_gap": None}) for t in found.timetables if t.perturbation_bound == bound]
        front = Front(perturbation_bound=bound, hypervolume=0, proofs=[exact] if bound else [])
        claim.store(Result(fronts=[front], timetables=own))
        claim.finish()
    assert gaps(fresh(further)) == [0] * 4
    assert {exact, Proof(weights=(0, 1), lower_bound=1)} <= set(fronts_of(further)[0].proofs)


def test_a_run_that_is_active_or_has_no_timetable_is_not_proven_further(db, admin_client):
    run = start_run(small_term())
    for _ in range(2):
        page = admin_client.post(reverse("runs:prove", args=["small", 1]), {"time": 1, "unit": 60}, follow=True)
        assert "Only an optimisation that has ended" in page.text
        cancel_run(run)
    assert Run.objects.count() == 1
