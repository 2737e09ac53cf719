"""Limits: rules about the days of a lecturer or a curriculum.

A type of limit reads a day from morning to evening, one mark per period, and reports values on the way. The scorer
calls that function directly. The search turns it into a table of states, so it needs no code per type.
"""

from abc import abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from enum import IntEnum
from typing import Annotated, ClassVar, Literal, NamedTuple

from optimizer.descriptions import About, Refers
from optimizer.fields import Code, CodesOrAll, Flaw, SlotStarts
from optimizer.grid import Grid
from optimizer.mip.model.linear import Sum
from optimizer.records import Course
from optimizer.rules.base import Range, Rule
from optimizer.rules.rows import DayVariables
from optimizer.text import Text, say


class Mark(IntEnum):
    """What somebody does in a period."""

    FREE = 0
    AWAY = 1
    """The period is free, but it is closed or they are unavailable. A long pause is read like this too."""
    END = 2
    """This mark follows the last period of the day."""
    NO_SITE = 3
    """They are busy in a room that has no site."""
    SAME_SITE = 4
    """They are busy at the day's first site, or at the one where they last were."""
    NEW_SITE = 5

    @property
    def busy(self) -> bool:
        return self >= Mark.NO_SITE


class Step(NamedTuple):
    memory: int
    """All that the limit needs to know of the day so far. A day begins with 0."""
    value: int | None = None


class Limit(Range, Rule):
    summed: ClassVar[Literal["day", "week"] | None]
    """The values are added up over this time before they are compared with the range. With None, each is compared."""
    needs_absences: ClassVar[bool] = False
    """Whether the type tells AWAY from FREE."""
    usual_bound: ClassVar[Literal["min", "max"]] = "max"
    """The end of the range that people care about. A lecturer's form asks for this one."""
    asked_of_lecturers: ClassVar[bool] = True
    """Whether a planner can let lecturers state it in their form."""

    lecturers: Annotated[CodesOrAll, Refers("lecturer"), About(say("Lecturers"))] = ()
    curricula: Annotated[CodesOrAll, Refers("curriculum"), About(say("Curricula"))] = ()
    slots: Annotated[
        SlotStarts, About(say("Only in these slots"), say("With none picked, the whole day is counted."))
    ] = ()
    tag: Annotated[
        Code | None,
        About(say("Only courses with this tag"), say("Leave it empty to count all courses.")),
        Refers("word"),
    ] = None

    @abstractmethod
    def read(self, memory: int, mark: Mark) -> Step:
        """Take in the next period of a day."""

    @abstractmethod
    def model_day(self, day: DayVariables) -> Sum:
        """For the MIP: exactly the sum of the day's values or, if they are not summed, the day's amount.

        An amount is put together from `day.rows.miss`.
        """

    @abstractmethod
    def demand(self) -> Text:
        """The rule's sentence, without the slots and the tag that it is limited to."""

    def most_periods(self, usable: Sequence[int], counted: Sequence[int]) -> int:
        """No more periods than these can be busy in a week that keeps the rule. The quick check of a term uses this.

        Each list has a number per day: of the periods that could be used, and of those that the rule counts among them.
        """
        return sum(usable)

    def sentence(self) -> Text:
        sentence = self.demand()
        if self.slots:
            sentence = say("%(rule)s, in the slots from %(slots)s", rule=sentence, slots=", ".join(sorted(self.slots)))
        if self.tag:
            sentence = say("%(rule)s, counting courses tagged “%(tag)s”", rule=sentence, tag=self.tag)
        return sentence

    def flaws(self) -> Iterator[Flaw]:
        if not self.lecturers and not self.curricula:
            yield ("lecturers",), say("Name the lecturers or the curricula that this rule is for.")
        yield from super().flaws()

    def counted_courses(self, courses: Iterable[Course]) -> tuple[Course, ...]:
        return tuple(course for course in courses if self.tag is None or self.tag in course.tags)

    def counted_periods(self, grid: Grid) -> frozenset[int]:
        return grid.periods_at(self.slots)

    def day_total(self, marks: Iterable[Mark]) -> int:
        """What a day with a busy period adds to the week's total."""
        memory, values = 0, []
        for mark in (*marks, Mark.END):
            memory, value = self.read(memory, mark)
            if value is not None:
                values.append(value)
        if self.summed is None:
            return sum(map(self.outside, values))
        return self.outside(sum(values)) if self.summed == "day" else sum(values)


def marks_of(periods: Iterable[int | None], sites: Mapping[int, str | None], away: frozenset[int]) -> Iterator[Mark]:
    """Yield the marks of a day, in which None is a long pause. `sites` has the site of each busy period."""
    last_site = None
    for period in periods:
        if period is None:
            yield Mark.AWAY
        elif period not in sites:
            yield Mark.AWAY if period in away else Mark.FREE
        elif sites[period] is None:
            yield Mark.NO_SITE
        else:
            yield Mark.SAME_SITE if last_site in (None, sites[period]) else Mark.NEW_SITE
            last_site = sites[period]
