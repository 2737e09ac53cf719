"""The mail that was written to a person."""

from typing import Any

from timetable_site.accounts.privacy import Person
from timetable_site.mail.models import Mail


def export(person: Person) -> dict[str, Any]:
    mails = Mail.objects.filter(to=person.email)
    return {"messages": list(mails.values("to", "subject", "state", "created_at", "sent_at"))}


def erase(person: Person) -> None:
    Mail.objects.filter(to__in=person.addresses).delete()
