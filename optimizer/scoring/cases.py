"""What the scorer reports: each broken rule and each counted cost, with the things involved."""

from dataclasses import dataclass


@dataclass(slots=True)
class Case:
    name: str
    """The rule or criterion."""
    courses: tuple[str, ...] = ()
    periods: tuple[str, ...] = ()
    rooms: tuple[str, ...] = ()
    lecturer: str | None = None
    curriculum: str | None = None
    group: str | None = None
    """The module or period group."""
    amount: float = 1
    """How far a rule is broken, or what a criterion's unweighted count gains. It is the mean over the weeks."""
    week: str | None = None
    """It is set if the case occurs in some weeks only, to a `Weeks` that reads "A", "B" or like "1–7"."""
    rule: str | None = None
    """The id of the entry in the term's `rules` that is missed."""

    def key(self) -> tuple[object, ...]:
        """Equal for equal cases, and hashable."""
        return tuple(getattr(self, name) for name in self.__slots__)

    def describe(self) -> str:
        parts = {
            "rule": self.rule,
            "lecturer": self.lecturer,
            "curriculum": self.curriculum,
            "group": self.group,
            "courses": ", ".join(self.courses),
            "rooms": ", ".join(self.rooms),
            "periods": ", ".join(self.periods),
            "week": self.week,
        }
        return f"{self.name}: " + "; ".join(f"{key} {value}" for key, value in parts.items() if value)
