"""The rules by which workers hold, lose and share parts."""

from datetime import timedelta

import pytest
from django.utils import timezone

import optimizer
from optimizer import Settings
from planning.runs.models import Part, Run, Worker
from planning.runs.results import fronts_of, result_of
from planning.runs.starting import cancel_run, start_run
from planning.runs.worker.claims import Claim, ClaimLost
from planning.runs.worker.executing import execute
from planning.runs.worker.heartbeat import MOST_LOSSES, recover
from planning.runs.worker.polling import work_off
from tests.runs.helpers import QUICK, assert_nothing_lost, best_costs, fall_silent, fresh


@pytest.fixture
def claim(term):
    """A worker is in mid-run, and has stored timetables."""
    run = start_run(term, settings=Settings(**QUICK, bounds=(2, 4, None)))
    claim = Claim.take(run.parts.get().pk, "first")
    claim.store(optimizer.solve(run.problem, run.settings))
    return claim


def lose_worker(run):
    fall_silent(run)
    recover()


def test_a_part_is_claimed_only_once(claim):
    recover()
    assert Claim.take(claim.part.pk, "second") is None


def test_a_worker_that_was_taken_over_can_no_longer_write(claim):
    run, before = claim.part.run, best_costs(claim.part.run)
    lose_worker(run)
    work_off()
    with pytest.raises(ClaimLost):
        claim.finish(Run.Failure.CRASHED)
    assert fresh(run).state == Run.State.FINISHED
    assert_nothing_lost(run, before)


def test_a_worker_that_only_seemed_gone_carries_on(claim):
    lose_worker(claim.part.run)
    assert fresh(claim.part.run).state == Run.State.QUEUED
    assert claim.beat("searching", None)
    assert (fresh(claim.part.run).state, Part.objects.get().losses) == (Run.State.RUNNING, 0)


def test_a_run_that_keeps_losing_its_worker_is_given_up(claim, admin_client):
    run, before = claim.part.run, best_costs(claim.part.run)
    for _ in range(MOST_LOSSES):
        Claim.take(claim.part.pk, "next")
        lose_worker(run)
    assert (fresh(run).state, fresh(run).failure) == (Run.State.FAILED, Run.Failure.WORKER_LOST)
    assert best_costs(run) == before
    assert "have been kept" in admin_client.get(run.get_absolute_url()).text


def test_a_run_does_not_stay_running_when_no_worker_is_left(claim, admin_client):
    run = claim.part.run
    cancel_run(run)
    fall_silent(run)
    assert "best timetables it had found" in admin_client.get(run.get_absolute_url()).text


def test_a_failing_part_stops_the_others(claim):
    claim.split([[2], [4], [None]])
    first, second, _ = Part.objects.filter(state=Part.State.QUEUED)
    first, second = Claim.take(first.pk, "a"), Claim.take(second.pk, "b")
    first.finish(Run.Failure.CRASHED)
    assert not second.beat("searching", None)
    second.hand_back()
    assert fresh(claim.part.run).state == Run.State.FAILED


@pytest.mark.slow
def test_a_run_is_divided_among_idle_workers_and_put_together_again(term):
    Worker.objects.create(name="second", seen_at=timezone.now() + timedelta(hours=1))
    run = start_run(term, settings=Settings(time=3600, threads=1, points=4, bounds=(2, 4, 6, None)))
    execute(run.parts.get().pk, "first")
    shares = run.parts.filter(state=Part.State.QUEUED)
    assert [part.bounds for part in shares] == [[2, 4], [6, None]]
    assert sum(part.budget for part in run.parts.all()) == pytest.approx(3600)
    before = best_costs(run)
    shares.update(budget=0.3)
    work_off()
    run = fresh(run)
    assert run.state == Run.State.FINISHED
    assert_nothing_lost(run, before)
    for costs in zip(*best_costs(run).values(), strict=True):
        assert list(costs) == sorted(costs, reverse=True), "A looser limit is never worse."
    assert [front.bound for front in fronts_of(run)] == [2, 4, 6, None]
    assert result_of(run).min_perturbations.proven
