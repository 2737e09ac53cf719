"""The pages for rules. Tests that go through RULE_TYPES cover a new type by its being there."""

from html import unescape

import pytest
from django.utils.html import strip_tags

from optimizer.descriptions import described
from optimizer.rules import RULE_TYPES, parse_rule
from planning.terms.data import record_of, term_data
from planning.terms.edit_addresses import edit_url
from planning.terms.importing import apply_data
from planning.terms.rule_examples import topics
from planning.terms.rule_wording import rule_sentence
from planning.terms.saving import save_entry
from tests.terms.forms import controls, errors, resubmit, submit
from tests.terms.samples import rules_of_every_type, with_rules

RULES = "/terms/small/rules/"
ADD_DAYS = f"{RULES}add/?type=days"


def text(response):
    return " ".join(unescape(strip_tags(response.text)).split())


def typed(rule):
    """What a planner enters for this rule."""
    values = {key: value for key, value in rule.items() if value not in (None, "all") and value is not False}
    ticks = {f"{key}_all": "on" for key, value in rule.items() if value == "all"}
    return values | ticks | {"strength": "must" if rule["weight"] is None else "other"}


@pytest.mark.parametrize("name", RULE_TYPES)
@pytest.mark.slow
def test_each_type_is_offered_entered_listed_and_saved_again_unchanged(planner_client, term, name):
    assert all(field.about for field in described(RULE_TYPES[name]).values() if field.name != "type")
    assert name in {example.type for topic in topics() for example in topic.examples}
    assert str(RULE_TYPES[name].explanation) in text(planner_client.get(f"{RULES}add/?type={name}"))
    rules = [rule for rule in rules_of_every_type(term_data(term), each=2) if rule["type"] == name]
    for rule in rules:
        assert submit(planner_client, f"{RULES}add/?type={name}", **typed(rule)).url == RULES
    before = term_data(term)
    assert list(map(parse_rule, before["rules"])) == list(map(parse_rule, rules))
    listed = text(planner_client.get(RULES))
    assert all(str(parse_rule(rule).sentence()) in listed for rule in rules)
    planner_client.cookies["django_language"] = "de"
    assert {submit(planner_client, entry.get_absolute_url()).status_code for entry in term.rules.all()} == {302}
    assert term_data(term) == before


def test_rules_read_as_sentences_and_are_found_by_their_subjects(planner_client, term):
    with_rules(term)
    listed = text(planner_client.get(RULES))
    assert "Bo Example, ADA: Teaches on at most 2 days, in the slots from 08:00, 10:00 — must" in listed
    assert "All curricula: Has at most 2 periods a day — wish, medium" in listed
    assert "TUT, LAB, LEC: Never at the same time — wish, weight 0.5" in listed
    found = {"q=bo+example": ["short-week"], "only=wishes": ["light-days", "pause"], "kind=gap": ["pause"]}
    for query, codes in found.items():
        assert [entry.code for _, entry, _ in planner_client.get(f"{RULES}?{query}").context["rows"]] == codes
    assert "3 Rules" in text(planner_client.get("/terms/small/"))


def test_a_long_list_of_subjects_is_cut_short_and_stays_text(planner_client, term):
    data = term_data(term)
    data["lecturers"] += [{"id": f"L{i}", "name": f"<b>{i}"} for i in range(5)]
    apply_data(
        term, data | {"rules": [{"id": "r", "type": "days", "lecturers": ["L0", "L1", "L2", "L3", "L4"], "max": 1}]}
    )
    assert "&lt;b&gt;0, &lt;b&gt;1, &lt;b&gt;2 and 2 others: " in planner_client.get(RULES).text


def test_a_free_code_is_suggested_and_a_strength_is_a_weight(planner_client, term):
    submit(planner_client, ADD_DAYS, lecturers="BO", max=2, strength="50")
    assert controls(planner_client.get(ADD_DAYS))["id"] == ["days-2"]
    submit(planner_client, ADD_DAYS, lecturers="BO", max=2, id="", weight=7)
    assert list(term.rules.values_list("code", "weight")) == [("days-1", 50), ("days-2", None)]


@pytest.mark.parametrize(
    ("values", "field", "words"),
    [
        ({"lecturers": ""}, "lecturers", "Name the lecturers"),
        ({"lecturers": "BOB"}, "lecturers", "Did you mean “BO”"),
        ({"min": 3}, "max", "below the least"),
        ({"strength": "other"}, "weight", "Enter a weight"),
        ({"slots": "07:00"}, "slots", "valid choice"),
    ],
)
def test_a_bad_rule_is_refused_at_its_field(planner_client, term, values, field, words):
    assert words in errors(submit(planner_client, ADD_DAYS, **{"lecturers": "BO", "max": 2} | values))[field]
    assert not term.rules.exists()


def test_an_unknown_type_leads_to_the_list_of_types(planner_client, term):
    assert "topics" in planner_client.get(f"{RULES}add/?type=nothing").context
    assert planner_client.post(f"{RULES}add/", {"type": "nothing"}).status_code == 404


def test_edits_of_two_people_are_merged_and_the_history_words_them(planner_client, term):
    rule = with_rules(term).rules.get(code="light-days")
    page = planner_client.get(edit_url(term, "rule", "light-days", "max"), follow=True)
    save_entry(rule, {"weight": None, "curricula": ["Y1"]}, None)
    stale = resubmit(planner_client, page, max=3)
    assert stale.status_code == 409 and resubmit(planner_client, stale).status_code == 302
    assert record_of(rule).items() >= {"weight": None, "curricula": ["Y1"], "max": 3}.items()
    history = text(planner_client.get("/terms/small/history/?kind=rule"))
    for words in ("Must or wish: wish, medium → must", "Curricula: All → Y1", "At most: 2 → 3", "Type: Days a week"):
        assert words in history


def test_a_rule_that_was_deleted_meanwhile_can_be_added_again(planner_client, term):
    rule = with_rules(term).rules.get(code="pause")
    before, page = record_of(rule), planner_client.get(rule.get_absolute_url())
    submit(planner_client, f"{RULES}delete/?pk={rule.pk}")
    offered = resubmit(planner_client, page)
    assert (offered.status_code, term.rules.count()) == (409, 2)
    planner_client.post(offered.context["action"], controls(offered))
    assert record_of(term.rules.get(code="pause")) == before


def test_deleting_its_last_subjects_warns_that_the_rule_goes_too(planner_client, term):
    page = planner_client.get(f"/terms/{with_rules(term).code}/lecturers/delete/?all")
    assert "short-week To be removed The rule goes because nothing would be left under “Lecturers”." in text(page)


def test_a_grid_without_its_slots_says_why_the_rule_goes(planner_client, term):
    page = submit(planner_client, f"/terms/{with_rules(term).code}/periods/grid/", slots_start="12", slots_end="14")
    assert "nothing would be left under “Only in these slots”" in text(page)


@pytest.mark.slow
def test_every_example_leads_to_a_rule_that_can_be_saved(planner_client, term):
    picker = planner_client.get(f"{RULES}add/").text
    for example in (example for topic in topics() for example in topic.examples):
        assert f'"?example={example.key}"' in picker
        subject = "course=LEC" if "course" in example.kinds else "lecturer=BO"
        response = submit(
            planner_client, f"{RULES}add/?example={example.key}&{subject}", periods="Mon 08:00", rooms="HALL"
        )
        assert response.status_code == 302, example.key
        assert any(
            rule.items() >= {"type": example.type, **example.values}.items() for rule in term_data(term)["rules"]
        )


def test_the_same_time_on_spaced_days_is_two_rules_for_each_course(planner_client, term):
    submit(planner_client, f"{RULES}add/?example=same-time", courses=["LEC", "NONE"])
    assert not term.rules.exists()
    submit(planner_client, f"{RULES}add/?example=same-time", courses=["LEC", "TUT"], strength="20")
    assert [(rule["type"], rule["courses"], rule.get("min"), rule["weight"]) for rule in term_data(term)["rules"]] == [
        (name, [code], least, 20) for code in ("LEC", "TUT") for name, least in (("same_slot", None), ("days_apart", 2))
    ]


def test_a_rule_keeps_the_order_of_its_courses(planner_client, term):
    submit(planner_client, f"{RULES}add/?type=before", courses=["TUT", "LEC", "LAB"])
    rule = term.rules.get()
    assert record_of(rule)["courses"] == ["TUT", "LEC", "LAB"]
    submit(planner_client, rule.get_absolute_url(), courses=["LAB", "TUT", "LEC"])
    assert "LAB, TUT, LEC: In this order" in text(planner_client.get(RULES))


def test_an_entry_shows_the_rules_that_concern_it(planner_client, term):
    data = term_data(with_rules(term))
    data["curricula"].append({"id": "Y1-A", "part_of": ["Y1"]})
    data["courses"][1]["tags"] = ["heavy"]
    data["rules"].append({"id": "heavy", "type": "days", "curricula": ["Y1"], "tag": "heavy", "max": 1})
    apply_data(term, data)

    def shown(entries, code):
        page = planner_client.get(entries.get(code=code).get_absolute_url())
        return [rule.code for rule in term.rules.all() if f'"{rule.get_absolute_url()}"' in page.text]

    assert shown(term.lecturers, "BO") == ["short-week"]
    assert shown(term.curricula, "Y1-A") == ["light-days", "heavy"]
    assert (shown(term.courses, "LAB"), shown(term.courses, "EX")) == (["pause"], ["heavy"])
    assert planner_client.get(ADD_DAYS).context["form"].suggestions()["tags-list"] == [("heavy", "")]


def test_a_course_whose_code_begins_with_its_name_is_named_once():
    rule = RULE_TYPES["same_start"](id="r", type="same_start", courses=("Algebra-1", "B"))
    sentence = rule_sentence(rule, {"course": {"Algebra-1": "Algebra", "B": "Biology"}})
    assert sentence.startswith("Algebra-1, B Biology: ")
