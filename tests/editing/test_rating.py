"""The rater against the full scorer."""

import random
from collections import Counter

import pytest

from optimizer import Pin, Session, score
from optimizer.formats import parse_problem
from optimizer.rating import Rater, applied, is_placed
from optimizer.rating.breaches import subject_of
from optimizer.rating.moves import fits
from tests.optimizer.tiny import all_timetables, random_term, slots, tiny_term


def rooms_for(problem, course):
    return [None] if problem.course[course].no_room else [room.id for room in problem.rooms]


def moved_to(problem, chain, start, room):
    return {s: Session(s.course, problem.grid.labels[start + at], room) for s, at in chain.items()}


def full_score(problem, sessions):
    return score(problem, [session for session in sessions if is_placed(problem, session)])


def assert_same_change(problem, sessions, rating):
    before, after = full_score(problem, sessions), full_score(problem, applied(sessions, rating.move))
    assert rating.lecturers == pytest.approx(after.lecturers - before.lecturers, abs=1e-6)
    assert rating.students == pytest.approx(after.students - before.students, abs=1e-6)
    assert rating.perturbations == after.perturbations - before.perturbations
    for name, count in after.criteria.items():
        assert rating.criteria.get(name, 0) == pytest.approx(count - before.criteria[name], abs=1e-6)
    for rule in problem.rule:
        was, now, change = (
            sum(case.amount for case in cases if case.rule == rule)
            for cases in (before.cases, after.cases, rating.rule_costs)
        )
        assert change == pytest.approx(now - was, abs=1e-6)


def assert_same_verdict(problem, sessions, rating):
    violations = full_score(problem, applied(sessions, rating.move)).violations
    assert Counter((c.name, c.week) for c in rating.reasons) == Counter((c.name, c.week) for c in violations)
    if rating.possible:
        assert_same_change(problem, sessions, rating)


def built_timetable(problem, rng):
    """Placed one session at a time, where the rater allows it. Those with no place go on waiting."""
    sessions = tuple(Session(course.id, "", "") for course in problem.courses for _ in range(course.sessions))
    for course in [session.course for session in sessions]:
        if (held := Session(course, "", "")) in sessions:
            ratings = [r for r in Rater(problem, sessions).to_every_period(held).values() if r.possible]
            if ratings:
                rating = rng.choice(ratings)
                assert_same_change(problem, sessions, rating)
                sessions = applied(sessions, rating.move)
    return sessions


def check_every_period(problem, sessions, held):
    rater = Rater(problem, sessions)
    chain = rater.chain(held)
    for start, rating in enumerate(rater.to_every_period(held).values()):
        if not fits(problem, chain, start):
            assert [case.name for case in rating.reasons] == ["session_count"]
            continue
        if rating.move:
            assert_same_verdict(problem, sessions, rating)
        moves = [moved_to(problem, chain, start, room) for room in rooms_for(problem, held.course)]
        scores = [score(problem, applied(sessions, move)) for move in moves]
        costs = [s.lecturers + s.students for s in scores if not s.violations]
        if len(rating.move) > len(chain):
            assert not costs, "Others go along only if the session cannot go alone."
            continue
        assert rating.possible == bool(costs)
        if costs:
            chosen = score(problem, applied(sessions, rating.move))
            assert chosen.lecturers + chosen.students == pytest.approx(min(costs), abs=1e-5)


@pytest.mark.slow
def test_in_tiny_terms_every_period_gets_the_scorers_verdict_and_the_best_room():
    checked = 0
    for seed in range(45):
        problem = tiny_term(seed, most=200)
        for sessions, _ in all_timetables(problem)[::7][:2]:
            for held in sessions:
                check_every_period(problem, sessions, held)
                checked += 1
    assert checked > 70


@pytest.mark.slow
def test_in_larger_terms_moves_and_swaps_get_the_scorers_verdict():
    swaps = Counter()
    for seed in range(18):
        rng = random.Random(seed)
        problem = random_term(seed, rng.randint(2, 4), rng.randint(3, 5), 9, 4, strictness=0.6)
        sessions = built_timetable(problem, rng)
        if full_score(problem, sessions).violations:
            continue
        check_every_period(problem, sessions, rng.choice(sessions))
        rater = Rater(problem, sessions)
        for held, other in (rng.sample(sessions, 2) for _ in range(12)):
            ratings = [rater.swap(held, other), *([rater.swap_rooms(held, other)] if held.room and other.room else [])]
            for rating in ratings:
                if rating.move and other not in rater.chain(held):
                    assert_same_verdict(problem, sessions, rating)
                    swaps[rating.possible] += 1
    assert min(swaps[True], swaps[False]) > 15


@pytest.mark.slow
def test_the_largest_grid_is_rated_like_any_other():
    problem = random_term(3, 7, 64, 5, 2, strictness=0.5)
    problem = problem.changed(rules=tuple(rule for rule in problem.rules if not rule.hard))  # or nothing may fit
    sessions = built_timetable(problem, random.Random(0))
    rater = Rater(problem, sessions)
    ratings = [r for held in sessions[:3] for r in rater.to_every_period(held).values() if r.possible]
    assert len(ratings) > 50
    for rating in ratings[::10]:
        assert_same_change(problem, sessions, rating)


def small_term(courses, **more):
    rooms = [{"id": "R1", "seats": 10}, {"id": "R2", "seats": 20}]
    data = {"format": "timetable-instance/1", "days": ["Mon"], "slots": slots(4), "rooms": rooms}
    return parse_problem(data | {"courses": [{"seats": 5} | course for course in courses]} | more)


def test_a_session_takes_along_its_follow_up_and_the_one_it_follows():
    problem = small_term([{"id": "A", "followed_by": "B", "length": 2}, {"id": "B"}])
    first, second = sessions = Session("A", "Mon 08:00", "R2"), Session("B", "Mon 09:00", "R2")
    ratings = Rater(problem, sessions).to_every_period(second)
    assert [rating.possible for rating in ratings.values()] == [False, False, True, True]
    assert ratings["Mon 09:30"].move == {first: ("A", "Mon 08:30", "R2"), second: ("B", "Mon 09:30", "R2")}


def test_a_pinned_room_is_kept_and_a_pinned_period_forbids_the_move():
    problem = small_term([{"id": "A"}, {"id": "B"}])
    held, _ = sessions = Session("A", "Mon 08:00", "R1"), Session("B", "Mon 08:30", "R1")
    assert Rater(problem, sessions).to_period(held, "Mon 08:30").move[held].room == "R2"
    for pin, reason in ((Pin("A", room="R1"), "room_clash"), (Pin("A", "Mon 08:00"), "pinned")):
        assert [c.name for c in Rater(problem, sessions, {held: pin}).to_period(held, "Mon 08:30").reasons] == [reason]


def test_a_broken_timetable_can_be_mended_one_move_at_a_time():
    problem = small_term([{"id": code, "lecturers": ["L"]} for code in "ABC"], lecturers=[{"id": "L"}])
    sessions = tuple(Session(code, "Mon 08:00", "R1") for code in "ABC")
    first = Rater(problem, sessions).to_period(sessions[0], "Mon 09:00")
    assert (first.possible, first.mended) == (True, 2)
    assert [(case.name, case.courses) for case in first.still_broken] == [
        ("room_clash", ("B", "C")),
        ("lecturer_clash", ("B", "C")),
    ]
    # Joining A leaves the lecturer with one clash as before. R1 would be no worse either, but R2 breaks nothing.
    second = Rater(problem, applied(sessions, first.move)).to_period(sessions[1], "Mon 09:00")
    assert (second.possible, second.mended, second.move[sessions[1]].room) == (True, 1, "R2")
    assert [(case.name, case.courses) for case in second.still_broken] == [("lecturer_clash", ("A", "B"))]


def test_a_breach_may_not_be_passed_on_to_another_room():
    problem = small_term([{"id": code} for code in "ABC"])
    sessions = Session("A", "Mon 08:00", "R1"), Session("B", "Mon 08:00", "R1"), Session("C", "Mon 09:00", "R2")
    rating = Rater(problem, sessions).to_period(sessions[0], "Mon 09:00", "R2")
    assert [(case.name, case.rooms) for case in rating.reasons] == [("room_clash", ("R2",))]


def test_a_session_stays_in_an_unsuitable_room_only_if_no_suitable_one_is_free():
    problem = small_term([{"id": "A", "seats": 15}, {"id": "B"}])
    held, _ = sessions = Session("A", "Mon 08:00", "R1"), Session("B", "Mon 08:30", "R2")
    ratings = Rater(problem, sessions).to_every_period(held)
    assert (ratings["Mon 09:00"].move[held].room, ratings["Mon 09:00"].still_broken) == ("R2", [])
    assert [(case.name, case.rooms) for case in ratings["Mon 08:30"].still_broken] == [("room_suitable", ("R1",))]


def test_a_dearer_room_is_chosen_if_it_spares_a_weighted_rule():
    problem = small_term(
        [{"id": "A"}, {"id": "B"}],
        rooms=[{"id": "N", "seats": 10, "site": "North"}, {"id": "S1", "seats": 10, "site": "South", "penalty": 1}],
        curricula=[{"id": "K", "mandatory": ["A", "B"]}],
        rules=[{"id": "walk", "type": "site_change_gap", "curricula": "all", "min": 3, "weight": 7}],
    )
    held, _ = sessions = Session("A", "Mon 09:30", "N"), Session("B", "Mon 08:00", "S1")
    rating = Rater(problem, sessions).to_period(held, "Mon 09:00")
    assert rating.move[held].room == "S1"
    assert [(case.rule, case.curriculum, case.amount) for case in rating.rule_costs] == [("walk", "K", -7)]


def amounts(problem, sessions):
    """How far each rule is broken for each subject and week, by the full scorer."""
    found = Counter()
    for case in full_score(problem, sessions).violations:
        for week in case.week.numbers if case.week else range(1, len(problem.teaching_weeks) + 1):
            found[subject_of(case), week] += round(case.amount / (case.week.share if case.week else 1))
    return found


@pytest.mark.slow
def test_in_a_broken_timetable_a_move_is_possible_exactly_if_no_amount_grows():
    seen = Counter()
    for seed in range(60):
        rng = random.Random(seed)
        problem = random_term(seed, rng.randint(2, 4), rng.randint(3, 5), 7, 4, strictness=1.5)

        def somewhere(course, problem=problem, rng=rng):
            return rng.choice(problem.grid.labels), rng.choice(rooms_for(problem, course))

        sessions = [Session(c.id, *somewhere(c.id)) for c in problem.courses for _ in range(c.sessions)]
        rater, before = Rater(problem, sessions), amounts(problem, sessions)
        for held, other in (rng.sample(sessions, 2) for _ in range(6)):
            period, room = somewhere(held.course)
            ratings = [rater.to_period(held, period, room), rater.to_period(held, period)]
            ratings += [] if other in rater.chain(held) else [rater.swap(held, other)]
            for rating in (rating for rating in ratings if rating.move):
                after = amounts(problem, applied(sessions, rating.move))
                assert {subject_of(case) for case in rating.reasons} == {subject for subject, _ in after - before}
                if rating.possible:
                    assert_same_change(problem, sessions, rating)
                    assert rating.mended == pytest.approx(
                        (before.total() - after.total()) / len(problem.teaching_weeks)
                    )
                    assert {subject_of(case) for case in rating.still_broken} <= {subject for subject, _ in after}
                seen[rating.possible, bool(rating.mended), bool(rating.still_broken)] += 1
                seen["stated"] += any(case.rule for case in rating.reasons + rating.still_broken)
                seen["weighted"] += bool(rating.rule_costs)
    assert len(seen) == 7 and min(seen.values()) >= 10
