"""Workers that freeze, a Redis that hangs, and short runs behind long ones."""

import os
import signal
import subprocess
import sys
from contextlib import contextmanager

import pytest
from django.db import connection
from django.utils import timezone

from optimizer import Session, Settings
from planning.runs.models import SILENCE, Part, Run, Worker
from planning.runs.starting import cancel_run, start_run
from planning.runs.status import status_of
from planning.runs.worker.claims import Claim
from planning.runs.worker.heartbeat import recover
from planning.runs.worker.polling import HEAD_START, short_parts
from tests.runs.helpers import (
    LONG,
    ROOT,
    assert_valid,
    both_workers,
    ended,
    fall_silent,
    fresh,
    quick_run,
    small_term,
    stored,
    until,
    worker,
)
from tests.runs.servers import Redis, TlsRedis
from tests.terms.samples import imported

# The worker stops itself while it holds the lock on its run, as a paused container or a lost machine would.
FREEZING_WORKER = """
import os, signal
from django.conf import settings
from django.core.management import call_command
from planning.runs.worker import claims
settings.BRIEF_TRANSACTION_PAUSE_SECONDS = {seconds}
claims.store_fronts = lambda *_: os.kill(os.getpid(), signal.SIGSTOP)
call_command("run_worker")
"""
SEND = """
from planning.runs.worker.dispatch import send
from timetable_site.health import broker_answers, state
send(list(Part.objects.values_list("pk", flat=True)))
print(state(broker_answers), Part.objects.exclude(sent_at=None).exists())
"""


def shell(code):
    return [sys.executable, "manage.py", "shell", "--verbosity", "0", "--command", code]


@contextmanager
def frozen_worker(env, seconds):
    with subprocess.Popen(shell(FREEZING_WORKER.format(seconds=seconds)), cwd=ROOT, env=env) as process:
        try:
            assert os.waitid(os.P_PID, process.pid, os.WSTOPPED | os.WEXITED | os.WNOWAIT).si_code == os.CLD_STOPPED
            yield process
        finally:
            process.kill()


@both_workers
@pytest.mark.slow
def test_a_worker_that_freezes_in_a_transaction_loses_its_lock(process_env, kind):
    run = start_run(imported("department"), settings=LONG)
    with frozen_worker(process_env, seconds=1):
        if connection.vendor == "postgresql":
            connection.cursor().execute("SET lock_timeout = '60s'")  # so that a failure does not hang the test
        cancel_run(run)
        fall_silent(run)
        recover()
        assert fresh(run).state == Run.State.CANCELLED


@pytest.mark.services
def test_pages_and_other_workers_do_not_wait_for_a_locked_run(process_env, admin_client, monkeypatch):
    run = start_run(imported("department"), settings=LONG)
    with frozen_worker(process_env, seconds=600):
        connection.cursor().execute("SET lock_timeout = '1s'")
        # The worker may have frozen with its part locked too, so the part is not aged. Every heartbeat counts as old.
        monkeypatch.setattr("planning.runs.worker.heartbeat.SILENCE", -SILENCE)
        assert admin_client.get(run.get_absolute_url()).status_code == 200
        assert fresh(run).state == Run.State.RUNNING
    connection.close()


@pytest.mark.services
def test_no_connection_may_pause_in_a_transaction_for_hours(db):
    with connection.cursor() as cursor:
        cursor.execute("SHOW idle_in_transaction_session_timeout")
        assert cursor.fetchone() == ("5min",)


@pytest.mark.services
def test_a_redis_that_hangs_holds_up_neither_optimise_nor_the_heartbeat(process_env, monkeypatch, settings, client):
    term = imported("department")
    with Redis() as redis, worker(process_env | {"REDIS_URL": redis.url}):
        monkeypatch.setenv("CELERY_BROKER_WRITE_URL", redis.url)
        settings.REDIS_URL = redis.url
        until(Worker.objects.exists)
        redis.process.send_signal(signal.SIGSTOP)
        run = quick_run(term)
        assert "cannot be reached" in status_of(run).obstacle
        assert client.get("/health/").json()["broker"] == "down"
        for _ in range(2):  # between these two beats the worker has tried to send the run's message
            seen = Worker.objects.get().seen_at
            until(lambda seen=seen: Worker.objects.get().seen_at > seen)
        redis.process.send_signal(signal.SIGCONT)
        assert ended(run).state == Run.State.FINISHED


@pytest.mark.services
@pytest.mark.parametrize(
    ("host", "options", "accepted"),
    [
        ("localhost", "", False),
        ("127.0.0.1", "?ssl_ca_certs={certificate}", False),
        ("localhost", "?ssl_ca_certs={certificate}", True),
        ("localhost", "?ssl_cert_reqs=CERT_NONE", True),
    ],
)
def test_rediss_checks_the_certificate_and_its_name(process_env, host, options, accepted):
    quick_run(small_term()).parts.update(sent_at=None)
    with TlsRedis() as redis:
        url = f"rediss://{host}:{redis.port}/0{options.format(certificate=redis.certificate)}"
        printed = subprocess.check_output(shell(SEND), cwd=ROOT, env=process_env | {"REDIS_URL": url}, text=True)
    assert printed.split() == (["ok", "True"] if accepted else ["down", "False"])


@both_workers
@pytest.mark.slow
def test_a_repair_is_done_beside_a_long_run(process_env, kind):
    term = imported("department")
    broken = small_term(courses=[{"id": "C", "seats": 9, "unavailable": ["Mon 08:00"]}])
    with worker(process_env) as process:
        long = start_run(term, settings=LONG)
        stored(long)
        claim, next_in_line = long.parts.get().claim, start_run(term, settings=LONG, label="next")
        repair = start_run(broken, kind=Run.Kind.REPAIR, starts=[[Session("C", "Mon 08:00", "R")]])
        assert_valid(ended(repair))
        assert (long.parts.get().claim, fresh(next_in_line).state) == (claim, Run.State.QUEUED)
        until(lambda: "gurobi" in Worker.objects.get().engines)

        short = start_run(term, settings=Settings(time=100, threads=1))
        stored(short)
        process.terminate()
        assert process.wait(240) == 0
    assert [fresh(run).state for run in (long, short)] == [Run.State.QUEUED] * 2, "Both are handed back."


def test_only_repairs_and_much_shorter_runs_go_beside_another(db):
    term = small_term()

    def part(kind=Run.Kind.OPTIMISE, **settings):
        run = start_run(term, settings=Settings(**settings), kind=kind, starts=[[]])
        Run.objects.update(created_at=timezone.now() - 2 * HEAD_START)
        return run.parts.get()

    repair, short, first = part(Run.Kind.REPAIR, time=600), part(Run.Kind.MORE_OPTIONS, time=20), part(time=60)
    part(time=31)
    part(time=5, engine="gurobi")
    assert not short_parts("one")
    Claim.take(first.pk, "one")
    assert list(short_parts("one")) == [repair, short]
    assert Part.objects.waiting_for("one").count() == 4
