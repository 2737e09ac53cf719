"""What a course is called in a sentence. The courses of a module often share one name."""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from planning.terms.models import Course


class Naming(NamedTuple):
    code: str
    name: str
    kind: str
    label: str
    group: str


def distinct_names(courses: Iterable[Naming]) -> dict[str, str]:
    """Return, by code, the shortest name that tells each course from the others.

    That is its name, or its name with its kind and group, as in “Optics (Lab 2)”. Only if even those are shared does
    the code follow the name.
    """
    courses, kinds = list(courses), {kind: str(label) for kind, label in Course.Kind.choices}
    fuller = {c.code: f"{c.name} ({f'{c.label or kinds[c.kind]} {c.group}'.strip()})" for c in courses}
    plain_uses, fuller_uses = Counter(c.name or c.code for c in courses), Counter(fuller.values())
    names = {}
    for course in courses:
        if course.name in ("", course.code) or plain_uses[course.name] == 1:
            names[course.code] = course.name or course.code
        elif fuller_uses[fuller[course.code]] == 1:
            names[course.code] = fuller[course.code]
        else:
            names[course.code] = f"{course.name} ({course.code})"
    return names
