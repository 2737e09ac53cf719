"""A run from start to end, in this process."""

import pytest
from django.utils import timezone

import optimizer
from optimizer import InputError, Pin, Settings
from planning.runs.models import Run, Timetable
from planning.runs.results import fronts_of, result_of
from planning.runs.starting import cancel_run, latest_timetables, start_run
from planning.runs.worker.claims import Claim
from planning.runs.worker.heartbeat import SUPERSEDED_KEPT, delete_expired
from planning.runs.worker.polling import work_off
from planning.terms.revising import revising
from tests.runs.helpers import QUICK, assert_nothing_lost, assert_valid, best_costs, finished_run, fresh, small_term


def test_a_run_stores_exactly_what_the_optimizer_returns(run):
    assert run.state == Run.State.FINISHED
    assert_valid(run)
    stored, direct = result_of(run), optimizer.solve(run.problem, run.settings)
    assert stored.timetables == direct.timetables
    assert (stored.nadir, stored.moves, stored.stopped) == (direct.nadir, direct.moves, False)
    assert [front.hypervolume for front in stored.fronts] == [front.hypervolume for front in direct.fronts]
    assert (stored.min_perturbations.value, stored.min_perturbations.proven) == (2, True)


def test_a_run_keeps_the_data_it_was_started_with(term):
    run = start_run(term, settings=Settings(**QUICK))
    with revising(term, None) as new:
        new.data["courses"].append({"id": "NEW", "seats": 5})
    work_off()
    assert "NEW" not in fresh(run).problem.course
    assert_valid(fresh(run))


def test_a_repeated_request_returns_the_active_run(term):
    first = start_run(term)
    assert start_run(term) == first
    assert start_run(term, settings=Settings(seed=1)).number == 2
    cancel_run(first)
    assert start_run(term).number == 3


def test_a_waiting_run_is_cancelled_at_once_and_never_starts(term):
    run = start_run(term)
    cancel_run(run)
    work_off()
    assert (fresh(run).state, fresh(run).started_at) == (Run.State.CANCELLED, None)


def test_cancelling_a_finished_run_changes_nothing(run):
    cancel_run(run)
    assert fresh(run).state == Run.State.FINISHED


def test_pins_hold_and_unknown_ones_are_refused(run):
    session = run.timetables.first().sessions[0]
    pinned = finished_run(run.term, pins=[Pin(*session)], bounds=[None])
    assert all(session in timetable.sessions for timetable in pinned.timetables.all())
    with pytest.raises(InputError, match="nowhere"):
        start_run(run.term, settings=Settings(pins=[Pin(session.course, room="nowhere")]))
    assert run.term.runs.count() == 2


def test_a_run_carries_on_from_earlier_timetables(run):
    starts = [timetable.sessions for timetable in latest_timetables(run.term)]
    again = start_run(run.term, settings=Settings(**QUICK | {"moves": 1}, bounds=(2, 6)), starts=starts)
    work_off()
    assert_nothing_lost(again, best_costs(run))


def test_a_superseded_timetable_stays_readable_for_a_while(term):
    run = start_run(term, settings=Settings(**QUICK))
    claim = Claim.take(run.parts.get().pk, "worker")
    result = optimizer.solve(run.problem, Settings(**QUICK, bounds=[None]))
    claim.store(result)
    claim.store(result.model_copy(update={"timetables": result.timetables[:1]}))
    delete_expired()
    assert (len(fronts_of(run)[0].points), run.timetables.count()) == (1, len(result.timetables))
    Timetable.objects.exclude(superseded_at=None).update(superseded_at=timezone.now() - 2 * SUPERSEDED_KEPT)
    delete_expired()
    assert run.timetables.get().sessions == result.timetables[0].sessions


def test_a_crash_fails_the_run_and_the_worker_goes_on(db, monkeypatch, caplog):
    term = small_term()
    runs = [start_run(term, settings=Settings(seed=seed)) for seed in range(2)]
    monkeypatch.setattr(optimizer, "solve", lambda *_, **__: 1 / 0)
    work_off()
    assert [(fresh(run).state, fresh(run).failure) for run in runs] == [("failed", "crashed")] * 2
    assert "ZeroDivisionError" in caplog.text


def test_an_unreadable_snapshot_fails_the_run(term):
    run = start_run(term)
    run.snapshot.problem_data = {}
    run.snapshot.save()
    work_off()
    assert fresh(run).failure == Run.Failure.CRASHED
