"""On random tiny terms, what is named has no timetable, and each thing that is named is needed for that."""

import itertools
import math
import random

import pytest

from optimizer import Session, score
from optimizer.clock import Clock
from optimizer.diagnosis import check, explain
from optimizer.diagnosis.conflict import find_conflict
from optimizer.diagnosis.demands import as_entered, demands_of, with_courses, with_demands
from optimizer.errors import Entry
from optimizer.mip.model.options import Options
from tests.mip.terms import AMPLE, enumerated
from tests.optimizer.tiny import random_term

MOST_TIMETABLES = 1000


def has_timetable(options):
    """Return None if there are too many to try."""
    problem = options.problem
    choices = []
    for course in problem.courses:
        rooms = [None] if course.no_room else [room.id for room in problem.rooms if problem.suits(course, room)]
        starts = [problem.grid.labels[start] for start in problem.open_starts(course)]
        places = [Session(course.id, start, room) for start in starts for room in rooms]
        choices.append(list(itertools.combinations_with_replacement(places, course.sessions)))
    timetables = itertools.islice(itertools.product(*choices), MOST_TIMETABLES)
    if any(not score(problem, sum(choice, ()), options.pins).violations for choice in timetables):
        return True
    return False if math.prod(map(len, choices)) <= MOST_TIMETABLES else None


def strict_term(seed):
    rng = random.Random(seed)
    days, slots = rng.choice([(1, 2), (1, 3), (1, 4), (2, 1), (2, 2)])
    return random_term(seed, days, slots, rng.randint(2, 3), rng.randint(1, 2), strictness=rng.choice([1, 2]))


def named_term(problem, entries):
    """Return the named courses, with their needs of a room, and what the other entries say about them."""
    named = {(entry.kind, entry.id) for entry in entries}

    def is_named(kind, owner, field, value):
        if kind == "rule":
            return ("rule", owner) in named and (not value or (field, value) in named)
        if field in ("lecturers", "module"):
            return (field.rstrip("s"), value) in named
        if field in ("mandatory", "part_of"):
            return (kind, owner) in named and ("course" if field == "mandatory" else kind, value) in named
        if field == "period_groups":
            return ("period_group", value.name) in named
        return field in ("seats", "features", "rooms") or Entry(kind=kind, id=owner, field=field) in entries

    courses = with_courses(Options(problem), [code for kind, code in named if kind == "course"])
    whole = Options(courses.problem.changed(rules=problem.rules))
    return as_entered(whole, [demand for demand in demands_of(whole) if is_named(*demand)])


@pytest.mark.slow
def test_the_check_names_what_has_no_timetable_and_nobody_who_can_be_spared():
    kinds = set()
    for seed in range(250):
        problem = strict_term(seed)
        errors = check(problem).errors
        assert not (errors and has_timetable(Options(problem))), seed
        for error in errors:
            named = {(entry.kind, entry.id) for entry in error.entries}
            named |= {("course", code) for code in problem.course if f"“{code}”" in str(error.text)}
            entries = {*error.entries, *(Entry(kind=kind, id=code) for kind, code in named)}
            term = named_term(problem, entries)
            assert not has_timetable(term), (seed, str(error.text))
            if len(check(term.problem).errors) > 1:
                continue
            for spared in error.entries:
                if spared.kind in ("lecturer", "curriculum", "rule", "term") or spared.field == "reserved":
                    kinds.add((spared.kind, spared.field))
                    wholly = spared.field in ("", "mandatory", "part_of")
                    rest = {one for one in entries if one != spared and not (wholly and one.id == spared.id)}
                    left = check(named_term(problem, rest).problem).errors
                    assert not any(same_fault(other, error) for other in left), (seed, str(error.text), spared)
    assert kinds >= {("lecturer", "unavailable"), ("curriculum", "unavailable"), ("rule", ""), ("term", "long_pause")}


def same_fault(one, other):
    def headline(text):
        return headline(text.values["statement"]) if "statement" in text.values else text

    first, second = headline(one.text), headline(other.text)
    same_values = all(first.values.get(key) == second.values.get(key) for key in ("who", "course", "courses", "period"))
    return first.template == second.template and same_values


@pytest.mark.slow
def test_a_conflict_has_no_timetable_and_each_of_its_entries_is_needed():
    terms = [Options(strict_term(seed)) for seed in range(60)]
    impossible = [own for own in terms if not check(own.problem).errors and has_timetable(own) is False]
    impossible += [Options(problem, pins) for problem, pins, valid in map(enumerated, range(40)) if not valid]
    assert len(impossible) > 10
    for options in impossible:
        conflict = find_conflict(options, Clock(AMPLE))
        assert conflict.minimal
        assert not has_timetable(conflict.named)
        assert not has_timetable(with_demands(conflict.courses, conflict.demands))
        for spared in conflict.demands:
            rest = [demand for demand in conflict.demands if demand != spared]
            assert has_timetable(with_demands(conflict.courses, rest)) is not False
        for spared in set(conflict.told) - set(conflict.demands):
            rest = [demand for demand in conflict.told if demand != spared]
            assert has_timetable(as_entered(conflict.courses, rest)) is not False
        findings = explain(options.problem, options.pins, Clock(AMPLE))
        assert findings
        assert all(str(finding.text) and finding.entries for finding in findings)


def test_a_timetable_stays_valid_whatever_is_taken_out_of_its_term():
    for seed in range(40):
        problem, pins, timetables = enumerated(seed)
        rng, options = random.Random(seed), Options(problem, pins)
        for sessions, _ in rng.sample(timetables, min(6, len(timetables))):
            courses = with_courses(options, [code for code in problem.course if rng.random() < 0.8])
            reduced = with_demands(courses, [demand for demand in demands_of(courses) if rng.random() < 0.6])
            own = [session for session in sessions if session.course in reduced.problem.course]
            assert not score(reduced.problem, own, reduced.pins).violations, seed
            assert not check(reduced.problem, reduced.pins).errors, seed
