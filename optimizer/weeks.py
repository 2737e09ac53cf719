"""The teaching weeks of a term. Weeks in which the same courses run are one class, and are looked at only once."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import Annotated, Any, Literal

from pydantic import Field, PlainSerializer, PlainValidator, TypeAdapter
from pydantic_core import PydanticCustomError

from optimizer import limits
from optimizer.fields import Positive

WeekName = Literal["A", "B"]


class WeekNumbers(tuple[int, ...]):
    """Teaching weeks, counted from 1, in rising order."""


_NUMBERS: TypeAdapter[list[int]] = TypeAdapter(list[Annotated[Positive, Field(le=limits.TEACHING_WEEKS)]])


def _course_weeks(value: Any) -> Any:
    if value in ("A", "B"):
        return value
    if not isinstance(value, list | tuple):
        raise PydanticCustomError("weeks", "neither A, B nor a list of weeks")
    return WeekNumbers(sorted(set(_NUMBERS.validate_python(value))))


CourseWeeks = Annotated[
    WeekName | WeekNumbers,
    PlainValidator(_course_weeks),
    PlainSerializer(lambda value: value if isinstance(value, str) else list(value)),
]


class Weeks(str):
    """Some of a term's teaching weeks. As a text, they are "A", "B", or their numbers, as in "1–7, 9"."""

    numbers: tuple[int, ...]
    teaching_weeks: tuple[WeekName, ...]
    """It has the letter of each teaching week of the whole term."""
    share: float
    """They are this part of all teaching weeks."""

    @classmethod
    def of(cls, numbers: Iterable[int], teaching_weeks: Sequence[WeekName], name: str = "") -> "Weeks":
        own = tuple(sorted(numbers))
        letter = teaching_weeks[own[0] - 1]
        weeks = cls(name or (letter if own == numbers_of(letter, teaching_weeks) else ranges_of(own)))
        weeks.numbers, weeks.teaching_weeks, weeks.share = own, tuple(teaching_weeks), len(own) / len(teaching_weeks)
        return weeks

    def begin_with(self, stated: WeekName | WeekNumbers | None) -> bool:
        """Tell whether a course that states these weeks runs in the first of them, and so in all of a class."""
        if isinstance(stated, tuple):
            return self.numbers[0] in stated
        return stated is None or stated == self.teaching_weeks[self.numbers[0] - 1]


def numbers_of(stated: WeekName | WeekNumbers | None, teaching_weeks: Sequence[WeekName]) -> tuple[int, ...]:
    """Return the teaching weeks in which a course runs, given what its `weeks` state."""
    weeks = enumerate(teaching_weeks, start=1)
    if isinstance(stated, tuple):
        return tuple(number for number, _ in weeks if number in stated)
    return tuple(number for number, letter in weeks if stated in (None, letter))


def ranges_of(numbers: Iterable[int]) -> str:
    """Write rising numbers as people do: "1–7, 9"."""
    runs = ([number for _, number in run] for _, run in groupby(enumerate(numbers), lambda item: item[1] - item[0]))
    return ", ".join(f"{run[0]}–{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)


def week_classes(
    stated: Iterable[WeekName | WeekNumbers | None], teaching_weeks: Sequence[WeekName]
) -> tuple[Weeks, ...]:
    """Divide the teaching weeks by which of the courses run in them. If all weeks are equal, they are called "A"."""
    running = [frozenset(numbers_of(weeks, teaching_weeks)) for weeks in set(stated)]
    classes = defaultdict(list)
    for number in range(1, len(teaching_weeks) + 1):
        classes[tuple(number in weeks for weeks in running)].append(number)
    return tuple(Weeks.of(numbers, teaching_weeks, "A" if len(classes) == 1 else "") for numbers in classes.values())
