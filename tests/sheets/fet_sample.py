"""A fictional college as a FET file."""

DAYS = ("Monday", "Tuesday", "Wednesday")
HOURS = ("08:00-09:00", "09:00-10:00", "10:00-11:00", "11:00-12:00")
ACTIVITIES = {
    1: ("Algebra", "Zyxia Example", "Year 1", 1),
    2: ("Algebra", "Zyxia Example", "Year 1", 1),
    3: ("Drawing", "Ben Example", "Group A", 0),
    4: ("Drawing", "Ben Example", "Group B", 0),
    5: ("Drawing", "Zyxia Example", "", 0),
}


def tags(**values):
    return "".join(f"<{tag}>{value}</{tag}>" for tag, value in values.items())


def named(tag, *names):
    return "".join(f"<{tag}>{tags(Name=name)}</{tag}>" for name in names)


def constraint(kind, more="", **values):
    return f"<Constraint{kind}>{tags(Weight_Percentage=100, **values)}{more}</Constraint{kind}>"


def activity(number, subject, teacher, students, split_from, active="true"):
    own = tags(Teacher=teacher, Subject=subject, Duration=1, Total_Duration=2 if split_from else 1, Id=number)
    more = tags(Activity_Group_Id=split_from, Active=active) + (tags(Students=students) if students else "")
    return tags(Activity=own + more)


UNSUPPORTED = constraint("OfALaterVersion")


def college(more=""):
    groups = "".join(tags(Group=tags(Name=f"Group {letter}", Number_of_Students=20)) for letter in "AB")
    away = tags(Not_Available_Time=tags(Day=DAYS[0], Hour=HOURS[0]))
    time_constraints = (
        constraint("BasicCompulsoryTime"),
        constraint("TeacherNotAvailableTimes", away, Teacher="Zyxia Example", Number_of_Not_Available_Times=1),
        constraint("TeacherMaxDaysPerWeek", Teacher_Name="Zyxia Example", Max_Days_Per_Week=2, Comments="Zyxia’s wish"),
        constraint(
            "MinDaysBetweenActivities",
            tags(Activity_Id=1) + tags(Activity_Id=2, MinDays=1),
            Consecutive_If_Same_Day="false",
            Number_of_Activities=2,
        ),
    )
    lists = tags(
        Institution_Name="Example College (fictional)",
        Days_List=tags(Number_of_Days=len(DAYS)) + named("Day", *DAYS),
        Hours_List=tags(Number_of_Hours=len(HOURS)) + named("Hour", *HOURS),
        Subjects_List=named("Subject", "Algebra", "Drawing"),
        Teachers_List=named("Teacher", "Zyxia Example", "Ben Example"),
        Students_List=tags(Year=tags(Name="Year 1", Number_of_Students=40) + groups),
        Activities_List="".join(activity(number, *values) for number, values in ACTIVITIES.items())
        + activity(6, *ACTIVITIES[3], active="false"),
        Rooms_List=tags(Room=tags(Name="Hall", Capacity=50)),
        Time_Constraints_List="".join(time_constraints) + more,
        Space_Constraints_List=constraint("BasicCompulsorySpace")
        + constraint("SubjectPreferredRoom", Subject="Algebra", Room="Hall"),
    )
    return f'\ufeff<?xml version="1.0" encoding="UTF-8"?>\n<fet version="6.8.5">{lists}</fet>\n'.encode()
