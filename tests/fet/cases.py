"""For each constraint: a file, a timetable that FET accepts, and one that it does not.

The timetables were chosen to lie on either side of what the constraint allows. They list the activities in order.
"""

from tests.fet.files import ROOMS, activity, constraint, fet_file, some_rooms, split, times

THREE = [activity(1, Activity_Tag="Lecture"), activity(2, Activity_Tag="Lab"), activity(3, Activity_Tag="Lab")]
STRANGERS = [activity(1), activity(2, "T2", "Y2", "Physics")]
"""Nobody attends both."""
OVERLAPPING = [activity(1, "T1", "G1"), activity(2, "T2", "G2", "Physics"), activity(3, [], "S1", "Physics")]
"""The first two share the subgroup S2, and the last two share nobody."""
PAIR = {"First_Activity_Id": 1, "Second_Activity_Id": 2}
BREAK = constraint("BreakTimes", **times("Break_Time", "Mon 9"))
BUILDINGS = [constraint("SubjectPreferredRooms", Subject="Maths", **some_rooms("R1", "R2"))]
NO_FILTER = {"Teacher_Name": "", "Students_Name": "", "Subject_Name": "", "Activity_Tag_Name": ""}
MONDAY_SLOTS = times("Preferred_Time_Slot", "Mon 8, Mon 9", "Preferred_")
MONDAY_STARTS = times("Preferred_Starting_Time", "Mon 8, Mon 9", "Preferred_Starting_")
SELECTED = {"Activity_Id": [1, 2, 3], **times("Selected_Time_Slot", "Mon 8, Mon 9, Tue 8", "Selected_")}
JOINED = ROOMS | {
    "Both": {
        "Virtual": "true",
        "Number_of_Sets_of_Real_Rooms": 2,
        "Set_of_Real_Rooms": [{"Number_of_Real_Rooms": 1, "Real_Room": room} for room in ("R1", "R2")],
    }
}

CASES = {}


def case(name, activities, constraints, good, bad, **more):
    CASES[name] = fet_file(activities, *constraints, **more), good, bad


def single(kind, activities, good, bad, besides=(), **values):
    case(kind, activities, [*besides, constraint(kind, **values)], good, bad)


def for_anybody(name, good, bad, besides=(), students_only=False, **values):
    whom = {"Students": {}, "StudentsSet": {"Students": "Y1"}}
    if not students_only:
        whom |= {
            "Teachers": {},
            "Teacher": {"Teacher" if "MinGaps" in name or "Building" in name else "Teacher_Name": "T1"},
        }
    for prefix, subject in whom.items():
        own = dict(values)
        if "Activity_Tag" in own and prefix.startswith("Teacher") and "Hours" in name:
            own["Activity_Tag_Name"] = own.pop("Activity_Tag")
        single(prefix + name, THREE, good, bad, besides, **subject, **own)


for_anybody("MaxDaysPerWeek", "Mon 8, Mon 9, Tue 8", "Mon 8, Wed 9, Tue 8", Max_Days_Per_Week=2)
for_anybody("MaxGapsPerDay", "Mon 8, Mon 11, Tue 8", "Mon 8, Mon 12, Tue 8", [BREAK], Max_Gaps=1)
for_anybody("MaxGapsPerWeek", "Mon 8, Mon 10, Mon 12", "Tue 8, Tue 10, Tue 12", [BREAK], Max_Gaps=1)
for_anybody("MaxHoursDaily", "Mon 8, Mon 9, Tue 8", "Mon 8, Mon 9, Mon 12", Maximum_Hours_Daily=2)
for_anybody(
    "MaxHoursContinuously", "Mon 8, Mon 10, Mon 11", "Tue 8, Tue 9, Tue 10", [BREAK], Maximum_Hours_Continuously=2
)
for_anybody("MaxSpanPerDay", "Mon 8, Mon 10, Tue 8", "Mon 8, Mon 11, Tue 8", [BREAK], Max_Span=3)
for_anybody(
    "MinHoursDaily", "Mon 8, Mon 9, Mon 12", "Mon 8, Mon 9, Tue 8", Minimum_Hours_Daily=2, Allow_Empty_Days="true"
)
for_anybody(
    "ActivityTagMaxHoursDaily", "Mon 8, Mon 9, Tue 8", "Tue 8, Mon 9, Mon 12", Activity_Tag="Lab", Maximum_Hours_Daily=1
)
for_anybody(
    "ActivityTagMinHoursDaily",
    "Tue 8, Mon 9, Mon 12",
    "Mon 8, Mon 9, Tue 8",
    Activity_Tag="Lab",
    Minimum_Hours_Daily=2,
    Allow_Empty_Days="true",
)
for_anybody(
    "ActivityTagMaxHoursContinuously",
    "Mon 9, Mon 8, Mon 10",
    "Mon 8, Mon 9, Mon 10",
    Activity_Tag="Lab",
    Maximum_Hours_Continuously=1,
)
for_anybody(
    "IntervalMaxDaysPerWeek",
    "Mon 9, Tue 8, Wed 11",
    "Mon 9, Tue 8, Wed 10",
    Interval_Start_Hour="9:00",
    Interval_End_Hour="11:00",
    Max_Days_Per_Week=1,
)
for_anybody(
    "MinGapsBetweenOrderedPairOfActivityTags",
    "Mon 9, Mon 8, Mon 11",
    "Mon 9, Mon 8, Mon 10",
    First_Activity_Tag="Lecture",
    Second_Activity_Tag="Lab",
    MinGaps=1,
)
for_anybody("MinGapsBetweenActivityTag", "Mon 9, Mon 8, Mon 10", "Mon 8, Mon 9, Mon 10", Activity_Tag="Lab", MinGaps=1)
for_anybody(
    "EarlyMaxBeginningsAtSecondHour",
    "Mon 8, Tue 9, Wed 8",
    "Mon 8, Tue 9, Wed 9",
    students_only=True,
    Max_Beginnings_At_Second_Hour=1,
)
for _span in ("Day", "Week"):
    for_anybody(
        f"MaxBuildingChangesPer{_span}",
        "Mon 8 R1, Mon 9 R1, Mon 12 R2",
        "Mon 8 R1, Mon 10 R2, Mon 12 R1",
        BUILDINGS,
        **{f"Max_Building_Changes_Per_{_span}": 1},
    )
for_anybody(
    "MinGapsBetweenBuildingChanges",
    "Mon 8 R1, Mon 10 R2, Mon 11 R2",
    "Mon 8 R1, Mon 10 R1, Mon 11 R2",
    [*BUILDINGS, BREAK],
    Min_Gaps_Between_Building_Changes=1,
)
case(
    "a start at the third hour",
    THREE,
    [BREAK, constraint("StudentsEarlyMaxBeginningsAtSecondHour", Max_Beginnings_At_Second_Hour=3)],
    "Mon 10, Tue 9, Wed 9",
    "Mon 8, Tue 10, Wed 8",
)
case(
    "no empty days",
    THREE,
    [constraint("StudentsSetMinHoursDaily", Minimum_Hours_Daily=1, Students="G1", Allow_Empty_Days="false")],
    "Mon 8, Tue 8, Wed 8",
    "Mon 8, Tue 8, Tue 9",
)
single(
    "TeacherMinDaysPerWeek",
    THREE,
    "Mon 8, Mon 9, Tue 8",
    "Mon 8, Mon 9, Mon 10",
    Teacher_Name="T1",
    Minimum_Days_Per_Week=2,
)
single(
    "TeacherNotAvailableTimes",
    STRANGERS,
    "Mon 9, Mon 8",
    "Mon 8, Mon 9",
    Teacher="T1",
    **times("Not_Available_Time", "Mon 8"),
)
single(
    "StudentsSetNotAvailableTimes",
    OVERLAPPING,
    "Tue 8, Tue 9, Mon 8",
    "Mon 8, Tue 9, Wed 8",
    Students="G2",
    **times("Not_Available_Time", "Mon 8"),
)
case("BreakTimes", [activity(1, Duration=2)], [BREAK], "Mon 10", "Mon 8")
case("a shared subgroup", OVERLAPPING, [], "Mon 8, Mon 9, Mon 9", "Mon 8, Mon 8, Mon 9")
case(
    "one subject twice at once",
    [activity(1), activity(2, "T2", "Y2"), activity(3, "T2", [])],
    [],
    "Mon 8, Mon 8, Mon 9",
    "Mon 8, Mon 9, Mon 9",
)

single(
    "ActivityPreferredStartingTime",
    THREE[:1],
    "Tue 9",
    "Tue 8",
    Activity_Id=1,
    Preferred_Day="Tue",
    Preferred_Hour="9:00",
)
case(
    "a day alone",
    THREE[:1],
    [constraint("ActivityPreferredStartingTime", Activity_Id=1, Preferred_Day="Tue")],
    "Tue 12",
    "Mon 12",
)
case(
    "an hour alone",
    THREE[:1],
    [constraint("ActivityPreferredStartingTime", Activity_Id=1, Preferred_Hour="9:00")],
    "Wed 9",
    "Wed 8",
)
single("ActivityPreferredTimeSlots", [activity(1, Duration=2)], "Mon 8", "Mon 9", Activity_Id=1, **MONDAY_SLOTS)
single("ActivityPreferredStartingTimes", [activity(1, Duration=2)], "Mon 9", "Mon 10", Activity_Id=1, **MONDAY_STARTS)
single(
    "ActivitiesPreferredTimeSlots",
    OVERLAPPING,
    "Mon 8, Mon 9, Tue 8",
    "Tue 9, Mon 9, Tue 8",
    **NO_FILTER | {"Students_Name": "G2"},
    **MONDAY_SLOTS,
)
single(
    "ActivitiesPreferredStartingTimes",
    [activity(1, Duration=2), activity(2), activity(3, "T2", "Y2", Duration=2)],
    "Mon 9, Tue 8, Tue 8",
    "Mon 10, Tue 8, Tue 8",
    **NO_FILTER | {"Teacher_Name": "T1", "Duration": 2},
    **MONDAY_STARTS,
)
single(
    "SubactivitiesPreferredTimeSlots",
    split(1, 2),
    "Tue 8, Mon 8",
    "Mon 8, Tue 8",
    Component_Number=2,
    **NO_FILTER,
    **MONDAY_SLOTS,
)
single("MinDaysBetweenActivities", split(1, 2), "Mon 8, Wed 8", "Mon 8, Tue 8", Activity_Id=[1, 2], MinDays=2)
case(
    "a wish for days between, with consecutive if on one day",
    split(1, 2),
    [BREAK, constraint("MinDaysBetweenActivities", 0, Consecutive_If_Same_Day="true", Activity_Id=[1, 2], MinDays=1)],
    "Mon 10, Mon 11",
    "Mon 8, Mon 10",
)
for _name, _activities, _good, _bad in (
    ("three", split(1, 3), "Mon 8, Mon 12, Tue 8", "Mon 8, Mon 10, Mon 12"),
    ("four", split(1, 4), "Mon 8, Mon 12, Tue 8, Tue 9", "Mon 8, Mon 10, Mon 12, Tue 8"),
    ("unequal", [*THREE, activity(4, Duration=2)], "Tue 8, Tue 9, Mon 8, Mon 10", "Tue 8, Tue 9, Tue 11, Mon 10"),
):
    _ids = [one["Id"] for one in _activities]
    _wish = constraint("MinDaysBetweenActivities", 0, Consecutive_If_Same_Day="false", Activity_Id=_ids, MinDays=1)
    case(f"never three of {_name} activities on a day", _activities, [_wish], _good, _bad)
single("MaxDaysBetweenActivities", STRANGERS, "Mon 8, Tue 8", "Mon 8, Wed 8", Activity_Id=[1, 2], MaxDays=1)
single("MinGapsBetweenActivities", STRANGERS, "Mon 8, Mon 10", "Mon 11, Mon 10", [BREAK], Activity_Id=[1, 2], MinGaps=1)
single("ActivitiesNotOverlapping", STRANGERS, "Mon 8, Mon 9", "Mon 8, Mon 8", Activity_Id=[1, 2])
single("ActivitiesSameStartingTime", STRANGERS, "Mon 8, Mon 8", "Mon 8, Tue 8", Activity_Id=[1, 2])
single("ActivitiesSameStartingDay", split(1, 2), "Mon 8, Mon 12", "Mon 8, Tue 8", Activity_Id=[1, 2])
single("ActivitiesSameStartingHour", split(1, 2), "Mon 8, Tue 8", "Mon 8, Tue 9", Activity_Id=[1, 2])
single("TwoActivitiesConsecutive", split(1, 2), "Mon 8, Mon 10", "Mon 10, Mon 8", [BREAK], **PAIR)
single("TwoActivitiesGrouped", STRANGERS, "Mon 10, Mon 8", "Tue 10, Tue 8", [BREAK], **PAIR)
single(
    "ThreeActivitiesGrouped",
    THREE,
    "Mon 11, Mon 8, Mon 10",
    "Mon 12, Mon 8, Mon 10",
    [BREAK],
    **PAIR,
    Third_Activity_Id=3,
)
single("TwoActivitiesOrdered", STRANGERS, "Mon 12, Tue 8", "Mon 8, Mon 8", **PAIR)
single("TwoActivitiesOrderedIfSameDay", STRANGERS, "Tue 12, Mon 8", "Mon 9, Mon 8", **PAIR)
single(
    "TwoSetsOfActivitiesOrdered",
    THREE,
    "Mon 9, Mon 8, Mon 10",
    "Mon 8, Tue 8, Mon 10",
    First_Activities_Ids_Set={"Number_of_Activities": 2, "Activity_Id": [1, 2]},
    Second_Activities_Ids_Set={"Number_of_Activities": 1, "Activity_Id": [3]},
)
single("ActivityEndsStudentsDay", OVERLAPPING, "Mon 8, Mon 9, Mon 10", "Mon 12, Mon 9, Mon 10", Activity_Id=2)
single("ActivityBeginsStudentsDay", OVERLAPPING, "Mon 12, Mon 9, Mon 8", "Mon 8, Mon 10, Mon 9", Activity_Id=2)
single("ActivityEndsTeachersDay", THREE, "Mon 10, Mon 8, Tue 8", "Mon 10, Mon 12, Tue 8", Activity_Id=1)
_LABS = NO_FILTER | {"Activity_Tag_Name": "Lab"}
single("ActivitiesEndStudentsDay", THREE, "Mon 8, Mon 9, Tue 8", "Tue 8, Mon 9, Mon 10", **_LABS)
single("ActivitiesBeginTeachersDay", THREE, "Mon 12, Mon 9, Tue 8", "Mon 8, Mon 9, Tue 8", **_LABS)
single(
    "ActivitiesOccupyMaxTimeSlotsFromSelection",
    THREE,
    "Mon 8, Tue 9, Wed 8",
    "Mon 8, Tue 8, Wed 8",
    **SELECTED,
    Max_Number_of_Occupied_Time_Slots=1,
)
single(
    "ActivitiesOccupyMinTimeSlotsFromSelection",
    THREE,
    "Mon 8, Tue 8, Wed 8",
    "Mon 8, Tue 9, Wed 8",
    **SELECTED,
    Min_Number_of_Occupied_Time_Slots=2,
)
case(
    "ActivitiesMaxSimultaneousInSelectedTimeSlots",
    STRANGERS,
    [
        constraint(
            "ActivitiesMaxSimultaneousInSelectedTimeSlots",
            Activity_Id=[1, 2],
            **times("Selected_Time_Slot", "Mon 8, Mon 9", "Selected_"),
            Max_Number_of_Simultaneous_Activities=1,
        )
    ],
    "Mon 8, Mon 9",
    "Mon 9, Mon 9",
    days=["Mon"],
    hours=["8:00", "9:00"],
)

single("ActivityPreferredRoom", STRANGERS, "Mon 8 R1, Mon 8", "Mon 8 R2, Mon 8", Activity_Id=1, Room="R1")
single("ActivityPreferredRooms", THREE[:1], "Mon 8 R1", "Mon 8 R3", Activity_Id=1, **some_rooms("R1", "R3"))
single("SubjectPreferredRoom", STRANGERS, "Mon 8, Mon 8 R2", "Mon 8, Mon 8 R1", Subject="Physics", Room="R2")
single(
    "ActivityTagPreferredRoom",
    THREE[:2],
    "Mon 8 R1, Mon 9 R2",
    "Mon 8 R1, Mon 9 R1",
    BUILDINGS,
    Activity_Tag="Lab",
    Room="R2",
)
single(
    "SubjectActivityTagPreferredRoom",
    THREE[:2],
    "Mon 8, Mon 9 R2",
    "Mon 8, Mon 9 R1",
    Subject="Maths",
    Activity_Tag="Lab",
    Room="R2",
)
single(
    "RoomNotAvailableTimes",
    THREE[:1],
    "Mon 8 R2",
    "Mon 8 R1",
    BUILDINGS,
    Room="R1",
    **times("Not_Available_Time", "Mon 8"),
)
single(
    "ActivitiesOccupyMaxDifferentRooms",
    split(1, 2),
    "Mon 8 R2, Tue 8 R2",
    "Mon 8 R1, Tue 8 R2",
    BUILDINGS,
    Activity_Id=[1, 2],
    Max_Number_of_Different_Rooms=1,
)
single(
    "ActivitiesSameRoomIfConsecutive",
    split(1, 2),
    "Mon 8 R1, Mon 10 R2",
    "Mon 10 R1, Mon 11 R2",
    [*BUILDINGS, BREAK],
    Activity_Id=[1, 2],
)
case(
    "a virtual room",
    STRANGERS,
    [constraint("ActivityPreferredRoom", Activity_Id=n, Room=room) for n, room in ((1, "Both"), (2, "R2"))],
    "Mon 8 Both, Mon 9 R2",
    "Mon 8 Both, Mon 8 R2",
    rooms=JOINED,
)
case(
    "a virtual room whose real room is booked",
    THREE[:1],
    [
        constraint("ActivityPreferredRoom", Activity_Id=1, Room="Both"),
        constraint("RoomNotAvailableTimes", Room="R2", **times("Not_Available_Time", "Mon 8")),
    ],
    "Mon 9 Both",
    "Mon 8 Both",
    rooms=JOINED,
)
