"""One side of `benchmarks.submissions`: it measures the code in the current folder, and prints the figures as JSON.

It starts an installation on loopback, with a worker and a mail server, in a temporary folder and, given DATABASE_URL,
a database of its own. It also runs on the last release's code, so it uses only what both have.
"""

import json
import os
import random
import socket
import statistics
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager, suppress
from datetime import timedelta
from pathlib import Path
from typing import Any, NamedTuple

import django
import requests
from aiosmtpd.controller import Controller
from aiosmtpd.handlers import Sink

AT_ONCE = 100
CSRF_SECRET = "a" * 32


class Submission(NamedTuple):
    invitation: Any
    link: str
    answers: dict[str, Any]


def main(patience: float, rushes: list[tuple[Path, int]]) -> None:
    from tests.site.installation import Installation, empty_postgres_database, wait_until

    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        smtp = Controller(Sink(), hostname="127.0.0.1", port=free_port(), server_hostname="benchmark")
        smtp.start()
        stack.callback(smtp.stop)
        address = f"http://127.0.0.1:{(port := free_port())}"
        own = {"FAIRWEEK_DATA": str(folder), "FAIRWEEK_URL": address, "NUMBA_CACHE_DIR": os.environ["NUMBA_CACHE_DIR"]}
        if os.environ.get("DATABASE_URL"):
            own["DATABASE_URL"] = stack.enter_context(empty_postgres_database())
        # Only the server knows the mail server, so confirmations are sent and invitations are not.
        os.environ.update(own, DJANGO_SETTINGS_MODULE="timetable_site.settings", EMAIL_URL="", REDIS_URL="")
        django.setup()
        from optimizer import Settings
        from planning.runs.starting import cancel_run, start_run

        site = Installation(folder, EMAIL_URL=f"smtp://127.0.0.1:{smtp.port}", **own)
        stack.enter_context(site.serving("start", "--port", port))
        terms = [term_with_round(path, count) for path, count in rushes]
        plans = [submissions_to(term, count) for term, (_, count) in zip(terms, rushes, strict=True)]
        run = start_run(terms[0], settings=Settings(time=900))
        stack.callback(cancel_run, run)
        with ThreadPoolExecutor(8) as pool:  # this warms the server up
            list(pool.map(lambda one: browser().get(one.link, timeout=60).raise_for_status(), plans[0][:16]))
        wait_until(
            lambda: (
                terms[0].runs.filter(updates__gt=0).exists()
                or not run.parts.filter(state__in=("queued", "running")).exists()
            )
        )
        for term, plan in zip(terms, plans, strict=True):
            figures = measure(term, plan, address, patience)
            going = run.parts.filter(state="running").exists() and not run.parts.filter(losses__gt=0).exists()
            print(json.dumps(figures | {"term": term.code, "run_going": going}), flush=True)


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def browser() -> requests.Session:
    session = requests.Session()
    session.trust_env = False  # no proxy
    session.cookies["csrftoken"] = CSRF_SECRET
    return session


def measure(term: Any, plan: list[Submission], address: str, patience: float) -> dict[str, Any]:
    """The first hundred submit at the same moment, and each that is confirmed makes way for another."""
    together = threading.Barrier(AT_ONCE)

    def submit(number: int) -> tuple[float, bool]:
        session, data = browser(), plan[number].answers | {"csrfmiddlewaretoken": CSRF_SECRET}
        if number < AT_ONCE:
            together.wait()
        began, confirmed = time.perf_counter(), False
        with session, suppress(requests.RequestException):
            reply = session.post(plan[number].link, data, timeout=patience, allow_redirects=False)
            if reply.is_redirect and (left := began + patience - time.perf_counter()) > 0:
                confirmed = "answers are submitted" in session.get(plan[number].link, timeout=left).text
        return time.perf_counter() - began, confirmed

    with watching_health(address, patience) as health, ThreadPoolExecutor(AT_ONCE) as pool:
        seconds, confirmed = zip(*pool.map(submit, range(len(plan))), strict=True)
        # The watch goes on while the last answers are merged.
        lost = count_lost(term, plan) if all(confirmed) else None
    return {
        "submissions": len(plan),
        "median": statistics.median(seconds),
        "slowest": max(seconds),
        "health": max(wait for wait, _ in health),
        "unhealthy": sum(not ok for _, ok in health),
        "unconfirmed": confirmed.count(False),
        "lost": lost,
    }


@contextmanager
def watching_health(address: str, patience: float) -> Iterator[list[tuple[float, bool]]]:
    """Ask five times a second, each time on a new connection. Yield the waits, each with whether all was well."""
    answers: list[tuple[float, bool]] = []
    done = threading.Event()

    def keep_asking() -> None:
        while not done.wait(0.2):
            began, ok = time.perf_counter(), False
            with browser() as session, suppress(requests.RequestException):
                ok = session.get(f"{address}/health/", timeout=patience).ok
            answers.append((time.perf_counter() - began, ok))

    with ThreadPoolExecutor(1) as pool:
        pool.submit(keep_asking)
        try:
            yield answers
        finally:
            done.set()


def term_with_round(path: Path, lecturers: int) -> Any:
    """If the term has too few lecturers, guests join its first courses."""
    from django.utils import timezone

    from planning.terms.importing import apply_data
    from planning.terms.models import Term
    from preferences.rounds import open_round

    data = json.loads(path.read_text())
    teaching = {code for course in data["courses"] for code in course.get("lecturers", ())}
    for number in range(lecturers - len(teaching)):
        data["lecturers"].append({"id": f"guest{number}"})
        course = data["courses"][number % len(data["courses"])]
        course["lecturers"] = [*course.get("lecturers", ()), f"guest{number}"]
    for lecturer in data["lecturers"]:
        lecturer["email"] = f"{lecturer['id']}@example.org"
    apply_data(term := Term(code=path.stem), data, source=path.name)
    open_round(term, None, timezone.now() + timedelta(days=1))
    return term


def submissions_to(term: Any, count: int) -> list[Submission]:
    periods = list(term.periods.order_by("pk").values_list("label", flat=True))
    invitations = term.round.invitations.exclude(lecturer__teaching=None).select_related("lecturer")
    plan = []
    for invitation in invitations.order_by("pk")[:count]:
        chance = random.Random(invitation.pk)
        answers = {"unavailable": chance.sample(periods, 4), "teaching_days": chance.randint(1, 3)}
        for course in invitation.lecturer.courses.all():
            answers |= {f"preferred-{course.pk}": chance.sample(periods, 5), f"seats-{course.pk}": course.seats + 1}
        plan.append(Submission(invitation, invitation.link, answers | {"comment": f"From {invitation.pk}"}))
    return plan


def count_lost(term: Any, plan: list[Submission]) -> int:
    """Wishes must be in the term itself, and seat changes among the planner's requests."""
    from planning.terms.data import records_of
    from preferences.models import Answer

    lecturers, courses = records_of(term, "lecturer"), records_of(term, "course")
    comments = dict(term.round.invitations.values_list("pk", "comment"))
    waiting = Answer.objects.filter(field="seats", state="waiting").values_list("invitation", "course", "value")
    requested = {(invitation, course): value for invitation, course, value in waiting}
    lost = 0
    for invitation, _, said in plan:
        own = lecturers[invitation.lecturer_id]
        lost += set(own["unavailable"]) != set(said["unavailable"])
        lost += (own["teaching_days"] != said["teaching_days"]) + (comments[invitation.pk] != said["comment"])
        for course in invitation.lecturer.courses.all():
            union = {period for other in plan for period in other.answers.get(f"preferred-{course.pk}", ())}
            lost += set(courses[course.pk]["preferred"]) != union
            lost += requested.get((invitation.pk, course.pk)) != said[f"seats-{course.pk}"]
    return lost


if __name__ == "__main__":
    request = json.loads(sys.argv[1])
    main(request["patience"], [(Path(name), count) for name, count in request["rushes"]])
