"""The search where hard limits on gaps make most single moves invalid."""

import random

import pytest

from optimizer import Settings, score, solve
from optimizer.formats import parse_problem
from optimizer.search import tables

DAYS = ["Mon", "Tue", "Wed", "Thu"]
STARTS = [f"{hour:02}:00" for hour in range(8, 14)]


def gapless_term():
    """Six classes share nine lecturers. Nobody may have a gap, and each course prefers a third of the periods."""
    chance = random.Random(0)
    periods = [f"{day} {start}" for day in DAYS for start in STARTS]
    courses = [
        {
            "id": f"C{n}",
            "seats": 0,
            "no_room": True,
            "lecturers": [f"L{chance.randrange(9)}"],
            "preferred": chance.sample(periods, 8),
        }
        for n in range(96)
    ]
    return parse_problem(
        {
            "format": "timetable-instance/1",
            "days": DAYS,
            "slots": [{"start": start, "end": start[:3] + "45"} for start in STARTS],
            "rooms": [{"id": "R", "seats": 1}],
            "lecturers": [{"id": f"L{n}"} for n in range(9)],
            "courses": courses,
            "curricula": [{"id": f"K{n}", "mandatory": [c["id"] for c in courses[n::6]]} for n in range(6)],
            "rules": [
                {"id": "no-gaps", "type": "gaps_per_week", "curricula": "all", "lecturers": "all", "max": 0},
                {"id": "full-days", "type": "periods_per_day", "curricula": "all", "min": 3},
            ],
        }
    )


def cost_after_search(problem, seed):
    best = solve(problem, Settings(weighted=(1, 0), moves=300_000, seed=seed)).timetables[0]
    assert score(problem, best.sessions).violations == []
    return best.lecturers


@pytest.mark.slow
def test_detours_meet_more_wishes_than_valid_moves_alone(monkeypatch):
    problem = gapless_term()
    with_detours = sum(cost_after_search(problem, seed) for seed in range(3))
    monkeypatch.setattr(tables, "DETOUR_CHANCE", 0)
    without = sum(cost_after_search(problem, seed) for seed in range(3))
    assert with_detours < 0.9 * without
