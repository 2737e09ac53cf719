"""A person's account."""

from typing import Any

from timetable_site.accounts.models import User
from timetable_site.accounts.privacy import Person


def everyone() -> list[Person]:
    return [Person(email) for email in User.objects.values_list("email", flat=True)]


def export(person: Person) -> dict[str, Any]:
    fields = ["email", "name", "role", "may_optimise", "language", "is_active", "last_login"]
    fields += ["oidc_issuer", "oidc_subject"]
    found = User.objects.filter(email=person.email)
    account: dict[str, Any] | None = found.values(*fields, "all_terms", "all_departments").first()
    if account:
        for key, column in (("terms", "terms__code"), ("departments", "departments__name")):
            account[key] = list(filter(None, found.values_list(column, flat=True)))
    return {"account": account}


def erase(person: Person) -> None:
    """Delete the account. What the person did as a planner stays, with no author."""
    User.objects.filter(email=person.email).delete()
