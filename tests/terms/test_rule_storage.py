"""Rules are stored, renamed, deleted and moved to another grid like any other entry, whatever their type."""

from typing import Annotated, Literal

import pytest
from django.core.exceptions import ValidationError

from optimizer.descriptions import Refers
from optimizer.fields import Code, Codes, Count, Pairs, Periods
from optimizer.formats import parse_problem, problem_data
from optimizer.rules import RULE_TYPES, Rule, parse_rule
from planning.continuity.copying import copy_term
from planning.terms.data import problem_of, record_of, term_data
from planning.terms.deleting import delete_entries, preview_deletion
from planning.terms.importing import apply_problem
from planning.terms.regridding import change_grid, preview_grid
from planning.terms.saving import add_entry, save_entry
from tests.terms.samples import RULES, with_rules


class Everything(Rule):
    """A type that the tables have never heard of, with a field of every shape."""

    type: Literal["everything"]
    courses: Annotated[Codes, Refers("course")] = ()
    host: Annotated[Code | None, Refers("lecturer")] = None
    module: Annotated[Code | None, Refers("module")] = None
    rooms: Annotated[Codes, Refers("room")] = ()
    couples: Annotated[Pairs, Refers("course")] = ()
    shares: Annotated[dict[Code, Count], Refers("curriculum")] = {}
    periods: Periods = ()
    words: Annotated[Codes, Refers("word")] = ()
    numbers: tuple[Count, ...] = ()
    ordered: bool = False

    def sentence(self): ...


EVERYTHING = {
    "id": "all-shapes",
    "name": "",
    "type": "everything",
    "weight": None,
    "courses": ["TUT", "LEC"],
    "host": "ADA",
    "module": "ALG",
    "rooms": ["HALF"],
    "couples": [["LEC", "LAB"], ["LAB", "EX"]],
    "shares": {"Y1": 0},
    "periods": ["Tue 10:00", "Mon 08:00"],
    "words": ["power"],
    "numbers": [3, 1],
    "ordered": True,
}


@pytest.fixture
def term(term):
    return with_rules(term)


@pytest.fixture
def unknown_rule(term, monkeypatch):
    monkeypatch.setitem(RULE_TYPES, "everything", Everything)
    return add_entry(term, "rule", EVERYTHING, None)


def rule_changes(changes):
    return {change.code: change.action for change in changes if change.kind == "rule"}


def slots(*hours):
    return [{"start": f"{hour:02}:00", "end": f"{hour + 1:02}:00"} for hour in hours]


def test_rules_reach_the_optimizer_and_come_back_from_a_file(term):
    problem = problem_of(term)
    assert problem.rules == tuple(map(parse_rule, RULES))
    assert apply_problem(term, parse_problem(problem_data(problem))) == []
    assert set(rule_changes(apply_problem(term, problem.changed(rules=()))).values()) == {"remove"}
    assert "rules" not in problem_data(problem_of(term))


def test_next_years_copy_has_the_rules(term):
    assert term_data(copy_term(term, "next", {}, None, None))["rules"] == term_data(term)["rules"]


def test_a_new_type_needs_no_new_table(term, unknown_rule):
    assert record_of(unknown_rule) == EVERYTHING
    for entries in (term.courses.filter(code="LAB"), term.lecturers, term.modules, term.rooms, term.curricula):
        for entry in entries.all():
            save_entry(entry, {"id": entry.code.lower()}, None)
    change_grid(term, ["Mo", "Di"], slots(8, 11), None)
    assert record_of(unknown_rule) == EVERYTHING | {
        "host": "ada",
        "module": "alg",
        "rooms": ["half"],
        "couples": [["LEC", "lab"], ["lab", "EX"]],
        "shares": {"y1": 0},
        "periods": ["Di 11:00", "Mo 08:00"],
    }


def test_a_field_that_a_type_gains_later_has_its_default(unknown_rule):
    type(unknown_rule).objects.filter(pk=unknown_rule.pk).update(parameters={})
    assert record_of(unknown_rule) == EVERYTHING | {"words": [], "numbers": [], "ordered": False}


def test_the_order_of_a_rules_courses_is_a_change(term):
    rule = term.rules.get(code="pause")
    [change] = save_entry(rule, {"courses": ["LEC", "TUT", "LAB"]}, None)
    assert change.values == {"courses": [["TUT", "LAB", "LEC"], ["LEC", "TUT", "LAB"]]}
    assert (record_of(rule)["courses"], rule.version) == (["LEC", "TUT", "LAB"], 2)
    assert save_entry(term.rules.get(code="short-week"), {"lecturers": ["ADA", "BO"]}, None) == []


def test_all_is_not_an_entry_of_that_name(term):
    add_entry(term, "lecturer", {"id": "all"}, None)
    rule = term.rules.get(code="short-week")
    for lecturers in ("all", ["all"], "all"):
        save_entry(rule, {"lecturers": lecturers}, None)
        assert record_of(rule)["lecturers"] == lecturers
    assert rule_changes(delete_entries(term, list(term.lecturers.all()), None)) == {}


def test_a_rule_may_get_another_type(term):
    rule = term.rules.get(code="short-week")
    [change] = save_entry(rule, {"type": "gap", "courses": ["LAB"], "min": 1}, None)
    assert change.values["lecturers"] == [["BO", "ADA"], None]
    assert problem_of(term).rules[0] == parse_rule({"id": "short-week", "type": "gap", "courses": ["LAB"], "min": 1})


@pytest.mark.parametrize(
    ("values", "field", "words"),
    [
        ({"type": "dais"}, "type", "Did you mean “days”?"),
        ({"lecturers": ["ADAA"]}, "lecturers", "Did you mean “ADA”?"),
        ({"lecturers": []}, "lecturers", "Name the lecturers"),
        ({"slots": ["09:30"]}, "slots", "No slot starts"),
        ({"min": 3, "max": 2}, "max", "below the least"),
    ],
)
def test_a_bad_rule_is_refused_by_field(term, values, field, words):
    with pytest.raises(ValidationError) as refused:
        save_entry(term.rules.get(code="short-week"), values, None)
    assert words in refused.value.message_dict[field][0]


def test_a_rule_goes_with_its_last_subject(term):
    for code, action in (("ADA", "change"), ("BO", "remove")):
        entries = [term.lecturers.get(code=code)]
        assert rule_changes(preview_deletion(term, entries)) == {"short-week": action}
        assert rule_changes(delete_entries(term, entries, None)) == {"short-week": action}
    assert [rule.id for rule in problem_of(term).rules] == ["light-days", "pause"]


def test_a_rule_goes_with_its_last_room(term, unknown_rule):
    assert rule_changes(delete_entries(term, [term.rooms.get(code="HALF")], None)) == {"all-shapes": "remove"}


def test_a_rule_follows_its_slots_and_goes_with_the_last(term):
    """With no slots left, “at most two mornings” would turn into “at most two days”."""
    days = ["Mon", "Tue", "Wed"]
    change_grid(term, days, slots(7, 14), None)
    assert record_of(term.rules.get(code="short-week"))["slots"] == ["07:00"]
    assert rule_changes(preview_grid(term, days, slots(14))) == {"short-week": "remove"}
    assert rule_changes(change_grid(term, days, slots(14), None)) == {"short-week": "remove"}
