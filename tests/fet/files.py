"""Writes small FET files, and lets FET's own program judge a timetable. The names in them are fictional."""

import shutil
import subprocess
from xml.sax.saxutils import escape

from optimizer import read_problem, score
from optimizer.timetable import Session

DAYS = ("Mon", "Tue", "Wed")
HOURS = ("8:00", "9:00", "10:00", "11:00", "12:00")
STUDENTS = {"Y1": {"G1": ["S1", "S2"], "G2": ["S2", "S3"]}, "Y2": {}}
ROOMS = {"R1": {"Building": "North"}, "R2": {"Building": "South"}, "R3": {"Building": "North", "Capacity": 15}}
FET_CL = shutil.which("fet-cl")


def tags(**values):
    """A list repeats its tag, and a dictionary has further tags."""
    return "".join(
        f"<{key}>{tags(**one) if isinstance(one, dict) else escape(str(one))}</{key}>\n"
        for key, value in values.items()
        for one in (value if isinstance(value, list) else [value])
    )


def activity(number, teacher="T1", students="G1", subject="Maths", **more):
    values = {"Teacher": teacher, "Subject": subject, "Students": students, "Duration": 1, "Id": number}
    values = values | {"Activity_Group_Id": 0, "Active": "true"} | more
    return values | {"Total_Duration": values["Duration"]} if "Total_Duration" not in values else values


def split(first, count, **more):
    total = count * more.get("Duration", 1)
    return [activity(first + i, Activity_Group_Id=first, Total_Duration=total, **more) for i in range(count)]


def constraint(kind, percentage=100, **values):
    if isinstance(values.get("Activity_Id"), list):
        values = {"Number_of_Activities": len(values["Activity_Id"])} | values
    return kind, tags(**{f"Constraint{kind}": {"Weight_Percentage": percentage, **values}})


def times(tag, text, prefix=""):
    """The text is such as "Mon 8, Tue 10"."""
    listed = [{f"{prefix}Day": day, f"{prefix}Hour": f"{hour}:00"} for day, hour in map(str.split, text.split(","))]
    return {f"Number_of_{tag}s": len(listed), tag: listed}


def some_rooms(*names):
    return {"Number_of_Preferred_Rooms": len(names), "Preferred_Room": list(names)}


def _is_about_space(kind):
    return any(word in kind for word in ("Room", "Building", "Space"))


def _students(name, tag=None, parts=()):
    return {"Name": name, "Number_of_Students": 20} | ({tag: list(parts)} if tag else {})


def fet_file(activities, *constraints, days=DAYS, hours=HOURS, rooms=ROOMS, version="6.8.5", mode="Official"):
    constraints = (constraint("BasicCompulsoryTime"), constraint("BasicCompulsorySpace"), *constraints)
    years = [
        _students(year, "Group", (_students(group, "Subgroup", map(_students, own)) for group, own in groups.items()))
        for year, groups in STUDENTS.items()
    ]
    lists = tags(
        Mode=[mode] if mode else [],
        Institution_Name="Fictional College",
        Days_List={"Number_of_Days": len(days), "Day": [{"Name": name} for name in days]},
        Hours_List={"Number_of_Hours": len(hours), "Hour": [{"Name": name} for name in hours]},
        Subjects_List={"Subject": [{"Name": name} for name in ("Maths", "Physics")]},
        Activity_Tags_List={"Activity_Tag": [{"Name": name} for name in ("Lecture", "Lab")]},
        Teachers_List={"Teacher": [{"Name": name} for name in ("T1", "T2")]},
        Students_List={"Year": years},
        Activities_List={"Activity": activities},
        Buildings_List={"Building": [{"Name": name} for name in ("North", "South")]},
        Rooms_List={"Room": [{"Name": name, "Capacity": 100} | more for name, more in rooms.items()]},
    )
    time, space = ("".join(text for kind, text in constraints if _is_about_space(kind) == one) for one in (False, True))
    return (
        f'\ufeff<?xml version="1.0" encoding="UTF-8"?>\n<fet version="{version}">\n{lists}'
        f"<Time_Constraints_List>\n{time}</Time_Constraints_List>\n"
        f"<Space_Constraints_List>\n{space}</Space_Constraints_List>\n</fet>\n"
    ).encode()


def read(*arguments, skip_unsupported=False, **more):
    return read_problem(fet_file(*arguments, **more), "term.fet", skip_unsupported=skip_unsupported)


def sessions_at(problem, text):
    """The text has a day, an hour and perhaps a room for each session, course by course: "Mon 8, Tue 10 R1"."""
    codes = [course.id for course in problem.courses for _ in range(course.sessions)]
    places = [place.split(maxsplit=2) for place in text.split(",")]
    return [
        Session(code, f"{day} {int(hour):02}:00", room[0] if room else None)
        for code, (day, hour, *room) in zip(codes, places, strict=True)
    ]


def is_valid(problem, text):
    return not score(problem, sessions_at(problem, text)).violations


def run_fet(path, folder, seconds=60):
    """Tell whether FET finds a timetable. Where locked activities break a constraint, it may search for ever."""
    command = [FET_CL, f"--inputfile={path}", f"--outputdir={folder}", "--htmllevel=0"]
    try:
        done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, text=True, timeout=seconds)
    except subprocess.TimeoutExpired:
        return False
    return "Simulation successful" in done.stdout or "Generation successful" in done.stdout
