"""What a FET file lists besides its constraints: the week, the people, the rooms and the activities."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element

from optimizer import limits
from optimizer.errors import InputError
from optimizer.formats.decoding import shown
from optimizer.formats.fet.entries import Codes, Entry, entries, tidy
from optimizer.formats.fet.hours import assumed_times, clock, stated_times
from optimizer.grid import period_label
from optimizer.text import say

Record = dict[str, Any]
"""It is an entry of an instance file."""


class Activity(NamedTuple):
    """One weekly meeting. Everything that it names is a code."""

    id: int
    split_from: int
    """The parts of a split activity have the id of the first here. It is 0 for an activity that is not split."""
    subject: str
    teachers: tuple[str, ...]
    students: tuple[str, ...]
    tags: tuple[str, ...]
    length: int
    seats: int


class Week:
    def __init__(self, root: Element) -> None:
        day_names, hour_names = _names(root, "Days_List", "Day"), _names(root, "Hours_List", "Hour")
        if len(day_names) > limits.DAYS:
            cause = say("The file has %(count)s days, and a week has at most 7.", count=len(day_names))
            raise InputError.at("Days_List", cause)
        if len(hour_names) > limits.SLOTS:
            cause = say(
                "The file has %(count)s hours a day, and the most is %(limit)s.",
                count=len(hour_names),
                limit=limits.SLOTS,
            )
            raise InputError.at("Hours_List", cause)
        stated = stated_times(hour_names)
        self.has_clock_times = stated is not None
        times = stated or assumed_times(len(hour_names))
        self.slots = [{"start": clock(start), "end": clock(end)} for start, end in times]
        self.days = Codes()
        for name in day_names:
            self.days.add(name)
        self.hours = {name: slot["start"] for name, slot in zip(hour_names, self.slots, strict=True)}
        self.periods = {
            period_label(code, start): (day, hour)
            for day, code in self.days.items()
            for hour, start in self.hours.items()
        }
        """It has FET's names of the day and the hour of each period."""

    def period_of(self, entry: Entry) -> str:
        return period_label(entry.one("Day", self.days), entry.one("Hour", self.hours))

    def periods_in(self, entry: Entry) -> list[str]:
        """Return the periods that a constraint lists, in the order of the week."""
        listed = {self.period_of(part) for part in entry.parts()}
        return [period for period in self.periods if period in listed]


def _names(root: Element, section: str, tag: str) -> list[str]:
    """Early files of version 5 have the names directly in the list."""
    names = [name.text or "" for name in root.findall(f"{section}/{tag}/Name") or root.findall(f"{section}/Name")]
    if not names:
        raise InputError.at(section, say("This must not be empty."))
    seen = set()
    for name in names:
        if name in seen:
            raise InputError.at(section, say("“%(code)s” is listed twice.", code=shown(name)))
        seen.add(name)
    return names


class Contents:
    """The attributes of the type `Codes` lead from FET's names to codes, and the records are kept by code."""

    def __init__(self, root: Element) -> None:
        self.week = Week(root)
        self.teachers, self.subjects, self.tags, self.students, self.rooms = (Codes() for _ in range(5))
        self.lecturers = _records(entries(root, "Teachers_List/Teacher", limits.LECTURERS), self.teachers)
        self.modules = _records(entries(root, "Subjects_List/Subject", limits.COURSES), self.subjects)
        _records(entries(root, "Activity_Tags_List/Activity_Tag", limits.COURSES), self.tags)
        self.curricula: dict[str, Record] = {}
        self._parts: dict[str, set[str]] = defaultdict(set)
        self._smallest: dict[tuple[str, ...], frozenset[str]] = {}
        for year in entries(root, "Students_List/Year", limits.CURRICULA):
            self._add_students(year, None, ("Group", "Subgroup"))
        listed_rooms = entries(root, "Rooms_List/Room", limits.ROOMS)
        self.room_records = _records(listed_rooms, self.rooms)
        self.virtual_rooms = {
            self.rooms[room.text("Name")]: [
                part.each("Real_Room", self.rooms) for part in room.parts("Set_of_Real_Rooms")
            ]
            for room in listed_rooms
            if room.flag("Virtual")
        }
        """A virtual room takes one real room from each of its sets."""
        buildings = Codes()
        for entry, room in zip(listed_rooms, self.room_records.values(), strict=True):
            room["seats"] = min(entry.number("Capacity", limits.NUMBER), limits.NUMBER)
            room["site"] = buildings.add(entry.text("Building")) if entry.text("Building") else None
        self.activities: dict[int, Activity] = {}
        self.inactive: set[int] = set()
        for entry in entries(root, "Activities_List/Activity", limits.SESSIONS):
            self._add_activity(entry)

    def _add_students(self, entry: Entry, whole: str | None, levels: tuple[str, ...]) -> None:
        """A group may be listed in several years, and a subgroup in several groups."""
        record = _record(entry, self.students)
        code = record["id"]
        if code not in self.curricula:
            size = entry.number("Number_of_Students", 0) or None
            self.curricula[code] = record | {"size": size, "part_of": [], "level": len(levels)}
        if self.curricula[code]["level"] != len(levels):
            raise entry.error(say("“%(code)s” is listed twice.", code=code))
        if whole:
            self.curricula[code]["part_of"].append(whole)
            self._parts[whole].add(code)
        if levels:
            for part in entry.parts(levels[0]):
                self._add_students(part, code, levels[1:])

    def _add_activity(self, entry: Entry) -> None:
        number = entry.number("Id")
        if number in self.activities or number in self.inactive:
            raise entry.error(say("“%(code)s” is listed twice.", code=number))
        if not entry.flag("Active", default=True):
            self.inactive.add(number)
            return
        students = entry.each("Students", self.students)
        if not 0 < (length := entry.number("Duration")) <= len(self.week.hours):
            raise entry.error(say("A duration of %(count)s hours does not fit into a day.", count=length))
        self.activities[number] = Activity(
            id=number,
            split_from=entry.number("Activity_Group_Id", 0),
            subject=entry.one("Subject", self.subjects),
            teachers=entry.each("Teacher", self.teachers),
            students=students,
            tags=entry.each("Activity_Tag", self.tags),
            length=length,
            seats=entry.number("Number_Of_Students", sum(self.curricula[code]["size"] or 0 for code in students)),
        )

    def named_by(self, entry: Entry, *keys: str) -> list[Activity]:
        """Return the active activities whose ids a constraint lists under these keys."""
        numbers = dict.fromkeys(entry.as_number(text) for key in keys for text in entry.texts(key))
        for number in numbers:
            if number not in self.activities and number not in self.inactive:
                raise entry.error(say("There is no activity with the id %(number)s.", number=number))
        return [self.activities[number] for number in numbers if number in self.activities]

    def smallest_groups(self, students: tuple[str, ...]) -> frozenset[str]:
        if students not in self._smallest:
            within = (self.smallest_groups(tuple(self._parts[c])) if c in self._parts else {c} for c in students)
            self._smallest[students] = frozenset().union(*within)
        return self._smallest[students]

    def having(self, field: str, code: str) -> list[Activity]:
        """Return the activities with this subject, or with this code among their teachers, students or tags."""
        return self._by_code.get((field, code), [])

    @cached_property
    def _by_code(self) -> dict[tuple[str, str], list[Activity]]:
        found = defaultdict(list)
        for activity in self.activities.values():
            found["subject", activity.subject].append(activity)
            for field in ("teachers", "students", "tags"):
                for code in getattr(activity, field):
                    found[field, code].append(activity)
        return found


def _record(entry: Entry, codes: Codes) -> Record:
    if not (name := entry.text("Name")):
        raise entry.missing("Name")
    return {"id": codes.add(name), "name": tidy(entry.text("Long_Name")) or tidy(name)}


def _records(listed: Iterable[Entry], codes: Codes) -> dict[str, Record]:
    records = {}
    for entry in listed:
        record = _record(entry, codes)
        if record["id"] in records:
            raise entry.error(say("“%(code)s” is listed twice.", code=record["id"]))
        records[record["id"]] = record
    return records
