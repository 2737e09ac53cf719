"""Runs for any test that needs one."""

import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

import pytest
from django.utils import timezone

from optimizer import Settings, prepare, score
from optimizer.formats import parse_problem
from optimizer.fronts import non_dominated
from planning.runs.models import SILENCE, Run, Worker
from planning.runs.results import costs_of, fronts_of
from planning.runs.starting import start_run
from planning.runs.worker.polling import work_off
from planning.terms.importing import apply_problem
from planning.terms.models import Term

ROOT = Path(__file__).parents[2]
QUICK = {"moves": 30_000, "threads": 1, "points": 4}
LONG = Settings(time=3600, threads=1, points=4)
both_workers = pytest.mark.parametrize("kind", ["built-in", pytest.param("celery", marks=pytest.mark.services)])


def finished_run(term, user=None, **settings):
    """A short, repeatable run, done in this process."""
    run = start_run(term, user, Settings(**QUICK | settings))
    work_off()
    return fresh(run)


def fresh(run):
    return Run.objects.get(pk=run.pk)


def until(condition, seconds=240):
    """Wait for something that another process does. The limit allows for a busy machine."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "It never happened."
        time.sleep(0.05)
    return value


def stored(run):
    """Wait until the run has timetables, and return their best costs."""
    return until(lambda: best_costs(run))


def ended(run):
    until(lambda: not fresh(run).active)
    return fresh(run)


def quick_run(term, seed=0):
    return start_run(term, settings=Settings(**QUICK, seed=seed))


@contextmanager
def worker(env):
    """A real worker process: Celery's if `env` has REDIS_URL, else the built-in one. Pass it `process_env`."""
    prepare()  # so that no wait for the worker has to allow for compiling
    with subprocess.Popen([sys.executable, "manage.py", "run_worker"], cwd=ROOT, env=env) as process:
        try:
            yield process
        finally:
            process.kill()


def small_term(code="small", **data):
    """Two days of two slots, one room, and whatever else is given."""
    term = Term(code=code)
    apply_problem(term, small_problem(**data))
    return term


def small_problem(**data):
    slots = [{"start": "08:00", "end": "10:00"}, {"start": "10:00", "end": "12:00"}]
    basics = {"days": ["Mon", "Tue"], "slots": slots, "rooms": [{"id": "R", "seats": 50}], "courses": []}
    return parse_problem({"format": "timetable-instance/1", **basics, **data})


def fall_silent(run):
    """Spare a test the wait until a dead worker counts as gone."""
    long_ago = timezone.now() - 2 * SILENCE
    run.parts.update(heartbeat_at=long_ago)
    Worker.objects.filter(name__in=run.parts.values("worker")).update(seen_at=long_ago)


def assert_valid(run):
    """The run has timetables, each keeps every rule and its limit, and none beats another on its front."""
    fronts = fronts_of(run, with_sessions=True)
    assert fronts
    for front in fronts:
        for point in front.points:
            scored = score(run.problem, point.timetable.sessions, run.settings.pins)
            assert not scored.violations
            assert (scored.lecturers, scored.students) == pytest.approx(costs_of(point))
            assert front.bound is None or scored.perturbations <= front.bound
        assert non_dominated(front.points, costs_of) == front.points


def best_costs(run):
    """For each limit, the lowest cost to lecturers and the lowest to students."""
    return {f.bound: (f.points[0].timetable.lecturers, f.points[-1].timetable.students) for f in fronts_of(run)}


def assert_nothing_lost(run, before):
    assert_valid(run)
    after = best_costs(run)
    assert all(now <= then + 1e-6 for bound in before for now, then in zip(after[bound], before[bound], strict=True))
