"""How long dated weeks and clash checks take in a term with 2,000 changes to single dates.

    python -m benchmarks.dates [FILE] [--changes 2000] [--rounds 7]

The default file is university.json, with its first valid timetable. Half of the changes are to the meetings of one
week. Half go to another room, a tenth move, and the rest are cancelled.

Requests are made in-process, on a temporary SQLite database.
Another change is stored before each, so none is answered from a cache of pages.
"Cold" is the processor time of the first request of a process that has not read the version yet.
"""

import argparse
import os
import random
import sys
import time
from collections.abc import Callable
from datetime import date, timedelta
from io import StringIO
from itertools import count
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import Any

import django
from django.core.management import call_command
from django.test import Client

CHECKOUT = Path(__file__).resolve().parents[1]


def published_term(file: Path) -> Any:
    """The term begins next week. Models can be imported only once Django is set up."""
    from optimizer import Settings, solve
    from planning.publishing.models import Publication
    from planning.publishing.versions import publish
    from planning.terms.data import problem_of
    from planning.terms.models import Term

    call_command("migrate", verbosity=0)
    call_command("import_term", "measured", str(file), stdout=StringIO())
    monday = date.today() + timedelta(7 - date.today().weekday())
    Term.objects.update(starts_on=monday, ends_on=monday + timedelta(weeks=16, days=-3))
    term = Term.objects.get()
    result = solve(problem_of(term), Settings(time=300, first=True, threads=1))
    publish(term, result.timetables[0].sessions, None, revision=term.revision, notify=False)
    Publication.objects.update(public=True)
    return Term.objects.get()


def change_many(term: Any, busy: date, number: int) -> None:
    from planning.publishing.dated.changing import Alteration, change_meetings
    from planning.publishing.dated.obstacles import Occupancy
    from planning.publishing.dated.semester import Semester
    from planning.semester.suggestions import free_rooms, free_times

    occupancy, chance = Occupancy(Semester(term)), random.Random(1)
    meetings = occupancy.semester.meetings()
    chance.shuffle(meetings)
    chosen = [m for m in meetings if 0 <= (m.date - busy).days < 7][: number // 2]
    chosen += [m for m in meetings if not 0 <= (m.date - busy).days < 7][: number - len(chosen)]
    alterations = []
    for at, now in enumerate(chosen):
        moved = (found.meeting for found in free_times(occupancy, now, 1)) if at % 10 == 1 else iter(())
        then = next(free_rooms(occupancy, now) if at % 2 == 0 else moved, now._replace(cancelled=True))
        occupancy.assume(then._replace(planned=now), now)
        rooms = [occupancy.limits.rooms[room.id] for room in then.rooms]
        alterations.append(Alteration(now.key, then.cancelled, then.date, then.start, rooms=rooms, note="Measured"))
    change_meetings(term, alterations, None, despite_warnings=True, notify=False)


def requests_for(term: Any, busy: date) -> dict[str, tuple[Callable[[], Any], int]]:
    """Return each request with the status that it must get."""
    from rest_framework.authtoken.models import Token

    from planning.publishing.dated.semester import Semester
    from timetable_site.accounts.models import Role, User

    user = User.objects.create_user("planner@example.org", role=Role.PLANNER)
    planner, visitor = Client(SERVER_NAME="localhost"), Client(SERVER_NAME="localhost")
    api = Client(SERVER_NAME="localhost", headers={"Authorization": f"Token {Token.objects.create(user=user).key}"})
    planner.force_login(user)
    week = Semester(term).meetings(busy, busy + timedelta(6))
    curriculum = max(term.curricula.all(), key=lambda own: sum(own.pk in m.shown_to for m in week))
    other, *later = (m for m in week if m.rooms and not m.cancelled and not m.moved)
    meeting = next(m for m in reversed(later) if m.weekly and m.weekly.course.attended_by_all)
    assert meeting.weekly
    pages, whose = "/terms/measured/dates/", {"by": "curriculum", "of": curriculum.code}
    page, routes, notes = f"{pages}meetings/{meeting.key}/", "/api/v1/terms/measured/", map(str, count())
    named = {"course": meeting.weekly.course.id, "date": meeting.date, "start": meeting.start}
    clash = {"new_date": other.date, "new_start": other.start, "new_room": other.rooms[0].code}
    typed = {"date": other.date, "start": other.start, "rooms": other.rooms[0].code}

    def post(**values: Any) -> Any:
        return api.post(f"{routes}exceptions/", named | values, content_type="application/json")

    def get(client: Client, address: str, **query: Any) -> tuple[Callable[[], Any], int]:
        return lambda: client.get(address, query), 200

    return {
        "public week, usual": get(visitor, "/timetables/measured/", week=busy + timedelta(weeks=6), **whose),
        "public week, busiest": get(visitor, "/timetables/measured/", week=busy, **whose),
        "planner's week, busiest": get(planner, f"{pages}week/", week=busy, **whose),
        "API: busiest week": get(api, f"{routes}meetings/", **{"from": busy, "to": busy + timedelta(6)}),
        "API: a clash refused": (lambda: post(**clash), 400),
        "API: a change stored": (lambda: post(note=next(notes)), 201),
        "page: a clash refused": (lambda: planner.post(page, typed), 200),
        "page: suggestions": get(planner, page),
        "room finder": get(planner, f"{pages}rooms/", date=other.date, start=other.start, end=other.end, seats=40),
        "overview of all changes": get(planner, pages),
    }


def timed(request: Callable[[], Any], status: int) -> tuple[float, float]:
    """Return the milliseconds on the clock and of the processor."""
    began = time.perf_counter(), time.process_time()
    response = request()
    if response.status_code != status:
        sys.exit(f"A request was answered with {response.status_code}: {response.text[:500]}")
    return 1000 * (time.perf_counter() - began[0]), 1000 * (time.process_time() - began[1])


def measure(term: Any, busy: date, rounds: int) -> None:
    from planning.publishing.dated.weekly import _stored

    requests = requests_for(term, busy)
    print(f"{'medians, ms':26}{'clock':>8}{'processor':>11}{'cold':>8}")
    for name, request in requests.items():
        timed(*request)  # loads the code and the templates
        times = []
        for at in range(rounds + 1):
            timed(*requests["API: a change stored"])
            if at == rounds:
                _stored.cache_clear()
            times.append(timed(*request))
        clock, processor = map(median, zip(*times[:-1], strict=True))
        print(f"{name:26}{clock:8.0f}{processor:11.0f}{times[-1][1]:8.0f}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("file", type=Path, nargs="?", default=CHECKOUT / "tests" / "data" / "university.json")
    parser.add_argument("--changes", type=int, default=2000)
    parser.add_argument("--rounds", type=int, default=7)
    arguments = parser.parse_args()
    with TemporaryDirectory() as folder:
        os.environ.update(DJANGO_SETTINGS_MODULE="timetable_site.settings", FAIRWEEK_DATA=folder)
        os.environ.update(DATABASE_URL="", REDIS_URL="", FAIRWEEK_URL="")
        django.setup()
        term = published_term(arguments.file)
        busy = term.starts_on + timedelta(weeks=3)
        change_many(term, busy, arguments.changes)
        in_week = term.date_changes.filter(date__range=(busy, busy + timedelta(6))).count()
        print(f"{term.date_changes.count()} changes, {in_week} of them in the busiest week")
        measure(term, busy, arguments.rounds)


if __name__ == "__main__":
    main()
