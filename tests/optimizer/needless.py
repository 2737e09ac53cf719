"""Finds needless changes by brute force, with the whole scorer alone."""

from itertools import combinations

from optimizer import score


def is_no_worse(one, other):
    rise = max(one.lecturers - other.lecturers, one.students - other.students)
    return not one.violations and rise < 1e-7 and one.perturbations <= other.perturbations


def free_returns(problem, before, after, pins=(), together=2):
    """List the sets of up to so many sessions that could have their old room or place back at no cost to anybody."""
    gone = [session for session in before if session not in after]
    ways = []
    for at, session in enumerate(after):
        if session not in before:
            own = [old for old in gone if old.course == session.course]
            ways += [(at, old) for old in [old for old in own if old.period == session.period] or own]
            if len(own) == 1 and session.period != own[0].period and session.room != own[0].room:
                ways.append((at, session._replace(room=own[0].room)))
    now, found = score(problem, after, pins), []
    for size in range(1, together + 1):
        for chosen in map(dict, combinations(ways, size)):
            tried = [chosen.get(at, session) for at, session in enumerate(after)]
            if is_no_worse(score(problem, tried, pins), now):
                found.append(chosen)
    return found
