"""Limits that lecturers ask for, and the planner's rules on their form."""

import pytest
from django.urls import reverse

from planning.continuity.copying import copy_term
from planning.terms.data import problem_of
from planning.terms.deleting import delete_entries
from planning.terms.saving import add_entry, save_entry
from preferences.approvals import decide, open_requests
from preferences.asked_limits import LIMIT_TYPES, sensible_numbers, type_of
from preferences.models import Round
from tests.preferences.helpers import PERIODS, Form, entry, link, opened, small_term


@pytest.fixture
def term(planner_user):
    term = small_term()
    opened(term, planner_user, limit_types=[type_of(field) for field in LIMIT_TYPES])
    return term


@pytest.fixture
def settle(term, planner_user):
    def settle(accept=True):
        problem_of(term)
        return decide(term, [request.key for request in open_requests(term)], planner_user, accept=accept)

    return settle


def ask(number, must=False, field="limit_days"):
    return {field: number, f"{field}-must": str(must)}


def rules(term):
    return [(rule.type, rule.lecturers, rule.min, rule.max, rule.weight) for rule in problem_of(term).rules]


def test_a_limit_is_requested_accepted_changed_and_withdrawn(term, form, settle):
    page = form("ada").submit(**ask(3, must=True)).text
    assert "Teaches on at most 3 days — must" in page and "Waiting for the planner" in page
    assert rules(term) == []
    assert settle() == 1
    assert rules(term) == [("days", ("ada",), None, 3, None)]
    assert (form("ada").shows("limit_days"), form("bob").shows("limit_days")) == (["3"], [""])

    form("ada").submit()
    assert settle() == 0
    form("ada").submit(**ask(2))
    assert rules(term) == [("days", ("ada",), None, 3, None)]
    settle()
    assert rules(term) == [("days", ("ada",), None, 2, 20)]
    form("ada").submit(**ask(""))
    assert rules(term) == []


def test_every_type_can_be_asked_for_by_several_lecturers(term, form, settle):
    numbers = {field: sensible_numbers(field, 5, 6)[0] for field in LIMIT_TYPES}
    for code in ("ada", "bob"):
        form(code).submit(**numbers)
    assert settle() == len(rules(term)) == 2 * len(LIMIT_TYPES)
    assert {("site_change_gap", ("bob",), 1, None, 20), ("gaps_per_day", ("ada",), None, 0, 20)} < set(rules(term))
    form("ada").submit()
    assert (settle(), len(rules(term))) == (0, 2 * len(LIMIT_TYPES))


@pytest.mark.parametrize(
    ("kind", "first", "last"),
    [("days", 1, 4), ("span", 1, 5), ("in_a_row", 1, 5), ("gaps_per_week", 0, 19), ("site_change_gap", 1, 4)],
)
def test_only_numbers_that_make_a_difference_are_offered(kind, first, last):
    assert sensible_numbers(f"limit_{kind}", days=5, slots=6) == range(first, last + 1)


def test_only_the_types_that_the_planner_picked_are_taken(term, form, planner_client, settle):
    deadline = term.round.deadline.strftime("%Y-%m-%dT%H:%M")
    planner_client.post(
        reverse("preferences:settings", args=[term.code]), {"deadline": deadline, "limit_types": "span"}
    )
    assert Round.objects.get().limit_types == ["span"]
    assert "Not submitted yet" in form("ada").submit(**ask(99, field="limit_span")).text
    form("ada").submit(**ask(2), **ask(4, field="limit_span"))
    settle()
    assert rules(term) == [("span", ("ada",), None, 4, 20)]


def test_a_declined_limit_is_no_rule(client, term, form, settle):
    form("ada").submit(**ask(2))
    settle(accept=False)
    assert rules(term) == []
    assert "Declined" in client.get(link(term, "ada")).text


def test_a_planners_edit_of_the_rule_is_kept(term, form, settle, planner_user):
    form("ada").submit(**ask(3))
    settle()
    save_entry(term.rules.get(), {"weight": 50}, planner_user)
    form("ada").submit(**ask(2))
    settle()
    assert "Waiting for the planner" in form("ada").submit(**ask("")).text
    assert rules(term) == [("days", ("ada",), None, 2, 50)]
    settle()
    assert rules(term) == []


def test_a_limit_that_the_planner_deleted_can_be_asked_for_again(term, form, settle, planner_user):
    form("ada").submit(**ask(3))
    settle()
    delete_entries(term, [term.rules.get()], planner_user)
    form("ada").submit(**ask(3))
    assert settle() == 1


def test_the_rule_stays_the_lecturers_after_a_renaming_and_in_a_copy(client, term, form, settle, planner_user):
    form("ada").submit(**ask(3))
    settle()
    save_entry(entry(term, "ada"), {"id": "ada2"}, planner_user)
    opened(later := copy_term(term, "next", {}, None, None), limit_types=["days"])
    Form(client, later, "ada2").submit(**ask(""))
    assert (rules(term), rules(later)) == ([("days", ("ada2",), None, 3, 20)], [])


def test_the_form_lists_the_planners_rules_and_leaves_them_alone(term, form, planner_user):
    for rule in (
        {"id": "both", "type": "days", "lecturers": ["ada", "bob"], "max": 4},
        {"id": "bobs", "type": "days", "lecturers": ["bob"], "max": 2},
        {"id": "all", "type": "in_a_row", "lecturers": "all", "max": 3, "weight": 5},
        {"id": "students", "type": "span", "curricula": "all", "max": 5},
        {"id": "apart", "type": "days_apart", "courses": ["ALG"], "min": 1},
    ):
        add_entry(term, "rule", rule, planner_user)
    listed = form("ada").client.get(link(term, "ada")).context["rules"]
    assert listed[:2] == ["Teaches on at most 4 days — must", "Has at most 3 periods in a row — wish, light"]
    assert len(listed) == 3 and listed[2].startswith("ALG Algebra: ")
    form("ada").submit()
    assert len(rules_of := problem_of(term).rules) == 5 and rules_of[0].max == 4


@pytest.mark.parametrize(
    "rule",
    [
        {"type": "days", "lecturers": "all", "max": 1},
        {"type": "periods", "courses": ["ALG", "BIO"], "periods": PERIODS[-5:]},
    ],
)
@pytest.mark.parametrize("weight", [None, 20])
def test_warnings_know_the_hard_rules(term, form, planner_user, rule, weight):
    # Ada needs three periods, and leaves the first of each day.
    blocked = [period for period in PERIODS if not period.endswith("08:00")]
    assert not form("ada").autosave(unavailable=blocked)["warnings"].strip()
    add_entry(term, "rule", rule | {"id": "rule", "weight": weight}, planner_user)
    warnings = form("ada").autosave(unavailable=blocked)["warnings"]
    assert ("Too few periods" in warnings) == (weight is None)
    assert "BIO" not in warnings


def test_lecturer_and_planner_are_warned_of_a_must_that_cannot_be_kept(term, form, planner_client):
    tight = ask(2, must=True, field="limit_periods_per_week")
    assert "Usable: 2" in form("ada").autosave(**tight)["warnings"]
    assert form("ada").shows("limit_periods_per_week-must") == ["True"]
    form("ada").submit()
    assert "Usable: 2" in planner_client.get(reverse("preferences:requests", args=[term.code])).text
