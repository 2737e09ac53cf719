"""How quickly the reports answer for a large published term.

    python -m benchmarks.reports --lecturers 1000

The term is fictional, with about three weekly sessions for each lecturer over 16 weeks, in a temporary SQLite database.
"""

import argparse
import os
import time
from random import Random
from statistics import median
from tempfile import TemporaryDirectory

import django

from optimizer import Session

PERIODS = [f"{day} {hour:02}:00" for day in ("Mon", "Tue", "Wed", "Thu", "Fri") for hour in range(8, 20, 2)]
PAGES = ("", "?timetable=v1", "?download=xlsx", "rooms/", "rooms/?timetable=v1")
ROUNDS = 3


def publish_term(lecturers: int) -> None:
    from planning.publishing.versions import publish
    from planning.terms.importing import apply_data
    from planning.terms.models import Term
    from planning.terms.schema import empty_data

    rng = Random(0)
    rooms = {f"R{number}": rng.choice([30, 30, 60, 120, 400]) for number in range(max(12, lecturers // 5))}
    free = {period: rng.sample(list(rooms), len(rooms)) for period in PERIODS}
    courses, sessions = [], []
    for number in range(lecturers):
        for period in rng.sample(PERIODS, rng.choice([0, 1, 2, 2, 3, 3, 4, 5, 7])):
            if free[period]:
                code, room = f"C{len(courses)}", free[period].pop()
                courses.append({"id": code, "seats": rng.randint(5, rooms[room]), "lecturers": [f"L{number}"]})
                sessions.append(Session(code, period, room))
    data = {
        "starts_on": "2036-10-13",
        "ends_on": "2037-01-30",
        "rooms": [{"id": code, "seats": seats} for code, seats in rooms.items()],
        "lecturers": [{"id": f"L{number}", "name": f"Fictional Lecturer {number}"} for number in range(lecturers)],
        "courses": courses,
    }
    apply_data(term := Term(code="large"), empty_data() | data)
    publish(term, sessions, None, revision=term.revision, notify=False)


def measure(lecturers: int) -> None:
    from django.core.management import call_command
    from django.test import Client

    from timetable_site.accounts.models import User

    call_command("migrate", verbosity=0)
    publish_term(lecturers)
    client = Client(SERVER_NAME="localhost")
    client.force_login(User.objects.create_superuser("admin@example.org"))
    for page in PAGES:
        seconds = []
        for _ in range(1 + ROUNDS):
            began = time.process_time()
            if client.get(f"/terms/large/reports/{page}").status_code != 200:
                raise SystemExit(f"reports/{page} failed.")
            seconds.append(time.process_time() - began)
        print(f"reports/{page:22} first {seconds[0]:.2f} s, then {median(seconds[1:]):.2f} s of processor time")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--lecturers", type=int, default=1000)
    arguments = parser.parse_args()
    with TemporaryDirectory() as folder:
        os.environ.update(FAIRWEEK_DATA=folder, DATABASE_URL="", REDIS_URL="", FAIRWEEK_URL="")
        os.environ["DJANGO_SETTINGS_MODULE"] = "timetable_site.settings"
        django.setup()
        measure(arguments.lecturers)
