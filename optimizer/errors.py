"""The ways in which reading or solving a term can fail."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Literal

from pydantic import BaseModel, ConfigDict

from optimizer.text import Text, say
from optimizer.timetable import Sessions

PROVEN_IMPOSSIBLE = say("No timetable can meet all the rules. This is proven: more time would not help.")


class OptimizerError(Exception):
    """A failure that is the user's to mend, with one line per thing to say."""

    def lines(self, translate: Callable[[str], str] = str) -> list[str]:
        return [text.render(translate) for text in self.args]

    def __str__(self) -> str:
        return "\n".join(self.lines())


@dataclass(frozen=True)
class Fault:
    """Where the input is wrong, such as `line 12` or `courses[MATH].seats`, and why.

    For a problem, `path` is the same place as keys and list positions, such as `("courses", 3, "seats")`.
    """

    place: str | Text
    cause: Text
    path: tuple[str | int, ...] = ()

    def render(self, translate: Callable[[str], str] = str) -> str:
        place = self.place.render(translate) if isinstance(self.place, Text) else self.place
        return f"{place}: {self.cause.render(translate)}" if place else self.cause.render(translate)


class InputError(OptimizerError):
    def __init__(self, faults: Iterable[Fault]) -> None:
        self.faults = tuple(faults)
        super().__init__(self.faults)

    @classmethod
    def at(cls, place: str | Text, cause: Text) -> "InputError":
        return cls([Fault(place, cause)])

    def lines(self, translate: Callable[[str], str] = str) -> list[str]:
        return [fault.render(translate) for fault in self.faults]


class Unsupported(InputError):
    """The file has hard constraints that no rule can express. It can be read without them, if the user so chooses."""


class Entry(BaseModel):
    """Something the user entered, for linking to the place where it is edited."""

    model_config = ConfigDict(frozen=True)

    kind: Literal["term", "course", "room", "lecturer", "curriculum", "module", "period_group", "rule"]
    id: str = ""
    field: str = ""


class Finding(BaseModel):
    model_config = ConfigDict(frozen=True)

    text: Text
    entries: tuple[Entry, ...] = ()


@dataclass(frozen=True)
class PartialTimetable:
    """As many sessions as could be placed. They break no rule, except that others are missing."""

    sessions: Sessions
    unplaced: tuple[str, ...]
    """These courses lack one session or more."""
    hardest: tuple[Finding, ...]
    """These courses and rules were in the way most often. That is a hint, and no proof."""


class Impossible(OptimizerError):
    """Proven: no valid timetable exists."""

    partial: PartialTimetable | None = None
    """It is set if `Settings.partial` has asked for it."""

    def __init__(self, headline: Text, causes: Iterable[Finding] = ()) -> None:
        self.headline = headline
        self.causes = tuple(causes)
        super().__init__(headline, *(cause.text for cause in self.causes))


class BoundsTooTight(OptimizerError):
    """Timetables exist, but none within any of the requested limits on changes."""


class NothingFound(OptimizerError):
    """Time ran out, or the run was stopped, before any valid timetable was found."""

    def __init__(self, *texts: Text, partial: PartialTimetable | None = None) -> None:
        self.partial = partial
        super().__init__(*texts, *(finding.text for finding in (partial.hardest if partial else ())))


class EngineUnavailable(OptimizerError):
    """The chosen engine cannot run here, as when a licence is missing."""
