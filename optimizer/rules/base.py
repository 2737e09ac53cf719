"""What all types of rule have in common."""

from abc import abstractmethod
from collections.abc import Hashable, Iterator
from typing import Annotated, ClassVar

from optimizer.descriptions import About, described, values_of
from optimizer.fields import Amount, Count, Flaw, Named, Part
from optimizer.text import Text, say


class Rule(Named):
    """A rule yields an amount by which a timetable misses it. If it is hard, that amount must be 0."""

    title: ClassVar[Text]
    """What the type is called in a list of types."""
    explanation: ClassVar[Text]
    """What a rule of this type counts, for the planner who fills in its form."""
    needs_rooms: ClassVar[bool] = False
    """Whether the amount depends on the rooms of the sessions, and not on their periods alone."""

    type: str
    weight: Annotated[
        Amount | None,
        About(say("Weight"), say("What it costs each time that the rule is missed. Without one, it is never broken.")),
    ] = None

    @property
    def hard(self) -> bool:
        return self.weight is None

    @property
    def holds_for_part(self) -> bool:
        """Whether a timetable that keeps the rule still keeps it when courses are taken out.

        Explanations and relaxations use this to reason about a part of a term. False is always safe.
        """
        return False

    @abstractmethod
    def sentence(self) -> Text:
        """What the rule asks, without its subjects and without a full stop, such as “Teaches on at most 3 days”."""

    def parameters(self) -> Hashable:
        """A key that is equal for rules that measure alike, whoever they concern and whatever they weigh."""
        fields = described(self.__class__).values()
        subjects = ("lecturer", "curriculum", "course")
        names = (f.name for f in fields if f.name not in ("id", "name", "weight") and f.refers not in subjects)
        return values_of(self, tuple(names))


class Range(Part):
    """The parameters of a rule that keeps some number between `min` and `max`."""

    min: Annotated[Count | None, About(say("At least"))] = None
    max: Annotated[Count | None, About(say("At most"))] = None

    def outside(self, value: int) -> int:
        """The distance from the value to the range."""
        if self.max is not None and value > self.max:
            return value - self.max
        return max(0, (self.min or 0) - value)

    def flaws(self) -> Iterator[Flaw]:
        yield from super().flaws()
        if self.min is None and self.max is None:
            yield ("max",), say("Give the least that is allowed, the most, or both.")
        elif self.min is not None and self.max is not None and self.min > self.max:
            yield ("max",), say("This is below the least that is allowed, %(min)s.", min=self.min)

    def with_range(self, singular: Text, plural: Text) -> Text:
        """The one of the two texts that fits, with words such as “at most 3” in place of %(range)s."""
        if self.max is None:
            words = say("at least %(min)s", min=self.min or 0)
        elif not self.min:
            words = say("at most %(max)s", max=self.max)
        elif self.min == self.max:
            words = say("exactly %(max)s", max=self.max)
        else:
            words = say("%(min)s to %(max)s", min=self.min, max=self.max)
        last_number = self.min if self.max is None else self.max
        return say((singular if last_number == 1 else plural).template, range=words)
