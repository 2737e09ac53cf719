"""The admins' pages for departments and for a planner's limits."""

import pytest
from django.urls import reverse

from planning.terms.data import record_of
from planning.terms.rights import Rights
from timetable_site.accounts import privacy
from timetable_site.accounts.models import Department, User


def page_of(name):
    return reverse("terms:department", args=[Department.objects.get(name=name).pk])


def test_a_planner_is_invited_with_limits_which_stay_until_they_are_lifted(admin_client, term):
    person = {"email": "new@example.org", "role": "planner", "is_active": "on"}
    limits = {"which_terms": "some", "terms": [term.pk], "which_departments": "some"}
    assert "at least one department" in admin_client.post(reverse("accounts:invite"), person | limits).text
    limits["departments"] = [Department.objects.get(name="Maths").pk]
    admin_client.post(reverse("accounts:invite"), person | limits)
    url = reverse("accounts:person", args=[User.objects.get(email=person["email"]).pk])
    admin_client.post(url, person)
    user = User.objects.get(email=person["email"])
    assert (Rights(user, term).departments, user.limited_to_terms, list(user.terms.all())) == (["Maths"], True, [term])
    assert not user.has_usable_password()
    assert "Departments: Maths" in admin_client.get(reverse("accounts:people")).text
    account = privacy.export(privacy.everyone()[user.email])["accounts"]["account"]
    assert (account["terms"], account["departments"]) == (["winter"], ["Maths"])
    admin_client.post(url, person | limits | {"which_terms": "all", "which_departments": "all"})
    user.refresh_from_db()
    assert Rights(user, term).whole_term and not user.departments.exists()


@pytest.mark.parametrize("name", ["physics", " Physics ", "", "a\x07b", "x" * 101])
def test_a_bad_or_taken_name_is_refused(admin_client, term, name):
    for url in (reverse("terms:departments"), page_of("Maths")):
        assert list(admin_client.post(url, {"name": name}).context["form"].errors) == ["name"]
    assert [department.name for department in Department.objects.all()] == ["Maths", "Physics"]


def test_entries_and_planners_follow_a_renaming_and_a_merger(admin_client, term, physicist):
    admin_client.post(page_of("Physics"), {"name": "Science"})
    assert record_of(term.courses.get(code="P1"))["department"] == "Science"
    admin_client.post(page_of("Science"), {"delete": "", "successor": Department.objects.get(name="Maths").pk})
    assert term.changes.first().values == {"department": ["Science", "Maths"]}
    assert all(Rights(physicist, term).may_edit("course", code) for code in ("P1", "M1"))


def test_deleting_a_planners_only_department_gives_them_no_more_rights(admin_client, term, physicist):
    admin_client.post(page_of("Physics"), {"delete": ""})
    assert term.courses.get(code="P1").department is None
    rights = Rights(physicist, term)
    assert "no department yet" in rights.refusal("course", "P1")
    assert not rights.may_edit("module", "LIGHT") and not rights.may_add("course")
