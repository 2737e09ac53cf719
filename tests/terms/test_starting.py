"""What a new term starts with."""

from optimizer import score
from optimizer.formats import parse_problem
from planning.terms.data import problem_of
from planning.terms.models import Term
from planning.terms.regridding import change_grid
from planning.terms.saving import save_entry
from planning.terms.schema import empty_data
from planning.terms.starting import break_rule, starting_values
from tests.optimizer.small import term_data, timetable
from tests.terms.forms import submit

DAYS = ["Mon", "Tue"]


def test_six_hours_in_a_row_cost_more_than_a_break():
    """The weights alone count only lectures and exercise classes in a row, so a tutorial used to fill each gap."""
    data = term_data({"a": {}, "t": {"kind": "tutorial", "seats": 40}, "b": {}}, slots=empty_data()["slots"])
    problem = parse_problem(
        data
        | starting_values(DAYS)
        | {"rules": [break_rule()]}
        | {"curricula": [{"id": "K", "mandatory": ["a", "t", "b"]}]}
    )
    in_a_row, with_break = (timetable(f"a Mon {at} R, t Mon {at + 2} R, b Mon 14 R") for at in (10, 8))
    late = problem.changed(period_penalties={})
    assert score(late, with_break).students < score(late, in_a_row).students


def test_the_break_follows_the_length_of_the_slots_until_it_is_edited(planner_client):
    submit(planner_client, "/new-term/", name="New")
    term = Term.objects.get()
    change_grid(term, DAYS, term_data({})["slots"], None)
    assert problem_of(term).rule["breaks"].max == 4
    save_entry(term.rules.get(), {"max": 3}, None)
    change_grid(term, DAYS, empty_data()["slots"], None)
    assert problem_of(term).rule["breaks"].max == 3
