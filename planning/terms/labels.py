"""The kinds of entry and their fields as planners see them. Forms, messages, sheets and the API all start here."""

from collections import Counter
from dataclasses import replace
from typing import Annotated

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from optimizer.descriptions import About, Description, Refers, described
from optimizer.fields import Codes
from optimizer.records import PeriodGroup
from optimizer.rules import RULE_TYPES
from optimizer.text import Text, say
from planning.terms.schema import CourseData, CurriculumData, LecturerData, ModuleData, RoomData, TermData
from planning.terms.wording import translated

KIND_LABELS = {
    "term": _("Term"),
    "room": _("Room"),
    "lecturer": _("Lecturer"),
    "module": _("Module"),
    "course": _("Course"),
    "curriculum": _("Curriculum"),
    "period_group": _("Period group"),
    "rule": _("Rule"),
}


class RoomWithPartners(RoomData):
    """The term's pairs are shown as fields of both their entries: see `pairs`."""

    conflicts: Annotated[
        Codes,
        About(say("Shares floor space with"), say("For a hall and its two halves, name the halves here on the hall.")),
        Refers("room"),
    ] = ()


class CourseWithPartners(CourseData):
    before: Annotated[
        Codes,
        About(say("Earlier in the week than"), say("A wish, as for a lecture before its exercise class.")),
        Refers("course"),
    ] = ()
    after: Annotated[
        Codes, About(say("Later in the week than"), say("The same wish, seen from the later course.")), Refers("course")
    ] = ()
    different_days: Annotated[
        Codes, About(say("Never on the same day as"), say("This is never broken.")), Refers("course")
    ] = ()
    prefer_different_days: Annotated[
        Codes, About(say("Preferably not on the same day as"), say("A wish.")), Refers("course")
    ] = ()


def _rule_fields() -> dict[str, Description]:
    """The fields of all types. Where types word a field differently, the commonest wording stands for them all."""
    fields = [field for rule_type in RULE_TYPES.values() for field in described(rule_type).values()]
    counts = Counter((field.name, str(field.label)) for field in fields)
    chosen: dict[str, Description] = {}
    for field in sorted(fields, key=lambda field: -counts[field.name, str(field.label)]):
        chosen.setdefault(field.name, field)
    titles: dict[str | None, Text] = {name: rule_type.title for name, rule_type in RULE_TYPES.items()}
    about = About(say("Type"), choices=titles, headers="Type|Typ|Kind|Art")
    return chosen | {"type": replace(chosen["type"], choices=tuple(RULE_TYPES), about=about)}


FIELDS = {
    "term": {name: field for name, field in described(TermData).items() if field.about},
    "room": described(RoomWithPartners),
    "lecturer": described(LecturerData),
    "module": described(ModuleData),
    "course": described(CourseWithPartners),
    "curriculum": described(CurriculumData),
    "period_group": described(PeriodGroup),
    "rule": _rule_fields(),
}
"""The description of each field, by the kind of entry."""


def field_label(kind: str, field: str) -> StrOrPromise:
    """A key that the kind does not describe, such as a term's `different_days`, has its label from another kind."""
    for fields in (FIELDS[kind], *FIELDS.values()):
        if field in fields:
            return translated(fields[field].label)
    return field
