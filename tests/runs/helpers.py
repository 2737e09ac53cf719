"""Runs for any test that needs one."""

import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

from optimizer import Settings
from planning.runs.models import Run
from planning.runs.starting import start_run
from planning.runs.work.polling import work_off

ROOT = Path(__file__).parents[2]
QUICK = {"moves": 30_000, "threads": 1, "points": 4}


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


@contextmanager
def worker(env):
    """A real worker process: Celery's if `env` has REDIS_URL, else the built-in one. Pass it `process_env`."""
    with subprocess.Popen([sys.executable, "manage.py", "run_worker"], cwd=ROOT, env=env) as process:
        try:
            yield process
        finally:
            process.kill()
