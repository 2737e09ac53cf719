"""A person's account."""

from typing import Any

from timetable_site.accounts.models import User
from timetable_site.accounts.privacy import Person


def everyone() -> list[Person]:
    return [Person(email) for email in User.objects.values_list("email", flat=True)]


def export(person: Person) -> dict[str, Any]:
    fields = ["email", "name", "role", "may_optimise", "language", "is_active", "last_login"]
    fields += ["oidc_issuer", "oidc_subject"]
    return {"account": User.objects.filter(email=person.email).values(*fields).first()}


def erase(person: Person) -> None:
    """Delete the account. What the person did as a planner stays, with no author."""
    User.objects.filter(email=person.email).delete()
