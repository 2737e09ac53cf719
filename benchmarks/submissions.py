"""100 lecturers submit their preferences at the same moment, while a run keeps the machine busy.

    python -m benchmarks.submissions tests/data/campus-a.json
    DATABASE_URL=postgres://... python -m benchmarks.submissions tests/data/campus-a.json

It starts its own installation on loopback, with a worker and a mail server, in a temporary folder and, on PostgreSQL,
a database of its own. It fails on any error, any lost answer, or a run that was not going throughout.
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
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from datetime import timedelta
from pathlib import Path
from typing import Any

import django
import requests
from aiosmtpd.controller import Controller
from aiosmtpd.handlers import Sink

LECTURERS = 100
PATIENCE = 120  # seconds


def main(path: Path) -> int:
    from tests.site.installation import Installation, empty_postgres_database

    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        mail_port = free_port()
        smtp = Controller(Sink(), hostname="127.0.0.1", port=mail_port, server_hostname="benchmark")
        smtp.start()
        stack.callback(smtp.stop)
        own = {"FAIRWEEK_DATA": str(folder), "EMAIL_URL": f"smtp://127.0.0.1:{mail_port}", "REDIS_URL": ""}
        own |= {"NUMBA_CACHE_DIR": os.environ.get("NUMBA_CACHE_DIR", str(folder / "compiled"))}
        if os.environ.get("DATABASE_URL"):
            own["DATABASE_URL"] = stack.enter_context(empty_postgres_database())
        os.environ.update(own, DJANGO_SETTINGS_MODULE="timetable_site.settings")
        django.setup()
        address, *_ = stack.enter_context(Installation(folder, **own).serving("start", "--port", free_port()))
        return measure(path, address.rstrip("/"))


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def measure(path: Path, address: str) -> int:
    from django.db import connection
    from django.urls import reverse

    from optimizer import Settings
    from planning.runs.starting import cancel_run, start_run
    from tests.site.installation import wait_until

    term = term_with_round(path)
    invitations = list(term.round.invitations.exclude(lecturer__teaching=None).order_by("pk")[:LECTURERS])
    periods = list(term.periods.order_by("pk").values_list("label", flat=True))
    answers = [answers_of(invitation, periods) for invitation in invitations]
    links = [address + reverse("preferences:link", args=[invitation.token]) for invitation in invitations]
    with ThreadPoolExecutor(4) as pool:
        forms = list(pool.map(open_form, links))

    run = start_run(term, settings=Settings(time=2 * PATIENCE))
    wait_until(lambda: term.runs.filter(updates__gt=0).exists() or term.runs.filter(state="failed").exists())
    together = threading.Barrier(len(links))

    def submit(link: str, form: tuple[requests.Session, dict[str, Any]], changes: dict[str, Any]) -> tuple[float, bool]:
        together.wait()
        began = time.perf_counter()
        try:
            confirmed = "answers are submitted" in form[0].post(link, form[1] | changes, timeout=PATIENCE).text
        except requests.RequestException:
            confirmed = False
        return time.perf_counter() - began, confirmed

    with ThreadPoolExecutor(len(links)) as pool:
        seconds, confirmed = zip(*pool.map(submit, links, forms, answers), strict=True)
    undisturbed = run.parts.filter(state="running").exists() and not run.parts.filter(losses__gt=0).exists()
    cancel_run(run)
    lost = count_lost(term, invitations, answers)
    merges = term.changes.filter(revision__gt=run.term_revision).order_by().values("revision").distinct().count()
    print(f"{path.stem} on {connection.vendor}: {len(links)} lecturers at once, merged in {merges} revisions")
    print(f"errors {confirmed.count(False)}, lost answers {lost}, run going throughout: {undisturbed}")
    print(f"until the confirmation page: median {statistics.median(seconds):.1f} s, slowest {max(seconds):.1f} s")
    return int(not (all(confirmed) and undisturbed and not lost and len(links) == LECTURERS))


def term_with_round(path: Path) -> Any:
    """If the term has too few lecturers, guests join its first courses."""
    from django.utils import timezone

    from planning.terms.importing import apply_data
    from planning.terms.models import Term
    from preferences.rounds import open_round

    data = json.loads(path.read_text())
    teaching = {code for course in data["courses"] for code in course.get("lecturers", ())}
    for number, course in enumerate(data["courses"][: max(0, LECTURERS - len(teaching))]):
        data["lecturers"].append({"id": f"guest{number}"})
        course["lecturers"] = [*course.get("lecturers", ()), f"guest{number}"]
    for lecturer in data["lecturers"]:
        lecturer["email"] = f"{lecturer['id']}@example.org"
    apply_data(term := Term(code="load"), data, source=path.name)
    open_round(term, None, timezone.now() + timedelta(days=1))
    return term


def answers_of(invitation: Any, periods: list[str]) -> dict[str, Any]:
    chance = random.Random(invitation.pk)
    answers = {"unavailable": chance.sample(periods, 4), "teaching_days": chance.randint(1, 3)}
    for course in invitation.lecturer.courses.all():
        answers |= {f"preferred-{course.pk}": chance.sample(periods, 5), f"seats-{course.pk}": course.seats + 1}
    return answers | {"comment": f"From {invitation.pk}"}


def open_form(link: str) -> tuple[requests.Session, dict[str, Any]]:
    from tests.preferences.helpers import Filled

    browser = requests.Session()
    browser.trust_env = False  # no proxy
    return browser, Filled(browser.get(link, timeout=PATIENCE).text).data


def count_lost(term: Any, invitations: list[Any], answers: list[dict[str, Any]]) -> int:
    """Wishes must be in the term itself, and seat changes among the planner's requests."""
    from planning.terms.data import records_of

    lecturers, courses = records_of(term, "lecturer"), records_of(term, "course")
    lost = 0
    for invitation, said in zip(invitations, answers, strict=True):
        invitation.refresh_from_db()
        own = lecturers[invitation.lecturer_id]
        lost += set(own["unavailable"]) != set(said["unavailable"])
        lost += (own["teaching_days"] != said["teaching_days"]) + (invitation.comment != said["comment"])
        requested = dict(invitation.answers.filter(field="seats", state="waiting").values_list("course", "value"))
        for pk in invitation.lecturer.courses.values_list("pk", flat=True):
            union = {period for other in answers for period in other.get(f"preferred-{pk}", ())}
            lost += (set(courses[pk]["preferred"]) != union) + (requested.get(pk) != said[f"seats-{pk}"])
    return lost


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))
