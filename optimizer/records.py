"""The records of a term: its slots, rooms, lecturers, courses, curricula and period groups.

Their fields are the keys of an instance file. `optimizer.descriptions` explains the markers in the annotations.
"""

from collections.abc import Hashable, Iterator
from functools import cache
from typing import Annotated, Literal

from pydantic import Field

from optimizer import limits
from optimizer.descriptions import About, Refers, Restricts, described, values_of
from optimizer.fields import Amount, Code, Codes, Count, Flaw, Named, Part, Periods, Positive, TimeOfDay
from optimizer.text import say

WeekName = Literal["A", "B"]


class Slot(Part):
    start: TimeOfDay
    end: TimeOfDay

    def flaws(self) -> Iterator[Flaw]:
        if self.end <= self.start:
            yield ("end",), say("The slot from %(start)s must end after it starts.", start=self.start)


class Room(Named):
    seats: Annotated[Count, About(say("Seats"), headers="Seats|Plätze|Capacity|Sitzplätze|Kapazität")]
    features: Annotated[
        Codes,
        About(
            say("Features"), say("What courses may need, such as “computers”."), headers="Features|Ausstattung|Merkmale"
        ),
        Refers("word"),
    ] = ()
    unavailable: Annotated[
        Periods,
        About(
            say("Booked periods"),
            say("The room is used for something else in these periods, every week."),
            headers="Booked periods|Belegt|Bookings|Nicht verfügbar",
        ),
        Restricts(say("Room “%(owner)s” is unavailable on %(values)s.")),
    ] = ()
    penalty: Annotated[
        Amount,
        About(
            say("Study-room penalty"),
            say("If students like to work in this room: the cost of each period taught in it."),
            headers="Study-room penalty|Lernraum-Strafpunkte|Strafpunkte",
        ),
    ] = 0
    daily_setup: Annotated[
        bool,
        About(
            say("The wall is set once a day"),
            say("Then rooms that share floor space with this one are not even used on the same day as it."),
            headers="Wall set once a day|Wand einmal am Tag gestellt",
        ),
    ] = False
    site: Annotated[
        Code | None,
        About(
            say("Site"),
            say("Nobody has to change between two sites from one period to the next."),
            headers="Site|Standort|Campus",
        ),
        Refers("word"),
        Restricts(say("Room “%(owner)s” is at site %(values)s.")),
    ] = None

    def qualities(self) -> Hashable:
        """A key that is equal for rooms that differ only in their code and name."""
        return values_of(self, tuple(name for name in described(type(self)) if name not in described(Named)))


class Lecturer(Named):
    unavailable: Annotated[
        Periods,
        About(
            say("Cannot teach"),
            say("This is never broken. Preferred periods are entered on each course."),
            headers="Cannot teach|Nicht verfügbar|Sperrzeiten",
        ),
        Restricts(say("Lecturer “%(owner)s” is unavailable on %(values)s.")),
    ] = ()
    within_day: Annotated[
        Literal["consecutive", "breaks"] | None,
        About(
            say("Within a day"),
            choices={None: say("No preference"), "consecutive": say("Back to back"), "breaks": say("With breaks")},
            headers="Within a day|Im Tagesverlauf",
        ),
    ] = None
    across_week: Annotated[
        Literal["consecutive", "spread"] | None,
        About(
            say("Across the week"),
            choices={
                None: say("No preference"),
                "consecutive": say("On consecutive days"),
                "spread": say("Spread over the week"),
            },
            headers="Across the week|Im Wochenverlauf",
        ),
    ] = None
    teaching_days: Annotated[
        Annotated[Positive, Field(le=limits.DAYS)] | None,
        About(
            say("Teaching days a week"),
            say("Leave it empty for no preference."),
            headers="Teaching days|Lehrtage|Teaching days a week",
        ),
    ] = None
    max_per_day: Annotated[
        Count | None,
        About(
            say("Most periods a day"),
            say("This is never exceeded. Leave it empty for no limit."),
            headers="Most periods a day|Höchstens pro Tag|Max pro Tag",
        ),
        Restricts(say("The daily limit of lecturer “%(owner)s” is %(values)s.")),
    ] = None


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
        WeekName | None,
        About(
            say("Weeks"),
            say("A change also applies to courses that directly follow or precede this one."),
            {None: say("Every week"), "A": say("A weeks"), "B": say("B weeks")},
            headers="Weeks|Wochen|Week|Woche",
        ),
    ] = None

    @property
    def plenary(self) -> bool:
        return self.kind != "tutorial"

    @property
    def attended_by_all(self) -> bool:
        """Whether whoever takes the course is at each of its sessions. A tutorial with one session leaves no choice."""
        return self.plenary or self.sessions == 1

    def runs_in(self, week: WeekName) -> bool:
        return self.weeks in (None, week)

    def room_needs(self) -> Hashable:
        """A key that is equal for courses that the same rooms suit, at the same cost."""
        return values_of(self, _fields_that_may_concern_rooms(type(self)))


@cache
def _fields_that_may_concern_rooms(course_class: type[Course]) -> tuple[str, ...]:
    """A new field is among them unless it names something other than rooms, so a cache cannot miss it."""
    fields = described(course_class).values()
    return tuple(f.name for f in fields if f.name not in described(Named) and f.refers in (None, "room", "word"))


class Curriculum(Named):
    mandatory: Annotated[
        Codes,
        About(
            say("Mandatory courses"),
            say("Students can always attend all of these."),
            headers="Mandatory courses|Pflicht|Pflichtveranstaltungen",
        ),
        Refers("course"),
        Restricts(say("Students of curriculum “%(owner)s” must attend %(values)s.")),
    ] = ()
    elective: Annotated[
        dict[Code, Positive],
        About(
            say("Elective courses"),
            say("Overlaps are avoided where possible. The higher an elective’s weight, the more they cost."),
            headers="Elective courses|Wahl|Electives|Wahlveranstaltungen|Wahlpflicht",
        ),
        Refers("course"),
    ] = {}
    max_per_day: Annotated[
        Count | None,
        About(
            say("Most periods a day"),
            say("Of the classes that all its students attend. Leave it empty for no limit."),
            headers="Most periods a day|Höchstens pro Tag|Max pro Tag",
        ),
        Restricts(say("The daily limit of curriculum “%(owner)s” is %(values)s.")),
    ] = None

    def flaws(self) -> Iterator[Flaw]:
        for code in self.mandatory:
            if code in self.elective:
                yield ("elective",), say("“%(code)s” is both mandatory and elective.", code=code)


class PeriodGroup(Part):
    name: Annotated[Code, About(say("Name"), say("Such as “Evenings”."), headers="Name|Name|Code|Group|Gruppe")]
    periods: Annotated[Periods, About(say("Periods"), headers="Periods|Zeiten")]
    max: Annotated[
        Count,
        About(
            say("Most periods per lecturer"),
            say("No lecturer teaches in more of these periods in a week."),
            headers="Most periods per lecturer|Höchstens pro Lehrperson|Maximum",
        ),
    ]
