"""The week's periods, numbered day by day from 0."""

from collections.abc import Collection, Iterable, Sequence


def period_label(day: str, start: str) -> str:
    """Return the name by which files, pages and the database know a period, such as "Tue 10:00"."""
    return f"{day} {start}"


def split_period(label: str) -> tuple[str, str]:
    """Return the day and the start time in a period's label. A day's name may contain spaces, but a time cannot."""
    day, _, start = label.rpartition(" ")
    return day, start


def minute_of(time_of_day: str) -> int:
    hours, minutes = time_of_day.split(":")
    return 60 * int(hours) + int(minutes)


class Grid:
    """A long pause acts like a closed slot, but is no period. Positions count a day's slots and long pauses."""

    def __init__(self, days: Sequence[str], slot_starts: Sequence[str], pauses: Collection[int] = ()) -> None:
        """The pauses are given by the slots that follow them."""
        self._slot_starts = tuple(slot_starts)
        self.days = len(days)
        self.slots = len(slot_starts)
        self.size = self.days * self.slots
        self.labels = tuple(period_label(day, start) for day in days for start in slot_starts)
        self.number = {label: period for period, label in enumerate(self.labels)}
        self.pauses = frozenset(pauses)
        self.positions = tuple(slot + sum(pause <= slot for pause in pauses) for slot in range(self.slots))
        self._starts: dict[int, tuple[int, ...]] = {}

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Grid) and self.labels == other.labels

    def numbers(self, labels: Iterable[str]) -> frozenset[int]:
        return frozenset(self.number[label] for label in labels)

    def periods_at(self, slot_starts: Collection[str]) -> frozenset[int]:
        """The periods of all days that begin at one of these times. With no times, that is the whole week."""
        slots = [slot for slot, start in enumerate(self._slot_starts) if not slot_starts or start in slot_starts]
        return frozenset(day * self.slots + slot for day in range(self.days) for slot in slots)

    def day(self, period: int) -> int:
        return period // self.slots

    def slot(self, period: int) -> int:
        return period % self.slots

    def periods_on(self, day: int) -> range:
        return range(day * self.slots, (day + 1) * self.slots)

    def held(self, start: int, length: int) -> tuple[str, ...]:
        """Return the labels of the periods that a session holds."""
        return self.labels[start : start + length]

    def position(self, period: int) -> int:
        return self.positions[period % self.slots]

    def with_pauses(self, day: int) -> list[int | None]:
        """Return the day's periods by position, with None for each long pause."""
        periods: list[int | None] = [None] * (self.positions[-1] + 1)
        for position, period in zip(self.positions, self.periods_on(day), strict=True):
            periods[position] = period
        return periods

    def between(self, earlier: int, later: int) -> int:
        """Return the number of periods and long pauses between two periods of one day."""
        return self.position(later) - self.position(earlier) - 1

    def starts_for(self, length: int) -> tuple[int, ...]:
        """Return the periods from which a session of this length fits."""
        if length not in self._starts:
            self._starts[length] = tuple(start for start in range(self.size) if self.fits(start, length))
        return self._starts[length]

    def fits(self, start: int, length: int) -> bool:
        """Tell whether that many periods from `start` lie inside one day, with no long pause among them."""
        first = start % self.slots
        last = first + length - 1
        return last < self.slots and self.positions[last] - self.positions[first] == length - 1
