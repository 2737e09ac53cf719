"""Re-optimising a draft and improving one week: what may change, and what the planner is shown first."""

import random

import pytest

from optimizer import Settings, score, solve
from optimizer.formats import parse_problem
from optimizer.improving import moves_between
from optimizer.improving.nearby import improve_nearby
from planning.choosing.comparables import find_comparable
from planning.choosing.fairness import burdens
from planning.editing.drafting import make_draft
from planning.editing.moving import pin_sessions
from planning.editing.proposals import proposal_url
from planning.editing.reoptimising import reoptimise
from planning.runs.models import Run
from planning.runs.worker.polling import work_off
from planning.terms.importing import apply_problem
from planning.terms.models import Term
from tests.editing.helpers import now, stored_timetable, words
from tests.optimizer.needless import free_returns, is_no_worse
from tests.optimizer.small import sample, term, term_data, timetable
from tests.optimizer.test_search import solvable_term

pytestmark = pytest.mark.django_db
QUICK = {"moves": 20_000, "threads": 1}
LATE = timetable("a Mon 8 R, b Tue 8 R, c Wed 8 R")


def draft_of(problem, sessions):
    own = Term(code="own")
    apply_problem(own, problem)
    return make_draft(own, sessions, own.revision, None)


def late_risers(**more):
    """Each of the three courses would rather be at noon."""
    return term({s.course: {"preferred": [f"{s.period[:3]} 12:00"], **more.get(s.course, {})} for s in LATE})


@pytest.mark.slow
@pytest.mark.parametrize("most_moves", [None, 4])
def test_reoptimising_after_one_pin_changes_no_room_whose_change_gains_nothing(most_moves):
    problem = sample("department")
    start = solve(problem, Settings(moves=300, threads=1, weighted=(1, 1))).timetables[0].sessions
    draft = draft_of(problem, start)
    pin_sessions(draft, 0, [start[0]], "both", None)
    run = reoptimise(draft, 1, Settings(**QUICK, most_moves=most_moves, points=2, bounds=(None,)), None)
    work_off()
    found = run.timetables.filter(superseded_at=None)
    assert found
    for one in found:
        assert start[0] in one.sessions and 0 < moves_between(start, one.sessions) <= (most_moves or len(start))
        rooms_only = [
            way
            for way in free_returns(problem, start, one.sessions, run.settings.pins, together=2 if most_moves else 1)
            if most_moves or all(one.sessions[at].period == old.period for at, old in way.items())
        ]
        assert rooms_only == []


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(6))
def test_in_random_terms_both_limits_hold_and_nobody_loses(seed):
    problem, start = solvable_term(seed, 3, 4, 10)
    rng, current = random.Random(seed), start.sessions()
    most, limit = rng.randint(1, 4), start.perturbations + rng.randint(0, 1)
    result = improve_nearby(problem, [current], Settings(moves=3000, threads=1, most_moves=most, bounds=(limit,)))
    for found in result.timetables:
        assert moves_between(current, found.sessions) <= most and found.perturbations <= limit
        assert max(found.lecturers - start.lecturers, found.students - start.students) < 1e-5
        assert not score(problem, found.sessions).violations


def test_the_limit_against_last_year_leaves_only_the_new_course_free():
    problem = late_risers(a={"previous": ["Mon 08:00"]}, b={"previous": ["Tue 08:00"]})
    for limit, moves in ((0, 1), (1, 2), (2, 3)):
        [found] = improve_nearby(problem, [LATE], Settings(**QUICK, most_moves=3, bounds=(limit,))).timetables
        assert (found.perturbations, moves_between(LATE, found.sessions)) == (limit, moves)


def test_a_limit_against_last_year_that_cannot_be_kept_is_reported():
    problem = late_risers(a={"previous": ["Fri 08:00"], "unavailable": ["Fri 08:00"]})
    result = improve_nearby(problem, [LATE], Settings(**QUICK, most_moves=1, bounds=(0,)))
    assert "at most 0 changes from last year" in str(result.warnings[0])
    assert result.timetables[0].perturbation_bound is None


def test_a_tutorial_session_that_joins_another_counts_as_a_move():
    rooms = [{"id": code, "seats": 10} for code in "RST"]
    problem = term({"t": {"kind": "tutorial", "sessions": 3, "preferred": ["Mon 08:00"]}}, rooms=rooms)
    current = timetable("t Mon 8 R, t Tue 8 R, t Wed 8 R")
    [found] = improve_nearby(problem, [current], Settings(**QUICK, most_moves=1)).timetables
    assert moves_between(current, found.sessions) <= 1 and is_no_worse(
        score(problem, found.sessions), score(problem, current)
    )


def test_the_changes_are_shown_in_words_before_they_are_taken(optimiser_client):
    draft = draft_of(late_risers(), LATE)
    address = f"{draft.get_absolute_url()}reoptimise/"
    assert optimiser_client.get(address).context["form"].initial["most_moves"] == 10
    page = optimiser_client.post(address, {"version": 0, "time": 5, "unit": 1, "most_moves": 2}).url
    assert "Waiting for a worker" in optimiser_client.get(page).text
    work_off()
    response = optimiser_client.get(page)
    said = words(response.text)
    assert "2 Sessions at another time 0 Only in another room" in said and said.count("12:00. Avoids: 1 ") == 2
    assert now(draft).state.sessions == LATE
    assert optimiser_client.get(Run.objects.get().get_absolute_url(), follow=True).status_code == 200
    optimiser_client.post(
        f"{draft.get_absolute_url()}take/", {"version": 0, "timetable": response.context["timetable"].pk}
    )
    assert moves_between(LATE, now(draft).state.sessions) == 2


@pytest.mark.parametrize("engine", ["search", "cpsat"])
def test_a_broken_draft_is_mended_within_the_limit_or_told_how_many_moves_it_needs(optimiser_client, engine):
    """A and B must move. C waits for a place, which is no move."""
    problem = late_risers(a={"unavailable": ["Mon 08:00"]}, b={"unavailable": ["Tue 08:00"]})
    draft = draft_of(problem, LATE[:2])
    tight, enough = (reoptimise(draft, 0, Settings(**QUICK, engine=engine, most_moves=n), None) for n in (1, 2))
    work_off()
    assert "each has at least 2" in optimiser_client.get(proposal_url(tight)).text
    said = words(optimiser_client.get(proposal_url(enough)).text)
    assert "2 Sessions at another time" in said and "c Gets a place: Wed 12:00" in said


def rivals():
    """Ada and Bo both want the one period that only one of them can have, and Bo has it."""
    courses = {code: {"lecturers": [who], "preferred": ["Mon 10:00"]} for code, who in (("a", "ada"), ("b", "bo"))}
    people = [{"id": "bo", "name": "Bo"}, {"id": "ada", "name": "Ada <b>"}]
    data = term_data(courses, lecturers=people, curricula=[{"id": "K", "mandatory": ["a", "b"]}])
    return draft_of(parse_problem(data), timetable("a Tue 8 R, b Mon 10 S"))


def improved(client, **values):
    response = client.post("/terms/own/drafts/improve-week/", {"by": "lecturer", "of": "ada"} | values, follow=True)
    work_off()
    return client.get(response.redirect_chain[-1][0]) if Run.objects.filter(kind="one_week") else response


@pytest.mark.parametrize("source", ["draft", "timetable"])
def test_a_better_week_for_one_names_who_pays(optimiser_client, source):
    draft = rivals()
    number = draft.number if source == "draft" else stored_timetable(draft.term, draft.state.sessions).pk
    assert "Improve this week" in optimiser_client.get(f"/terms/own/runs/fairness/{source[0]}{number}/").text
    response = improved(optimiser_client, **{source: number})
    said = words(response.text)
    assert "What Ada <b> gains The cost of this week falls from 4 to 0." in said and "Who is worse off Bo +4" in said
    assert ("Take into draft 1" if source == "draft" else "Make a draft") in said
    after = find_comparable(draft.term, f"t{response.context['timetable'].pk}")
    assert {burden.code: burden.total for burden in burdens(after, "lecturer")} == {"ada": 0, "bo": 4}
    assert optimiser_client.get(Run.objects.first().get_absolute_url(), follow=True).status_code == 200


def test_a_better_week_keeps_the_pins(optimiser_client):
    draft = rivals()
    pin_sessions(draft, 0, [draft.state.sessions[1]], "period", None)
    assert "Nothing better was found" in improved(optimiser_client, draft=1).text


def test_a_better_week_needs_somebody_and_a_valid_timetable(optimiser_client):
    draft = rivals()
    assert "no longer in this timetable" in improved(optimiser_client, draft=1, of="nobody").text
    assert "no longer kept" in improved(optimiser_client, draft=7).text
    make_draft(draft.term, draft.state.sessions[:1], draft.term.revision, None)
    assert "Repair it first" in improved(optimiser_client, draft=2).text
