"""Which column or table holds each key of a term's data. Reading and writing both follow this one description."""

from dataclasses import dataclass, field
from typing import Any, Literal

from django.db.models import Model

from planning.terms import models as m


@dataclass(frozen=True)
class Listing:
    """A key whose value is a list or a mapping, with one row of `model` per item."""

    model: Any
    owner: str
    columns: tuple[str, ...]
    shape: Literal["values", "mapping", "pairs", "objects"] = "values"
    where: dict[str, Any] = field(default_factory=dict)

    def value(self, rows: list[list[Any]]) -> Any:
        match self.shape:
            case "values":
                return [row[0] for row in rows]
            case "mapping":
                return {row[0]: row[1] for row in rows}
            case "objects":
                return [dict(zip(self.columns, row, strict=True)) for row in rows]
        return rows

    def rows(self, value: Any) -> list[Any]:
        match self.shape:
            case "values":
                return [[item] for item in value]
            case "mapping":
                return list(value.items())
            case "objects":
                return [[item[column] for column in self.columns] for item in value]
        return value


@dataclass(frozen=True)
class Kind:
    """A kind of entry. Its records are under `key` in the data, each with its code under `code_key`."""

    model: Any
    key: str
    columns: tuple[str, ...]
    listings: dict[str, Listing] = field(default_factory=dict)
    code_key: str = "id"

    @property
    def name(self) -> str:
        return self.model.KIND


def target_of(model: type[Model], column: str) -> Any:
    """The model that the column refers to, if it is a foreign key."""
    return model._meta.get_field(column).related_model


def code_column(model: type[Model]) -> str:
    """The column by which the data refers to a row."""
    return "label" if model is m.Period else "start" if model is m.Slot else "code"


# The data has None where these columns, being text, are blank.
BLANK_FOR_NONE = {"site", "within_day", "across_week", "weeks"}

TERM_COLUMNS = ("name", "starts_on", "ends_on", "time_zone", "soft_capacity")
PAIR_LISTINGS = {
    "room_conflicts": Listing(m.RoomConflict, "term", ("first", "second"), "pairs"),
    **{
        rule: Listing(m.CoursePair, "term", ("first", "second"), "pairs", {"rule": rule})
        for rule in ("order", "different_days", "prefer_different_days")
    },
}
TERM_LISTINGS = {
    "closed": Listing(m.ClosedPeriod, "term", ("period",)),
    "lunch": Listing(m.LunchSlot, "term", ("slot",)),
    "period_penalties": Listing(m.PeriodPenalty, "term", ("period", "amount"), "mapping"),
    "weights": Listing(m.Weight, "term", ("criterion", "amount"), "mapping"),
    "holidays": Listing(m.Holiday, "term", ("name", "starts_on", "ends_on"), "objects"),
    "week_corrections": Listing(m.WeekCorrection, "term", ("date", "week"), "objects"),
}
TERM_FIELDS = (*TERM_COLUMNS, "days", "slots", *TERM_LISTINGS)

_ROOMS = Kind(
    m.Room,
    "rooms",
    ("name", "seats", "penalty", "daily_setup", "site"),
    {
        "features": Listing(m.RoomFeature, "room", ("name",)),
        "unavailable": Listing(m.RoomBooking, "room", ("period",)),
    },
)
_LECTURERS = Kind(
    m.Lecturer,
    "lecturers",
    ("name", "email", "unconfirmed", "within_day", "across_week", "teaching_days", "max_per_day"),
    {"unavailable": Listing(m.LecturerAbsence, "lecturer", ("period",))},
)
_MODULES = Kind(m.Module, "modules", ("name",))
_COURSES = Kind(
    m.Course,
    "courses",
    ("name", "module", "kind", "seats", "sessions", "length", "weeks", "min_days", "followed_by", "continuity"),
    {
        "lecturers": Listing(m.CourseLecturer, "course", ("lecturer",)),
        "features": Listing(m.CourseFeature, "course", ("name",)),
        "rooms": Listing(m.CourseRoom, "course", ("room",)),
        **{
            role: Listing(m.CoursePeriod, "course", ("period",), where={"role": role})
            for role in ("preferred", "fixed", "previous", "unavailable")
        },
    },
)
_CURRICULA = Kind(
    m.Curriculum,
    "curricula",
    ("name", "max_per_day"),
    {
        "mandatory": Listing(m.CurriculumCourse, "curriculum", ("course",), where={"mandatory": True}),
        "elective": Listing(m.CurriculumCourse, "curriculum", ("course", "weight"), "mapping", {"mandatory": False}),
    },
)
_PERIOD_GROUPS = Kind(
    m.PeriodGroup, "period_groups", ("max",), {"periods": Listing(m.GroupPeriod, "group", ("period",))}, "name"
)
# A kind refers only to itself and to those before it.
KINDS = {kind.name: kind for kind in (_ROOMS, _LECTURERS, _MODULES, _COURSES, _CURRICULA, _PERIOD_GROUPS)}
