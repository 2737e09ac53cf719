"""The route for rules. Tests that go through RULE_TYPES cover a new type by its being there."""

import pytest

from optimizer.rules import RULE_TYPES, parse_rule
from planning.terms.data import term_data
from tests.terms.samples import rules_of_every_type

RULES = "/api/v1/terms/t/rules/"


@pytest.mark.parametrize("name", RULE_TYPES)
@pytest.mark.slow
def test_each_type_is_added_read_sent_back_and_deleted(term, api, name):
    before = term_data(term)
    for rule in (rule for rule in rules_of_every_type(before, each=2) if rule["type"] == name):
        address = f"{RULES}{rule['id']}/"
        added = api.post(RULES, {key: value for key, value in rule.items() if value is not None})
        assert added.status_code == 201, added.json()
        assert parse_rule(term_data(term)["rules"][-1]) == parse_rule(rule)
        assert api.get(RULES).json()["results"][-1] == api.patch(address, added.json()).json() == added.json()
        assert api.delete(address).status_code == 204
    assert term_data(term) == before


def test_a_patch_needs_no_type_but_may_change_it(term, api):
    assert api.patch(f"{RULES}R1/", {"weight": None, "lecturers": "all"}).json()["lecturers"] == "all"
    changed = api.patch(f"{RULES}R1/", {"type": "gap", "courses": ["LAB"], "min": 1}).json()
    assert (changed["type"], changed["weight"], "lecturers" in changed) == ("gap", None, False)
    assert api.patch(f"{RULES}R1/", {"min": 2, "version": 1}).status_code == 409


@pytest.mark.parametrize(
    ("values", "key", "words"),
    [
        ({"type": "dayz"}, "type", "not a valid choice"),
        ({"type": ["days"]}, "type", "not a valid choice"),
        ({"courses": ["LAB"]}, "courses", "unknown"),
        ({"lecturers": "everybody"}, "lecturers", "list"),
        ({"lecturers": ["L1"]}, "lecturers", "Did you mean"),
    ],
)
def test_a_bad_rule_is_refused_by_key(term, api, values, key, words):
    answer = api.post(RULES, {"id": "new", "type": "days", "lecturers": "all", "max": 2} | values)
    assert answer.status_code == 400 and words in answer.json()[key][0]
