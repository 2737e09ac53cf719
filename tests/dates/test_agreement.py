"""Whatever planners do, the feed, the dated grid and the API tell the same story, and nothing is booked twice."""

import random
from collections import Counter
from contextlib import suppress
from datetime import timedelta
from itertools import combinations

import pytest
from django.core.exceptions import ValidationError

from optimizer import Session, score
from planning.publishing.dated.changing import Alteration, change_meeting
from planning.publishing.dated.events import delete_event
from planning.publishing.dated.obstacles import InTheWay
from planning.publishing.dated.unavailability import mark_unavailable
from planning.publishing.versions import withdraw
from planning.terms.data import problem_of, read_settings
from planning.terms.saving import save_entry, save_term
from planning.terms.weeks import WEEKDAY_KEYS
from tests.dates.helpers import Week, book, day, entry, in_api, in_feed, meetings, mondays
from tests.publishing.helpers import SESSIONS, published, small_term

FIRST, LAST = "2026-10-13", "2026-11-13"  # The clocks change within these five weeks.
ROOMS, LECTURERS = {"HALL": "Great Hall", "LAB": "LAB"}, ["ADA", "BO", "CY"]
STARTS = ["08:15", "10:15", "12:15", "14:15", "09:00", "18:30"]
MANDATORY = {"ALG", "STAT"}


class Planner:
    """Does things at random. Many are refused, which must then change nothing."""

    def __init__(self, term, seed, set_today):
        self.term, self.chance, self.set_today = term, random.Random(seed), set_today
        self.today, self.sessions, self.closed = day(FIRST), SESSIONS, []

    def date(self):
        return day(FIRST) + timedelta(self.chance.randrange(-3, 36))

    def wait(self):
        self.today += timedelta(self.chance.randrange(3))
        self.set_today(self.today)

    def version(self):
        """Return the date from which it applies."""
        chance, problem = self.chance, problem_of(self.term)
        if chance.random() < 0.3:
            save_entry(entry(self.term, "course", "STAT"), {"lecturers": [chance.choice(LECTURERS)]}, None)
            problem = problem_of(self.term)
        while True:
            sessions = [
                Session(s.course, chance.choice(problem.grid.labels), chance.choice(list(ROOMS)))
                if chance.random() < 0.3
                else s
                for s in self.sessions
            ]
            if not score(problem, sessions).violations:
                break
        valid_from = chance.choice([None, self.today + timedelta(chance.randrange(14))])
        published(self.term, sessions, valid_from=valid_from, cancel_clashing=True)
        self.sessions = sessions
        return valid_from or self.today + timedelta(1)

    def withdrawal(self):
        version = self.term.versions.standing().first()
        withdraw(version, None)
        return version.valid_from

    def exception(self):
        chance, term = self.chance, self.term
        weekly = [meeting for meeting in meetings(term) if meeting.weekly]
        meeting = chance.choice([m for m in weekly if m.change and chance.random() < 0.2] or weekly)
        values = chance.choice(
            [
                {"cancelled": True, "note": "Ill"},
                {"new_date": self.date(), "start": chance.choice(STARTS)},
                {"new_date": meeting.date + timedelta(chance.randint(-3, 3)), "start": chance.choice(STARTS)},
                {"rooms": [entry(term, "room", chance.choice(list(ROOMS)))]},
                {"rooms": [], "location": "Online"},
                {"lecturers": [entry(term, "lecturer", chance.choice(LECTURERS))]},
                {"undo": True},
            ]
        )
        now = change_meeting(term, Alteration(meeting.key, **values), None, despite_warnings=True)
        for room, first, last in self.closed:
            was_in, is_in = (
                not m.cancelled and first <= m.date <= last and room in [r.code for r in m.rooms]
                for m in (meeting, now)
            )
            assert was_in or not is_in, "Nothing moves into a closed room."

    def event(self):
        chance = self.chance
        if chance.random() < 0.2 and (event := self.term.events.first()):
            delete_event(event, None)
            return
        who = {"lecturers": chance.sample(LECTURERS, chance.randrange(2)), "curricula": ["Y1"] * chance.randrange(2)}
        when = f"{self.date()} {chance.choice(['07:00 09:00', '10:00 13:00', '13:00 21:00'])}"
        book(self.term, when, chance.choice([*ROOMS, None]), name="Event", anyway=True, **who)

    def closure(self):
        room, first = self.chance.choice(list(ROOMS)), self.date()
        self.closed.append((room, first, first + timedelta(2)))
        mark_unavailable(entry(self.term, "room", room), first, first + timedelta(2))

    def calendar(self):
        chance, settings, first = self.chance, read_settings(self.term), self.date()
        holiday = {"starts_on": str(first), "ends_on": str(first + timedelta(chance.choice([0, 0, 8])))}
        swap = {"date": str(first), "follows": chance.choice(WEEKDAY_KEYS[:5])}
        choices = [
            {"holidays": [*settings["holidays"][-1:], holiday]},
            {"holidays": settings["holidays"][1:]},
            {"day_swaps": [*settings["day_swaps"][-1:], swap]},
        ]
        save_term(self.term, chance.choice(choices), None)


def facts(listed, before=None):
    keys = ("date", "start", "end", "course", "event", "room", "lecturers", "cancelled", "note")
    return Counter(str([m[key] for key in keys]) for m in listed if not before or m["date"] < str(before))


def assert_nothing_is_booked_twice(api, term, listed):
    for_all = {event["id"] for event in api.get("/api/v1/terms/winter/events/").json()["results"] if event["curricula"]}

    def needs(m):
        return {*m["rooms"], *m["lecturers"], *(["Y1"] if m["course"] in MANDATORY or m["event_id"] in for_all else [])}

    for a, b in combinations([m for m in listed if not m["cancelled"]], 2):
        if a["date"] == b["date"] and a["start"] < b["end"] and b["start"] < a["end"]:
            assert not needs(a) & needs(b), (a, b)


def assert_all_agree(api, term, kind, code):
    listed = in_api(api, term, **{kind: code})
    rows = [(m["date"], m["start"], m["end"], m["title"], ROOMS.get(m["room"], m["location"])) for m in listed]
    assert in_feed(term, kind, code) == sorted(row for row, m in zip(rows, listed, strict=True) if not m["cancelled"])
    weeks = {mondays(on, on)[0] for on, *_ in rows} | set(mondays(FIRST, LAST))
    blocks = [block for on in weeks for block in Week(term, kind, code, on).blocks if "away" not in block[1]]
    assert len(blocks) == len(rows)
    for (on, start, end, title, place), meeting in zip(rows, listed, strict=True):
        assert any(
            (own, "cancelled" in classes) == (on, meeting["cancelled"])
            and all(words in text for words in (f"{start}–{end}", title, place, meeting["note"]))
            for own, classes, text in blocks
        ), meeting


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
def test_feed_grid_and_api_agree_and_the_past_stays(db, api, set_today, seed):
    zone = ["Europe/Berlin", "America/New_York", "Asia/Gaza"][seed % 3]  # The last one's feeds are in UTC.
    term = small_term(ends_on=LAST, holidays=[], time_zone=zone)
    published(term, SESSIONS, public=True)
    set_today(FIRST)
    planner, done = Planner(term, seed, set_today), Counter()
    steps = {"exception": 12, "event": 4, "version": 4, "calendar": 3, "wait": 3, "withdrawal": 2, "closure": 1}
    listed = in_api(api, term)
    for number, step in enumerate(planner.chance.choices(list(steps), list(steps.values()), k=45), 1):
        before, unchanged_before = listed, day("9999-01-01")
        with suppress(InTheWay, ValidationError):
            unchanged_before = getattr(planner, step)() or day("0001-01-01")
            done[step] += 1
        listed = in_api(api, term)
        assert facts(listed, unchanged_before) == facts(before, unchanged_before), step
        assert_nothing_is_booked_twice(api, term, listed)
        if number % 15 == 0:
            for kind, codes in (("curriculum", ["Y1"]), ("lecturer", LECTURERS), ("room", list(ROOMS))):
                assert_all_agree(api, term, kind, planner.chance.choice(codes))
    assert done["exception"] and done["version"] + done["calendar"]
