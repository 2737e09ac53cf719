"""Timetables in FET's files: reading those that FET wrote, and locking one of Fairweek's into a file for FET."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from xml.etree.ElementTree import Element, SubElement, tostring

from optimizer import limits
from optimizer.formats.decoding import decode, shown
from optimizer.formats.faults import refuse
from optimizer.formats.fet.entries import Entry, entries
from optimizer.formats.fet.reading import SECTIONS, FetTerm, constraints_in, read_fet
from optimizer.formats.xml import load_xml
from optimizer.text import Text, say
from optimizer.timetable import Session, Sessions

_TIME_LOCK, _ROOM_LOCK = "ActivityPreferredStartingTime", "ActivityPreferredRoom"


def read_fet_timetable(term: FetTerm, root: Element) -> Sessions:
    """Read the locked activities of a FET file, or the list that FET writes as `…_activities.xml`."""
    if root.tag == "fet":
        times, rooms = _locks(root)
    else:
        listed = entries(root, "Activity", limits.SESSIONS)
        times = {entry.number("Id"): entry for entry in listed if entry.text("Day")}
        rooms = {number: entry for number, entry in times.items() if entry.text("Room")}
    codes = {name: code for code, name in term.rooms.items()}
    sessions = []
    for code, activities in term.courses.items():
        stand_in = next((room for room in term.problem.course[code].rooms if room not in term.rooms), None)
        for number in (activity.id for activity in activities if activity.id in times):
            room = rooms[number].one("Room", codes) if number in rooms else stand_in
            sessions.append(Session(code, term.week.period_of(times[number]), room))
    return tuple(sessions)


def write_fet(original: bytes, sessions: Sequence[Session], *, partial: bool = False) -> str:
    """Return the original file with each activity locked to a session's time and room. Save it as UTF-8.

    Raises InputError if the sessions are not those of the file, as when the term was edited after it was read.
    With `partial`, the sessions that the file has no place for are passed over, and the other activities stay free.
    """
    root = load_xml(decode(original).lstrip())
    term = read_fet(root, skip_unsupported=True)
    by_course = defaultdict(list)
    for session in sessions:
        if not partial or session.period in term.week.periods:
            by_course[session.course].append(session)
    if not partial:
        refuse(None, (((), cause) for cause in _mismatches(term, by_course)))
    day_key, hour_key = _spelling(root)
    times, rooms = _locks(root)
    for code, activities in term.courses.items():
        in_order = sorted(by_course[code], key=lambda session: term.problem.grid.number[session.period])
        for activity, session in zip(activities, in_order, strict=not partial):
            if activity.id not in times or term.week.period_of(times[activity.id]) != session.period:
                day, hour = term.week.periods[session.period]
                _add_lock(root, "time", _TIME_LOCK, activity.id, {day_key: day, hour_key: hour})
            room = term.rooms.get(session.room or "")
            if room and (activity.id not in rooms or rooms[activity.id].text("Room") != room):
                _add_lock(root, "space", _ROOM_LOCK, activity.id, {"Room": room})
    return f'\ufeff<?xml version="1.0" encoding="UTF-8"?>\n\n{tostring(root, "unicode", short_empty_elements=False)}\n'


def _mismatches(term: FetTerm, by_course: dict[str, list[Session]]) -> Iterator[Text]:
    for code in by_course:
        if code not in term.courses:
            yield say("The FET file has no activity for the course “%(code)s”.", code=shown(code))
    for code, activities in term.courses.items():
        if len(by_course.get(code, ())) != len(activities):
            yield say(
                "The course “%(code)s” has %(count)s session(s) in the timetable, but %(wanted)s in the FET file.",
                code=code,
                count=len(by_course.get(code, ())),
                wanted=len(activities),
            )
    sessions = [session for own in by_course.values() for session in own]
    for period in dict.fromkeys(session.period for session in sessions):
        if period not in term.week.periods:
            yield say("The FET file has no hour for the period “%(code)s”.", code=shown(period))
    for room in dict.fromkeys(session.room for session in sessions):
        if room and room not in term.problem.room:
            yield say("The FET file has no room “%(code)s”.", code=shown(room))


def _locks(root: Element) -> tuple[dict[int, Entry], dict[int, Entry]]:
    """Return the constraints that lock an activity's time and its room, by the activity's id."""
    times: dict[int, Entry] = {}
    rooms: dict[int, Entry] = {}
    for constraint in constraints_in(root):
        if constraint.kind in (_TIME_LOCK, _ROOM_LOCK) and constraint.flag("Active", default=True) and constraint.hard:
            if constraint.kind == _ROOM_LOCK:
                rooms[constraint.number("Activity_Id")] = constraint
            elif constraint.text("Day") and constraint.text("Hour"):
                times[constraint.number("Activity_Id")] = constraint
    return times, rooms


def _spelling(root: Element) -> tuple[str, str]:
    """Return the tags of a lock's day and hour. The file's own constraints tell them best, and else its version."""
    for path in (f"Constraint{_TIME_LOCK}", "*/Preferred_Time_Slot"):
        for day_key, hour_key in (("Preferred_Day", "Preferred_Hour"), ("Day", "Hour")):
            if root.find(f"{SECTIONS['time']}/{path}/{day_key}") is not None:
                return day_key, hour_key
    older = root.get("version", "").partition(".")[0] in ("", "5", "6")
    return ("Preferred_Day", "Preferred_Hour") if older else ("Day", "Hour")


def _add_lock(root: Element, section: str, kind: str, number: int, place: dict[str, str]) -> None:
    constraints = root.find(SECTIONS[section])
    if constraints is None:
        constraints = SubElement(root, SECTIONS[section])
    lock = SubElement(constraints, f"Constraint{kind}")
    lock.text, lock.tail = "\n\t", "\n"
    values = {"Weight_Percentage": "100", "Activity_Id": str(number), **place}
    for key, value in (values | {"Permanently_Locked": "false", "Active": "true", "Comments": ""}).items():
        child = SubElement(lock, key)
        child.text, child.tail = value, "\n\t"
    lock[-1].tail = "\n"
