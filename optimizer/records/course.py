"""The record of a course."""

from collections.abc import Hashable
from functools import cache
from typing import Annotated, Literal

from pydantic import Field

from optimizer import limits
from optimizer.descriptions import About, Refers, Restricts, described, values_of
from optimizer.fields import Code, Codes, Count, Name, Named, Periods, Positive
from optimizer.text import say
from optimizer.weeks import CourseWeeks, Weeks


class Course(Named):
    module: Annotated[
        Code | None,
        About(say("Module"), say("Courses of one module do not overlap. A new code makes a new module.")),
        Refers("module"),
        Restricts(say("“%(owner)s” belongs to module %(values)s, whose courses must not overlap.")),
    ] = None
    kind: Annotated[
        Literal["lecture", "exercise", "tutorial"],
        About(
            say("Kind"),
            say("Of a tutorial’s sessions, each student attends just one."),
            {"lecture": say("Lecture"), "exercise": say("Exercise class"), "tutorial": say("Tutorial")},
            headers="Kind|Art|Type|Typ",
        ),
    ] = "lecture"
    seats: Annotated[
        Count,
        About(
            say("Students"),
            say("How many attend each session."),
            headers="Students|Studierende|Teilnehmende|Teilnehmer|Plätze",
        ),
        Restricts(say("“%(owner)s” needs %(values)s seats.")),
    ]
    sessions: Annotated[
        Positive,
        Field(le=limits.SESSIONS_PER_COURSE),
        About(
            say("Sessions a week"),
            say("For a tutorial: its number of groups."),
            headers="Sessions|Termine|Sessions a week|Termine pro Woche|Sitzungen",
        ),
    ] = 1
    lecturers: Annotated[
        Codes,
        About(
            say("Lecturers"),
            say("All of them are present in every session."),
            headers="Lecturers|Lehrende|Lecturer|Dozent|Dozenten|Dozierende",
        ),
        Refers("lecturer"),
        Restricts(say("“%(owner)s” is taught by %(values)s.")),
    ] = ()
    features: Annotated[
        Codes,
        About(say("Room features needed"), headers="Features|Ausstattung|Room features needed|Merkmale"),
        Refers("word"),
        Restricts(say("“%(owner)s” needs a room with %(values)s.")),
    ] = ()
    rooms: Annotated[
        Codes,
        About(
            say("Only these rooms"),
            say("Leave it empty to allow any suitable room."),
            headers="Only these rooms|Nur diese Räume|Räume",
        ),
        Refers("room"),
        Restricts(say("“%(owner)s” may use only these rooms: %(values)s."), whole=True),
    ] = ()
    preferred: Annotated[
        Periods,
        About(
            say("Preferred periods"),
            say("A wish. With none picked, any period is as good."),
            headers="Preferred periods|Wunschzeiten|Bevorzugt",
        ),
    ] = ()
    fixed: Annotated[
        Periods,
        About(
            say("Fixed periods"),
            say("A session starts in each of these, whatever it costs."),
            headers="Fixed periods|Feste Zeiten|Fest",
        ),
        Restricts(say("“%(owner)s” is fixed to %(values)s.")),
    ] = ()
    previous: Annotated[
        Periods,
        About(
            say("Last year’s periods"),
            say("A session that starts in another period counts as a change."),
            headers="Last year’s periods|Zeiten im Vorjahr|Last year|Vorjahr",
        ),
    ] = ()
    previous_rooms: Annotated[
        Codes,
        About(
            say("Last year’s rooms"),
            say("A session keeps one of these unless another room gains something. It never counts as a change."),
            headers="Last year’s rooms|Räume im Vorjahr",
        ),
        Refers("room"),
    ] = ()
    followed_by: Annotated[
        Code | None,
        About(
            say("Directly followed by"),
            say("That course takes place right after each session, in the same room."),
            headers="Directly followed by|Direkt gefolgt von|Gefolgt von",
        ),
        Refers("course"),
        Restricts(say("“%(owner)s” must be followed at once, in the same room, by %(values)s.")),
    ] = None
    unavailable: Annotated[
        Periods,
        About(
            say("Periods ruled out"),
            say("The course is never taught in these."),
            headers="Periods ruled out|Ausgeschlossene Zeiten|Nicht verfügbar",
        ),
        Restricts(say("“%(owner)s” cannot be taught on %(values)s.")),
    ] = ()
    min_days: Annotated[
        Count,
        About(
            say("Spread over days"),
            say("The sessions should fall on at least this many days. 0 means no wish."),
            headers="Spread over days|Auf Tage verteilen|Mindesttage",
        ),
    ] = 0
    length: Annotated[
        Positive,
        Field(le=limits.SLOTS),
        About(
            say("Periods per session"),
            say("A session keeps its room for this many periods in a row."),
            headers="Periods per session|Länge|Dauer",
        ),
    ] = 1
    weeks: Annotated[
        CourseWeeks | None,
        About(
            say("Weeks"),
            say("A change also applies to courses that directly follow or precede this one."),
            {None: say("Every week"), "A": say("A weeks"), "B": say("B weeks")},
            headers="Weeks|Wochen|Week|Woche",
        ),
    ] = None
    group: Annotated[
        Code | None,
        About(
            say("Group"),
            say("Such as “Group B”. Courses of one module may overlap if they name different groups."),
            headers="Group|Gruppe",
        ),
        Refers("word"),
    ] = None
    label: Annotated[
        Code | None,
        About(say("Shown as"), say("What readers see for its kind, such as “Lab”."), headers="Shown as|Angezeigt als"),
        Refers("word"),
    ] = None
    tags: Annotated[
        Codes,
        About(say("Tags"), say("A rule can count only the courses with a tag."), headers="Tags|Schlagwörter"),
        Refers("word"),
    ] = ()
    no_room: Annotated[
        bool,
        About(
            say("Needs no room"),
            say("It is online, or held somewhere else."),
            headers="Needs no room|Ohne Raum",
        ),
    ] = False
    location: Annotated[
        Name,
        About(say("Location"), say("Shown in place of a room, such as “Online”."), headers="Location|Ort"),
    ] = ""
    minutes: Annotated[
        Annotated[Positive, Field(le=24 * 60)] | None,
        About(
            say("Minutes per session"),
            say("Only if a session ends before its last slot does. Timetables and calendars show this."),
            headers="Minutes per session|Minuten",
        ),
    ] = None

    @property
    def plenary(self) -> bool:
        return self.kind != "tutorial"

    @property
    def attended_by_all(self) -> bool:
        """Whether whoever takes the course is at each of its sessions. A tutorial with one session leaves no choice."""
        return self.plenary or self.sessions == 1

    def runs_in(self, week: str) -> bool:
        """The week is one of `Problem.weeks`, or a plain "A" or "B"."""
        return self.weeks is None or (week.begin_with(self.weeks) if isinstance(week, Weeks) else self.weeks == week)

    def room_needs(self) -> Hashable:
        """A key that is equal for courses that the same rooms suit."""
        return values_of(self, _fields_that_may_concern_rooms(type(self)))


@cache
def _fields_that_may_concern_rooms(course_class: type[Course]) -> tuple[str, ...]:
    """A new field is among them unless it names something other than rooms, so a cache cannot miss it."""
    fields = described(course_class).values()
    timing = ("kind", "sessions", "min_days", "length", "weeks", "minutes")
    unrelated = {*described(Named), *timing, "group", "label", "tags", "location", "previous_rooms"}
    return tuple(f.name for f in fields if f.name not in unrelated and f.refers in (None, "room", "word"))
