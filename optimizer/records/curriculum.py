"""The record of a curriculum: students who take the same courses."""

from collections.abc import Iterator
from typing import Annotated

from optimizer.descriptions import About, Refers, Restricts
from optimizer.fields import Code, Codes, Count, Flaw, Named, Periods, Positive
from optimizer.text import say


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
    part_of: Annotated[
        Codes,
        About(
            say("Part of"),
            say("Its students also take all the courses of these, as a lab group does of its cohort."),
            headers="Part of|Teil von",
        ),
        Refers("curriculum"),
        Restricts(say("Curriculum “%(owner)s” is part of %(values)s."), may_help=True),
    ] = ()
    size: Annotated[
        Count | None,
        About(
            say("Number of students"),
            say("Then enough sessions of each mandatory tutorial are kept clear to seat them all."),
            headers="Number of students|Zahl der Studierenden|Size|Größe",
        ),
        Restricts(say("Curriculum “%(owner)s” has %(values)s students.")),
    ] = None
    unavailable: Annotated[
        Periods,
        About(
            say("Cannot attend"),
            say("Nothing that its students must attend is put in these periods."),
            headers="Cannot attend|Nicht verfügbar",
        ),
        Restricts(say("Students of curriculum “%(owner)s” cannot attend on %(values)s.")),
    ] = ()

    def flaws(self) -> Iterator[Flaw]:
        for code in self.mandatory:
            if code in self.elective:
                yield ("elective",), say("“%(code)s” is both mandatory and elective.", code=code)
