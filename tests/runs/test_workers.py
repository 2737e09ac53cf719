"""Real worker processes, and what can go wrong around them. Runs last an hour, so no test races against one."""

import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.core.management import call_command
from django.db import connection
from django.urls import reverse
from django.utils import timezone

from optimizer import Settings
from planning.runs.models import Part, Run, Timetable
from planning.runs.starting import cancel_run, start_run
from planning.runs.status import status_of
from planning.runs.worker.dispatch import send
from planning.runs.worker.heartbeat import RESEND_AFTER, live_workers
from planning.terms.revising import revising
from tests.conftest import signed_in
from tests.runs.helpers import (
    LONG,
    assert_nothing_lost,
    assert_valid,
    best_costs,
    both_workers,
    ended,
    fall_silent,
    fresh,
    quick_run,
    stored,
    until,
    worker,
)
from tests.runs.servers import Postgres, Redis
from tests.terms.samples import imported


@both_workers
@pytest.mark.slow
def test_a_run_outlives_a_stopped_and_a_killed_worker(process_env, kind):
    run = start_run(imported("department"), settings=LONG)
    with worker(process_env) as stopped:
        stored(run)
        stopped.terminate()
        assert stopped.wait(240) == 0
    assert (fresh(run).state, run.parts.get().losses, live_workers()) == (Run.State.QUEUED, 0, 0)
    updates = fresh(run).updates
    with worker(process_env):
        until(lambda: fresh(run).updates > updates)
    assert fresh(run).state == Run.State.RUNNING
    before = best_costs(run)
    fall_silent(run)
    run.parts.update(budget=run.parts.get().seconds + 1, sent_at=timezone.now() - RESEND_AFTER)
    with worker(process_env):
        assert ended(run).state == Run.State.FINISHED
    assert run.parts.get().losses == 1
    assert_nothing_lost(run, before)


@both_workers
@pytest.mark.slow
def test_a_term_is_edited_and_deleted_during_runs(process_env, kind):
    term, other = imported("department"), imported("department", "other")
    with worker(process_env):
        run = start_run(term, settings=LONG)
        before = stored(run)
        with revising(term, None) as new:
            new.data["closed"] = ["Mon 10:00"]
        cancel_run(run)
        assert ended(run).state == Run.State.CANCELLED
        assert_nothing_lost(fresh(run), before)

        stored(start_run(term, settings=LONG))
        term.delete()
        assert ended(quick_run(other)).state == Run.State.FINISHED
    assert not Timetable.objects.exclude(run__term=other).exists()


@both_workers
def test_simultaneous_clicks_on_optimise_make_one_run(transactional_db, admin_user, kind):
    url = reverse("runs:list", args=[imported("department").code])

    def click(client):
        try:
            return client.post(url, {"time": 1, "unit": 60}).url
        finally:
            connection.close()

    with ThreadPoolExecutor(4) as pool:
        answers = set(pool.map(click, [signed_in(admin_user) for _ in range(4)]))
    assert answers == {Run.objects.get().get_absolute_url()}


@pytest.mark.services
def test_two_workers_share_a_run_and_repeated_messages_change_nothing(process_env):
    with worker(process_env), worker(process_env):
        until(lambda: live_workers() == 2)
        run = start_run(imported("campus-a"), settings=LONG)
        shares = run.parts.exclude(bounds=None)
        until(lambda: shares.filter(state=Part.State.RUNNING, seconds__gt=0).count() == 2)
        assert [part.bounds for part in shares.all()] == [[11, 13, 15], [20, 25, 30]]
        assert len({part.worker for part in shares.all()}) == 2
        assert "2 workers" in status_of(fresh(run)).text
        claims, before = list(run.parts.values_list("pk", "worker")), best_costs(run)
        send([pk for pk, _ in claims])
        cancel_run(run)
        run = ended(run)

        once = quick_run(run.term)
        send([once.parts.get().pk] * 3)
        once = ended(once)
        ended(quick_run(run.term, seed=1))  # it is behind every repeat in the queue
    assert list(run.parts.values_list("pk", "worker")) == claims
    assert (fresh(run).ended_at, fresh(once).ended_at) == (run.ended_at, once.ended_at)
    assert_nothing_lost(run, before)


@pytest.mark.services
def test_runs_survive_redis_being_down_and_losing_its_queue(process_env, monkeypatch):
    term = imported("department")
    with Redis() as redis:
        monkeypatch.setenv("CELERY_BROKER_WRITE_URL", redis.url)
        forgotten = quick_run(term)
        assert forgotten.parts.get().sent_at
        redis.stop()
        unsent = start_run(term, settings=LONG)
        assert "cannot be reached" in status_of(unsent).obstacle
        redis.start()
        forgotten.parts.update(sent_at=timezone.now() - RESEND_AFTER)
        with worker(process_env | {"REDIS_URL": redis.url}):
            before = stored(unsent)
            redis.stop()
            cancel_run(unsent)
            assert ended(unsent).state == Run.State.CANCELLED
            later = quick_run(term, seed=1)
            redis.start()
            assert [ended(run).state for run in (forgotten, later)] == [Run.State.FINISHED] * 2
    assert_nothing_lost(unsent, before)


@pytest.fixture
def postgres(transactional_db):
    """For one test, this process uses a server that may be restarted."""
    usual = dict(connection.settings_dict)
    with Postgres() as server:
        connection.close()
        connection.settings_dict.update(HOST="127.0.0.1", PORT=server.port, USER="postgres", NAME="postgres")
        try:
            call_command("migrate", verbosity=0)
            yield server
        finally:
            connection.close()
            connection.settings_dict.update(usual)


@pytest.mark.services
def test_a_run_that_ends_while_postgresql_is_down_is_stored_afterwards(process_env, postgres):
    term = imported("department")
    run = start_run(term, settings=Settings(time=3, threads=1))
    with worker(process_env | {"DATABASE_URL": postgres.url}):
        before = stored(run)
        postgres.stop()
        time.sleep(4)
        postgres.start()
        connection.close()
        assert ended(run).state == Run.State.FINISHED
        assert_nothing_lost(run, before)
        assert run.parts.get().losses == 0

        postgres.stop()  # this time the worker is idle
        postgres.start()
        connection.close()
        assert_valid(ended(quick_run(term)))
