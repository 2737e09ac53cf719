"""The record of a lecturer."""

from typing import Annotated, Literal

from pydantic import Field

from optimizer import limits
from optimizer.descriptions import About, Restricts
from optimizer.fields import Count, Named, Periods, Positive
from optimizer.text import say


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
