"""The constraints on rooms. In FET an activity gets a room only because a constraint names one for it."""

from collections import defaultdict
from collections.abc import Sequence
from functools import partial
from itertools import combinations, islice

from optimizer import limits
from optimizer.formats.fet.contents import Activity, Contents
from optimizer.formats.fet.demands import Constraint, Demands, Inexpressible, RoomWish, Translator


def _rooms(contents: Contents, constraint: Constraint) -> tuple[str, ...]:
    key = "Preferred_Room" if constraint.kind.endswith("Rooms") else "Room"
    if not (rooms := constraint.each(key, contents.rooms)):
        raise constraint.missing(key)
    if any(room in contents.virtual_rooms and not _real_rooms(contents, room) for room in rooms):
        raise Inexpressible("Virtual")
    return rooms


def _real_rooms(contents: Contents, virtual: str) -> set[str]:
    """Return the rooms that a virtual room takes, or none if its sets leave a choice."""
    sets = contents.virtual_rooms[virtual]
    rooms = {room for choices in sets for room in choices}
    return rooms if len(rooms) == len(sets) else set()


def join_virtual_rooms(contents: Contents) -> list[tuple[str, str]]:
    """Make each virtual room unavailable when one of its real rooms is. Return the pairs that share floor space."""
    users = defaultdict(list)
    for virtual in contents.virtual_rooms:
        for real in sorted(_real_rooms(contents, virtual) - {virtual}):
            users[real].append(virtual)
            booked = contents.room_records[real].get("unavailable", ())
            contents.room_records[virtual].setdefault("unavailable", []).extend(booked)
    pairs = (pair for real, virtuals in users.items() for pair in combinations((real, *virtuals), 2))
    return list(islice(pairs, limits.PAIRS + 1))


def _preferred(demands: Demands, constraint: Constraint) -> None:
    contents, kind = demands.contents, constraint.kind
    if kind.startswith("Subject"):
        activities = contents.having("subject", constraint.one("Subject", contents.subjects))
        if "ActivityTag" in kind:
            tag = constraint.one("Activity_Tag", contents.tags)
            activities = [activity for activity in activities if tag in activity.tags]
    elif kind.startswith("ActivityTag"):
        activities = contents.having("tags", constraint.one("Activity_Tag", contents.tags))
    else:
        activities = contents.named_by(constraint, "Activity_Id")
    wish = RoomWish(constraint, _rooms(contents, constraint), "lecturers")
    demands.count_links(len(activities))
    for activity in activities:
        demands.preferred_rooms[activity.id].append(wish)


def _home(field: str, demands: Demands, constraint: Constraint) -> None:
    """A home room is for the activities that have this teacher, or this set of students, and no other."""
    contents = demands.contents
    code = constraint.one("Teacher" if field == "teachers" else "Students", getattr(contents, field))
    wish = RoomWish(constraint, _rooms(contents, constraint), "lecturers" if field == "teachers" else "students")
    demands.count_links(len(contents.having(field, code)))
    for activity in contents.having(field, code):
        if len(getattr(activity, field)) == 1:
            demands.home_rooms[activity.id].append(wish)


def _not_available(demands: Demands, constraint: Constraint) -> None:
    contents = demands.contents
    room, periods = constraint.one("Room", contents.rooms), contents.week.periods_in(constraint)
    if not constraint.hard:
        raise Inexpressible
    contents.room_records[room].setdefault("unavailable", []).extend(periods)


def settle_rooms(demands: Demands) -> None:
    """Work out each activity's rooms from all the constraints on it.

    Preferred rooms come before home rooms. Where all of them are only wishes, FET may leave the activity without a
    room, so it may use a room that stands for having none.
    """
    for activity in demands.contents.activities.values():
        preferred, home = demands.preferred_rooms.get(activity.id, []), demands.home_rooms.get(activity.id, [])
        if not preferred and not home:
            demands.fields[activity.id]["no_room"] = True
            continue
        if binding := [wish for wish in preferred if wish.constraint.hard]:
            rooms = _in_all(demands, activity, binding)
        else:
            rooms = [room for wish in preferred for room in wish.rooms]
            if any(wish.constraint.hard for wish in home):
                rooms += _common(home) if preferred else _in_all(demands, activity, home)
            else:
                rooms += [*_common(home), _stand_in(demands, activity)]
        demands.extend(activity, "rooms", sorted(rooms))
        for wish in preferred or home:
            if not wish.constraint.hard and not set(rooms) <= set(wish.rooms):
                demands.place(wish.constraint, "in_rooms", activity, rooms=wish.rooms, side=wish.side)


def _common(wishes: Sequence[RoomWish]) -> list[str]:
    return sorted(set(wishes[0].rooms).intersection(*(wish.rooms for wish in wishes))) if wishes else []


def _in_all(demands: Demands, activity: Activity, wishes: Sequence[RoomWish]) -> list[str]:
    """If no room suits them all, they are kept as rules, so that the planner is told which contradict each other."""
    if rooms := _common(wishes):
        return rooms
    for wish in wishes[1:]:
        demands.place(wish.constraint, "in_rooms", activity, rooms=wish.rooms, weight=None)
    return list(wishes[0].rooms)


def _stand_in(demands: Demands, activity: Activity) -> str:
    """Activities that share students or a teacher never overlap, so they can share such a room."""
    owners = (
        *(("students", code) for code in activity.students),
        *(("teachers", code) for code in activity.teachers),
        ("activity", str(activity.id)),
    )
    owner = next((one for one in owners if one in demands.stand_ins), owners[0])
    if owner not in demands.stand_ins:
        code = demands.stand_ins[owner] = demands.contents.rooms.unused(f"No room ({owner[1]})")
        demands.contents.room_records[code] = {"id": code, "seats": limits.NUMBER, "reserved": True}
    return demands.stand_ins[owner]


TRANSLATORS: dict[str, Translator] = {
    "RoomNotAvailableTimes": _not_available,
    **{
        f"{which}Preferred{rooms}": _preferred
        for which in ("Activity", "Subject", "ActivityTag", "SubjectActivityTag")
        for rooms in ("Room", "Rooms")
    },
    **{f"TeacherHome{rooms}": partial(_home, "teachers") for rooms in ("Room", "Rooms")},
    **{f"StudentsSetHome{rooms}": partial(_home, "students") for rooms in ("Room", "Rooms")},
}
