"""What a limited planner may save. Pages, imports and the API all come through these functions."""

import pytest
from django.urls import reverse

from planning.terms.data import term_data
from planning.terms.deleting import delete_entries
from planning.terms.rights import NotYours, Rights
from planning.terms.saving import add_entry, create_term, save_entries, save_entry, save_term
from planning.terms.storage.layout import KINDS
from tests.departments.helpers import planner_of
from tests.preferences.helpers import Form, opened, stored
from timetable_site.accounts.models import Role


def do(term, user, kind, code, values):
    """Add the entry if the term lacks it, or delete it if there are no values."""
    entry = KINDS[kind].model.objects.filter(term=term, code=code).first()
    if not entry:
        return add_entry(term, kind, {KINDS[kind].code_key: code} | values, user)
    return save_entry(entry, values, user) if values else delete_entries(term, [entry], user)


DAYS = {"type": "days", "max": 2}
ALLOWED = [
    ("course", "P1", {"id": "RENAMED", "seats": 20, "lecturers": ["M-BEN"], "rooms": ["HALL"], "before": ["P2"]}),
    ("course", "P2", {"id": "RENAMED"}),
    ("course", "P1", None),
    ("course", "NEW", {"seats": 1, "module": "NEW", "followed_by": "P1"}),
    ("curriculum", "P-Y1", {"mandatory": ["GENERAL"], "part_of": ["M-Y1"]}),
    ("module", "LIGHT", {"name": "Light"}),
    ("rule", "ada", {"max": 3}),
    ("rule", "ada", None),
    ("rule", "new", DAYS | {"curricula": ["P-Y1"]}),
]
REFUSED = [
    ("course", "M1", {"seats": 20}, "Course “Algebra” (M1) belongs to the department “Maths”"),
    ("course", "M1", {"id": "RENAMED"}, "“Maths”"),
    ("course", "M1", {"department": "Physics"}, "“Maths”"),
    ("course", "M1", None, "“Maths”"),
    ("room", "HALL", {"seats": 20}, "Room “HALL” belongs to no department"),
    ("course", "P1", {"department": "Maths"}, "would not belong to a department of yours"),
    ("course", "P1", {"department": None}, "would not belong"),
    ("room", "NEW", {"seats": 1, "department": "Unheard of"}, "would not belong"),
    ("course", "P1", {"id": "RENAMED", "different_days": ["M1"]}, "“Algebra”"),
    ("course", "P1", {"followed_by": "M1"}, "“Algebra”"),
    ("room", "P-LAB", {"conflicts": ["M-ROOM"]}, "“M-ROOM”"),
    ("course", "P2", None, "Curriculum “M-Y1”"),
    ("module", "JOINT", {"name": "Ours"}, "“Algebra”"),
    ("rule", "both", {"lecturers": ["P-ADA"]}, "“Ben Example”"),
    ("rule", "ada", {"lecturers": ["M-BEN"]}, "“Ben Example”"),
    ("rule", "everybody", {"lecturers": ["P-ADA"]}, "concerns all departments"),
    ("rule", "new", DAYS | {"curricula": "all"}, "concerns all departments"),
    ("period_group", "late", {"max": 2}, "concerns all departments"),
    ("period_group", "new", {"periods": ["Mon 08:00"], "max": 2}, "concerns all departments"),
]


@pytest.mark.parametrize(("kind", "code", "values"), ALLOWED)
def test_a_department_changes_its_own(term, physicist, kind, code, values):
    before = term_data(term)
    do(term, physicist, kind, code, values)
    assert term_data(term) != before


@pytest.mark.parametrize(("kind", "code", "values", "reason"), REFUSED)
def test_the_rest_is_refused_with_its_owner_and_is_open_to_other_planners(term, physicist, kind, code, values, reason):
    before = term_data(term)
    with pytest.raises(NotYours) as refusal:
        do(term, physicist, kind, code, values)
    assert reason in str(refusal.value) and str(refusal.value).endswith("only what belongs to Physics.")
    assert term_data(term) == before
    do(term, planner_of(), kind, code, values)
    assert term_data(term) != before


def test_one_entry_of_others_stops_a_bulk_edit(term, physicist):
    with pytest.raises(NotYours, match="Algebra"):
        save_entries(term, {("course", code): {"seats": 1} for code in ("P1", "M1")}, physicist)
    assert not term.courses.filter(seats=1).exists()


def test_a_new_entry_belongs_to_the_planners_department(term, physicist):
    assert add_entry(term, "lecturer", {"id": "NEW"}, physicist).department.name == "Physics"


def test_a_department_changes_neither_the_terms_own_values_nor_makes_a_term(term, physicist):
    with pytest.raises(NotYours):
        save_term(term, {"name": "Ours"}, physicist)
    with pytest.raises(NotYours):
        create_term("summer", {}, physicist)


def test_a_planner_of_some_terms_changes_those_and_the_ones_they_make(term):
    planner = planner_of(terms=[])
    with pytest.raises(NotYours, match="not one of yours"):
        do(term, planner, "course", "M1", {"seats": 1})
    summer = create_term("summer", {}, planner)
    assert save_term(summer, {"name": "Summer"}, planner)
    summer.delete()
    assert not Rights(planner, term).in_term


def test_limits_do_not_hold_for_an_admin(term, physicist):
    physicist.role, physicist.all_terms = Role.ADMIN, False
    assert Rights(physicist, term).whole_term


def test_answers_typed_in_for_their_lecturer_also_reach_a_course_of_others(term, physicist_client):
    save_entry(term.courses.get(code="M1"), {"lecturers": ["P-ADA"]}, None)
    opened(term)
    url = reverse("preferences:on_behalf", args=["winter", term.lecturers.get(code="P-ADA").pk])
    Form(physicist_client, term, "P-ADA", url).submit(M1={"preferred": ["Fri 10:00"]})
    assert stored(term, "M1")["preferred"] == ["Fri 10:00"]
