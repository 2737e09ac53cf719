import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from optimizer.errors import InputError
from optimizer.formats import dump_problem, parse_problem, problem_data
from planning.terms.data import problem_of, term_data
from planning.terms.importing import apply_data, apply_problem, preview_data, with_problem
from planning.terms.models import Course, Term
from planning.terms.revising import StaleEdit, revising
from tests.terms.samples import imported, sample

pytestmark = pytest.mark.django_db


def summary(changes):
    return {(change.action, change.kind, change.code) for change in changes}


@pytest.mark.parametrize("name", ["department", "campus-extended", "faculty", "cases/partition-wall"])
def test_a_file_comes_back_unchanged(name):
    assert dump_problem(problem_of(imported(name))) == dump_problem(sample(name))


def test_a_file_replaces_another_exactly():
    term = imported("campus-extended")
    apply_problem(term, sample("department"))
    assert dump_problem(problem_of(term)) == dump_problem(sample("department"))


def test_order_alone_is_stored_but_is_no_change():
    term = imported("department")
    data = problem_data(sample("department"))
    for key in ("rooms", "courses", "order"):
        data[key].reverse()
    data["period_penalties"] = dict(reversed(data["period_penalties"].items()))
    assert apply_problem(term, parse_problem(data)) == []
    assert dump_problem(problem_of(term)) == dump_problem(parse_problem(data))


def test_importing_twice_changes_nothing():
    term = imported("department")
    revision, history = term.revision, term.changes.count()
    assert apply_problem(term, sample("department")) == []
    assert (term.revision, term.changes.count()) == (revision, history)


def test_reading_takes_the_same_queries_whatever_the_size():
    counts = []
    for term in (imported("cases/partition-wall"), imported("campus-extended")):
        with CaptureQueriesContext(connection) as queries:
            problem_of(term)
        counts.append(len(queries))
    assert counts[0] == counts[1]


def test_an_update_keeps_keys_and_what_a_file_cannot_say(planner_user):
    term = imported("department")
    with revising(term, None) as new:
        new.data["lecturers"][0]["email"] = "Someone@Example.org"
        new.data["modules"][0]["name"] = "Algebra"
        new.data["modules"].append({"id": "PLANNED"})
        new.data["starts_on"] = "2026-10-12"
    keys = dict(term.courses.values_list("code", "pk"))
    data = problem_data(sample("department"))
    data["courses"][0]["seats"] += 1
    data["rooms"].append({"id": "NEW", "seats": 5})
    gone = data["curricula"].pop()["id"]
    problem, course = parse_problem(data), data["courses"][0]

    expected = {("change", "course", course["id"]), ("add", "room", "NEW"), ("remove", "curriculum", gone)}
    assert summary(preview_data(term, with_problem(term_data(term), problem))) == expected
    assert problem_of(term) == sample("department")
    assert summary(apply_problem(term, problem, planner_user, source="new.json")) == expected

    assert dict(term.courses.values_list("code", "pk")) == keys
    assert term.lecturers.first().email == "someone@example.org"
    assert (term.modules.first().name, term.modules.last().code) == ("Algebra", "PLANNED")
    assert str(term.starts_on) == "2026-10-12"
    change = term.changes.get(kind="course", action="change")
    assert change.values == {"seats": [course["seats"] - 1, course["seats"]]}
    assert (change.user, change.source) == (planner_user, "new.json")
    assert (change.entry_id, change.version) == (keys[course["id"]], 2)


def test_without_continuity_last_years_periods_are_kept_from_the_optimizer_but_not_lost():
    term = imported("department")
    with revising(term, None) as new:
        course = next(course for course in new.data["courses"] if course["previous"])
        course["continuity"] = False
    assert problem_of(term).course[course["id"]].previous == ()
    assert apply_problem(term, problem_of(term)) == []
    assert apply_problem(term, sample("department")) == []


def test_two_tutorials_can_swap_modules():
    term = imported("department")
    with revising(term, None) as new:
        first, second, *_ = (course for course in new.data["courses"] if course["kind"] == "tutorial")
        first["module"], second["module"] = second["module"], first["module"]
    assert Course.objects.get(code=first["id"]).module.code == first["module"]


def test_a_slot_may_end_at_midnight():
    problem = sample("department").model_dump(mode="json")
    problem["slots"][-1]["end"] = "24:00"
    term = Term(code="late")
    apply_problem(term, parse_problem(problem))
    assert problem_of(term).slots[-1].end == "24:00"


def test_invalid_data_leaves_no_term_behind():
    data = term_data(imported("department"))
    data["lecturers"][1]["email"] = "nobody"
    with pytest.raises(InputError, match="email: “nobody” is not an e-mail address"):
        apply_data(Term(code="bad"), data)
    assert not Term.objects.filter(code="bad").exists()


def test_an_import_that_was_previewed_before_another_edit_is_refused():
    term = imported("department")
    previewed = term.revision
    with revising(term, None) as new:
        new.data["rooms"][0]["seats"] = 1
    with pytest.raises(StaleEdit) as refusal:
        apply_problem(term, sample("department"), revision=previewed)
    assert [change.kind for change in refusal.value.changes] == ["room"]
    assert term.rooms.first().seats == 1
