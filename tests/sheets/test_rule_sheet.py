"""The sheet of rules. Tests that go through RULE_TYPES cover a new type by its being there."""

import pytest
from django.utils import translation

from optimizer.descriptions import described
from optimizer.errors import InputError
from optimizer.rules import RULE_TYPES
from planning.sheets.columns import SHEETS
from planning.sheets.derived import in_both_languages
from planning.sheets.example import example
from planning.sheets.exporting import FILE_TYPES
from planning.sheets.tables.cells import folded
from planning.terms.labels import FIELDS
from planning.terms.schema import clean_data
from tests.sheets.helpers import read
from tests.terms.samples import rules_of_every_type, small_term, with_rules


@pytest.fixture
def term(db):
    return with_rules(small_term())


@pytest.mark.parametrize(("suffix", "language"), [("xlsx", "de"), ("zip", "en")])
def test_rules_of_every_type_come_back(suffix, language):
    data = example()
    data["lecturers"] += [{"id": code} for code in ("all", "alle", "ALL")]
    own = [{"id": f"for {c}", "type": "days", "lecturers": [c], "max": 0, "weight": 0} for c in ("all", "alle", "ALL")]
    data = clean_data(data | {"rules": rules_of_every_type(data) + own})
    with translation.override(language):
        content = FILE_TYPES[suffix].write(data)
    assert read({f"term.{suffix}": content}).data == data


def test_no_two_columns_or_types_share_a_name():
    groups = [[column.names for column in sheet.columns] for sheet in SHEETS]
    for group in (*groups, [(name, *in_both_languages(rule.title)) for name, rule in RULE_TYPES.items()]):
        names = [name for own in group for name in set(map(folded, own))]
        assert sorted(names) == sorted(set(names))


def test_fields_that_share_a_column_hold_the_same_kind_of_value():
    for rule_type in RULE_TYPES.values():
        for name, own in described(rule_type).items():
            shared = FIELDS["rule"][name]
            assert (own.shape, own.value_type, own.refers) == (shared.shape, shared.value_type, shared.refers)
            assert set(own.choices) <= set(shared.choices)


def test_rules_are_read_as_people_type_them(term):
    rows = (
        "Kürzel;Typ;Lehrende;Höchstens;Gewicht\na;days;Alle;3;Mittel\nb;periods a day;BO, ADA;2;must\nc;days;BO;1;2,5"
    )
    rules = read({"from the dean.csv": rows}, term).data["rules"][3:]
    assert [(rule["type"], rule["lecturers"], rule["max"], rule["weight"]) for rule in rules] == [
        ("days", "all", 3, 20),
        ("periods_per_day", ["BO", "ADA"], 2, None),
        ("days", ["BO"], 1, 2.5),
    ]


def test_a_row_changes_only_its_columns_even_with_another_type(term):
    rule = read({"rules.csv": "Code,Type,Courses,At least\nlight-days,gap,LAB,1"}, term).data["rules"][1]
    assert rule.items() >= {"type": "gap", "name": "Light days", "weight": 20, "courses": ["LAB"]}.items()
    assert read({"rules.csv": "Code,Weight\npause,"}, term).data["rules"][2]["weight"] is None


@pytest.mark.parametrize(
    ("row", "place", "words"),
    [
        ("r,dayz,BO,,2,", "B (Type)", "Did you mean"),
        ("r,,BO,,2,", "B (Type)", "required"),
        ("r,days,BOB,,2,", "C (Lecturers)", "Did you mean “BO”"),
        ("r,days,BO,LAB,2,", "D (Courses)", "Leave this blank"),
        ("r,days,BO,,x,", "E (At most)", "not a"),
        ("r,days,BO,,,", "E (At most)", "Give the least"),
        ("r,days,BO,,2,heavy", "F (Weight)", "light, medium"),
    ],
)
def test_a_bad_cell_is_named_once(term, row, place, words):
    with pytest.raises(InputError) as refusal:
        read({"rules.csv": f"Code,Type,Lecturers,Courses,At most,Weight\n{row}"}, term)
    (line,) = refusal.value.lines()
    assert f"row 2, column {place}" in line and words in line


@pytest.mark.parametrize("name", ["Regeln.csv", "rules.csv"])
def test_course_rules_are_still_read_under_the_name_of_this_sheet(term, name):
    assert ["EX", "LAB"] in read({name: "Veranstaltung;Regel;Anderer Kurs\nEX;vor;LAB"}, term).data["order"]


def test_a_bad_subject_is_not_also_reported_as_missing(term):
    with pytest.raises(InputError) as refusal:
        read({"rules.csv": "Code,Type,Curricula,At most\nr,days,Y2,1"}, term)
    assert len(refusal.value.lines()) == 1


def test_a_list_of_courses_is_not_taken_for_rules(term):
    data = read({"list.csv": "Code,Name,Type,Lecturers\nLAB,Lab,exercise,ADA"}, term).data
    assert data["courses"][3]["kind"] == "exercise"
