"""A draft names no lecturer. It records only which account made each step, and forgets that with the account."""

from typing import Any

from planning.editing.models import Step
from timetable_site.accounts.privacy import Person


def export(person: Person) -> dict[str, Any]:
    steps = Step.objects.filter(user__email=person.email).order_by("at")
    return {"steps_made": list(steps.values("draft__term__code", "draft__number", "action", "at"))}


def erase(person: Person) -> None:
    Step.objects.filter(user__email=person.email).update(user=None)
