"""A term's *data*: an instance file's JSON with every key present, plus what only the web application knows.

Every change to a term is a change to this data, which is validated before any of it is stored.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from datetime import date
from functools import cache
from itertools import chain
from typing import Annotated, Any
from zoneinfo import available_timezones

from django.conf import settings
from django.core.exceptions import ValidationError as InvalidValue
from django.core.validators import validate_email
from pydantic import AfterValidator, Field, ValidationError
from pydantic_core import to_jsonable_python

from optimizer import limits
from optimizer.descriptions import About, described
from optimizer.fields import Name, Part
from optimizer.formats.consistency import Rest, inconsistencies
from optimizer.formats.decoding import shown
from optimizer.formats.faults import Flaw, Path, flaws_of, refuse, with_hint
from optimizer.problem import INSTANCE_FORMAT, Course, Curriculum, Lecturer, Named, Problem, Room, WeekName
from optimizer.text import say
from planning.terms.office_fields import DepartmentName, Notes
from planning.terms.weeks import ALTERNATING, WEEKDAY_KEYS, Weekday, alternate, continued, weekdays

Data = dict[str, Any]
Record = dict[str, Any]
"""One entry as JSON, for storage, forms, files and the history. Code that reads named fields takes a typed record."""
Values = Mapping[str, Any]
"""What somebody has entered for some fields of an entry or a term. It is not validated yet."""

TERM_DAYS = 731
HOLIDAYS = 400
YEARS = range(1970, 2200)
_CALENDAR_KEYS = ("format", "days", "slots", "starts_on", "ends_on", "holidays", "week_corrections", "day_swaps")


class RoomData(Room):
    department: DepartmentName = None
    notes: Notes = ""


class LecturerData(Lecturer):
    email: Annotated[
        str,
        Field(max_length=254),
        AfterValidator(lambda text: text.strip().lower()),
        About(
            say("E-mail address"),
            say("For invitations. Whoever signs in with this address is this lecturer."),
            headers="E-mail|E-Mail|E-mail address|E-Mail-Adresse|Mail",
        ),
    ] = ""
    unconfirmed: Annotated[
        bool,
        About(
            say("Preferences are unconfirmed"),
            say("They were carried over from an earlier term."),
            headers="Unconfirmed|Unbestätigt",
        ),
    ] = False
    department: DepartmentName = None
    notes: Notes = ""


class ModuleData(Named):
    notes: Notes = ""


class CourseData(Course):
    continuity: Annotated[
        bool,
        About(
            say("Keep last year’s periods if possible"),
            headers="Keep last year’s periods|Zeiten beibehalten|Kontinuität",
        ),
    ] = True
    """If false, `previous` is kept but the optimizer is not told of it."""
    department: DepartmentName = None
    notes: Notes = ""


class CurriculumData(Curriculum):
    department: DepartmentName = None
    notes: Notes = ""


class HolidayData(Part):
    name: Name = ""
    starts_on: date
    ends_on: date


class WeekCorrectionData(Part):
    date: date
    week: WeekName


class DaySwapData(Part):
    date: date
    follows: Weekday


class TermData(Problem):
    rooms: Annotated[tuple[RoomData, ...], Field(max_length=limits.ROOMS)]
    lecturers: Annotated[tuple[LecturerData, ...], Field(max_length=limits.LECTURERS)] = ()
    courses: Annotated[tuple[CourseData, ...], Field(max_length=limits.COURSES)]
    curricula: Annotated[tuple[CurriculumData, ...], Field(max_length=limits.CURRICULA)] = ()
    module_list: Annotated[tuple[ModuleData, ...], Field(max_length=limits.COURSES, alias="modules")] = ()
    starts_on: Annotated[
        date | None, About(say("First day"), say("The first and the last day of teaching, for calendars."))
    ] = None
    ends_on: Annotated[date | None, About(say("Last day"))] = None
    time_zone: Annotated[str, About(say("Time zone"))] = Field(default_factory=lambda: settings.TIME_ZONE)
    holidays: Annotated[
        tuple[HolidayData, ...],
        Field(max_length=HOLIDAYS),
        About(say("Holidays"), say("Calendars leave these dates out. A single day needs no last day.")),
    ] = ()
    week_corrections: Annotated[
        tuple[WeekCorrectionData, ...], Field(max_length=HOLIDAYS), About(say("Corrections to A and B weeks"))
    ] = ()
    day_swaps: Annotated[
        tuple[DaySwapData, ...],
        Field(max_length=HOLIDAYS),
        About(
            say("Dates that follow another weekday"),
            say("On such a date the other weekday’s timetable is taught, for instance to make up for a holiday."),
        ),
    ] = ()

    def as_data(self, **records: Iterable[Part]) -> Data:
        """The term's data, with these records under some of its keys. They are not checked."""
        replaced = {key: [record.model_dump(mode="json") for record in own] for key, own in records.items()}
        return self.model_dump(mode="json", by_alias=True, exclude=set(records)) | replaced

    def dated_letters(self) -> tuple[WeekName, ...]:
        """Return the letter of each teaching week, going by the dates, holidays and corrections alone."""
        if not (self.starts_on and self.ends_on):
            return ()
        holidays = [(holiday.starts_on, holiday.ends_on) for holiday in self.holidays]
        corrections = [(correction.date, correction.week) for correction in self.week_corrections]
        swaps = [(swap.date, swap.follows) for swap in self.day_swaps]
        weeks = alternate(self.days, (self.starts_on, self.ends_on), holidays, corrections, swaps)
        return tuple(week.name for week in weeks[: limits.TEACHING_WEEKS])

    def names_of(self, target: str) -> list[str]:
        """The things of one kind that the term or any of its records refers to, in the order of their first mention."""
        lists = (getattr(self, f.name) for f in described(TermData).values() if issubclass(f.value_type, Part))
        names: dict[str, None] = {}
        for record in (self, *chain.from_iterable(lists)):
            for field in described(record.__class__).values():
                if field.refers == target:
                    names |= dict.fromkeys(field.names_in(getattr(record, field.name)))
        return list(names)


def json_value(record: Part, field: str) -> Any:
    """The value of a typed record's field as the data, the history and forms have it, with lists in place of tuples."""
    return to_jsonable_python(getattr(record, field))


def clean_data(data: Data, rest_of: Callable[[TermData], Rest] | None = None, *, before: Data | None = None) -> Data:
    """The data, complete and normalised, with an entry for each module that is named. Raises InputError.

    `rest_of` is for data that is only an excerpt of a term. Given the data `before` the change, the teaching weeks
    follow any change to the dates.
    """
    data = data | {"format": INSTANCE_FORMAT, "modules": data.get("modules") or []}
    try:
        term = TermData.model_validate(data)
    except ValidationError as error:
        refuse(data, flaws_of(error))
        raise
    rest = rest_of(term) if rest_of else None
    if not any(_calendar(term)):
        if not rest_of:
            term = term.model_copy(update={"teaching_weeks": _teaching_weeks(term, before)})
        refuse(data, _missing_weeks(term))
    refuse(data, chain(inconsistencies(term, rest), _addresses(term), _repeats(term), _calendar(term)))
    clean = term.as_data()
    listed = {module.id for module in term.module_list}
    clean["modules"] += [ModuleData(id=code).model_dump() for code in term.names_of("module") if code not in listed]
    # Saying one of these twice changes nothing, and the tables hold it once.
    clean["lunch"] = list(dict.fromkeys(term.lunch))
    for key in ("room_conflicts", "different_days"):
        clean[key] = [list(pair) for pair in dict.fromkeys(getattr(term, key))]
    return clean


def empty_data() -> Data:
    """A new term: Monday to Friday, in six slots of two hours."""
    slots = [{"start": f"{hour:02}:00", "end": f"{hour + 2:02}:00"} for hour in range(8, 20, 2)]
    return clean_data({"days": ["Mon", "Tue", "Wed", "Thu", "Fri"], "slots": slots, "rooms": [], "courses": []})


@cache
def time_zones() -> list[str]:
    return sorted(available_timezones() - {"localtime", "Factory"})


def _teaching_weeks(term: TermData, before: Data | None) -> tuple[WeekName, ...]:
    """Letters that the change itself states are kept. So are a file's letters later on, but not their number."""
    stated, dated = term.teaching_weeks, term.dated_letters()
    if stated == ALTERNATING:
        return dated if dated and any(isinstance(course.weeks, tuple) for course in term.courses) else stated
    if not (dated and before and tuple(before["teaching_weeks"]) == stated):
        return stated
    old = TermData.model_validate({key: before[key] for key in _CALENDAR_KEYS} | {"rooms": [], "courses": []})
    if old.dated_letters() == stated or (old.week_corrections != term.week_corrections and term.week_corrections):
        return dated
    return stated if old.dated_letters() == dated else continued(stated, len(dated))


def _missing_weeks(term: TermData) -> Iterator[Flaw]:
    """The optimizer finds these faults too, but cannot say that the dates are the cause."""
    count = len(term.teaching_weeks)
    for i, course in enumerate(term.courses):
        if isinstance(course.weeks, tuple) and course.weeks[-1] > count:
            if term.starts_on and term.ends_on:
                cause = say(
                    "It runs in week %(week)s, but the term would end with teaching week %(count)s. "
                    "Change the course’s weeks, or the term’s dates and holidays.",
                    week=course.weeks[-1],
                    count=count,
                )
                yield ("courses", i, "weeks"), cause
            elif term.teaching_weeks == ALTERNATING:
                yield ("courses", i, "weeks"), say("To name single weeks, give the term’s first and last day.")


def _addresses(term: TermData) -> Iterator[Flaw]:
    for i, lecturer in enumerate(term.lecturers):
        try:
            if lecturer.email:
                validate_email(lecturer.email)
        except InvalidValue:
            yield ("lecturers", i, "email"), say("“%(value)s” is not an e-mail address.", value=shown(lecturer.email))


def _repeats(term: TermData) -> Iterator[Flaw]:
    for key, codes in (
        ("modules", [module.id for module in term.module_list]),
        ("week_corrections", [correction.date.isoformat() for correction in term.week_corrections]),
        ("day_swaps", [swap.date.isoformat() for swap in term.day_swaps]),
    ):
        first: dict[str, int] = {}
        for i, code in enumerate(codes):
            if first.setdefault(code, i) != i:
                yield (key, i), say("“%(code)s” is listed twice.", code=code)


def _calendar(term: TermData) -> Iterator[Flaw]:
    if term.time_zone not in time_zones():
        cause = say("There is no time zone “%(value)s”.", value=shown(term.time_zone))
        yield ("time_zone",), with_hint(cause, term.time_zone, time_zones())
    yield from _span((), term.starts_on, term.ends_on)
    for i, holiday in enumerate(term.holidays):
        yield from _span(("holidays", i), holiday.starts_on, holiday.ends_on)
    for i, correction in enumerate(term.week_corrections):
        yield from _year(("week_corrections", i, "date"), correction.date)
    for i, swap in enumerate(term.day_swaps):
        day = swap.date.isoformat()
        yield from _year(("day_swaps", i, "date"), swap.date)
        if WEEKDAY_KEYS.index(swap.follows) not in weekdays(term.days).values():
            yield ("day_swaps", i, "follows"), say("%(date)s follows a weekday on which nothing is taught.", date=day)


def _span(path: Path, first: date | None, last: date | None) -> Iterator[Flaw]:
    yield from _year((*path, "starts_on"), first)
    yield from _year((*path, "ends_on"), last)
    if first and last and last < first:
        yield (*path, "ends_on"), say("The last day is before the first, %(first)s.", first=first.isoformat())
    elif first and last and (last - first).days >= TERM_DAYS:
        yield (*path, "ends_on"), say("This is more than two years after %(first)s.", first=first.isoformat())


def _year(path: Path, day: date | None) -> Iterator[Flaw]:
    if day and day.year not in YEARS:
        yield path, say("The year must be from %(low)s to %(high)s.", low=YEARS[0], high=YEARS[-1])
