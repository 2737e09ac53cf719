"""The lists and forms, as a department's planner has them."""

import pytest
from django.urls import reverse

from planning.terms.storage.layout import KINDS
from tests.terms.forms import controls, errors, submit
from timetable_site.accounts.models import Department


def listed(client, kind, **query):
    page = client.get(reverse(f"terms:{KINDS[kind].key}", args=["winter"]), query)
    return [entry.code for entry in page.context["page_obj"]]


@pytest.mark.parametrize(
    ("kind", "mine"),
    [
        ("course", ["P1", "P2"]),
        ("lecturer", ["P-ADA"]),
        ("room", ["P-LAB"]),
        ("curriculum", ["P-Y1"]),
        ("module", ["LIGHT"]),
        ("rule", ["ada"]),
    ],
)
def test_a_list_has_everything_and_can_be_narrowed_to_a_department(physicist_client, planner_client, kind, mine):
    assert len(listed(physicist_client, kind)) == len(listed(planner_client, kind)) > len(mine)
    assert listed(physicist_client, kind, department="mine") == mine
    assert listed(planner_client, kind, department=Department.objects.get(name="Physics").pk) == mine


def test_entries_without_a_department_are_found_and_given_one_in_bulk(term, planner_client):
    assert listed(planner_client, "room", department="none") == ["HALL"]
    url = f"{reverse('terms:room_bulk', args=['winter'])}?all=on&department=none"
    submit(planner_client, url, change="department", department="Maths")
    assert [room.code for room in term.rooms.filter(department__name="Maths")] == ["M-ROOM", "HALL"]


def test_only_their_own_rows_can_be_ticked(term, physicist_client):
    page = physicist_client.get(reverse("terms:rooms", args=["winter"]))
    assert page.text.count('name="pk"') == 1 and "Select P-LAB" in page.text
    assert "You plan: Physics" in page.text


def test_an_entry_of_others_is_shown_with_its_owner_and_no_way_to_save(term, physicist_client):
    page = physicist_client.get(term.courses.get(code="M1").get_absolute_url())
    assert "belongs to the department “Maths”" in page.text and ">Save<" not in page.text
    assert controls(page)["department"] == ["Maths"]


def test_a_form_offers_their_departments_and_keeps_what_was_typed_if_it_is_refused(term, physicist_client):
    assert controls(physicist_client.get(reverse("terms:room_add", args=["winter"])))["department"] == ["Physics"]
    page = submit(physicist_client, term.courses.get(code="P1").get_absolute_url(), name="Lasers", before="M1")
    assert (page.status_code, controls(page)["name"]) == (403, ["Lasers"])
    assert "“Algebra” (M1)" in errors(page)["__all__"]


def test_the_question_before_deleting_says_who_still_uses_the_entry(term, physicist_client):
    page = physicist_client.get(reverse("terms:course_delete", args=["winter"]), {"pk": term.courses.get(code="P2").pk})
    assert "Curriculum “M-Y1” belongs to" in page.text and ">Delete</button>" not in page.text


def test_a_module_is_their_own_and_cannot_join_the_curriculum_of_others(term, physicist_client):
    form = {"name": "Heat", "students": 9, "kind_1": "lab", "groups_1": 2, "lecturers_0": "Cy", "lecturers_0_new": "1"}
    url = reverse("terms:module_add", args=["winter"])
    refused = submit(physicist_client, url, **form, curricula="M-Y1")
    assert "belongs to the department “Maths”" in errors(refused)["__all__"]
    assert (controls(refused)["lecturers_0"][0], term.lecturers.count()) == ("Cy", 2)
    submit(physicist_client, url, **form, curricula="P-Y1")
    made = [*term.courses.filter(name="Heat"), term.lecturers.last(), term.curricula.last()]
    assert [entry.department.name for entry in made] == ["Physics"] * 5
