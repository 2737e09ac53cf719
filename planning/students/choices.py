"""What a student has chosen, and how that is written in an address. Nothing of it is stored on the server."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

MOST_PICKS = 60
_NUMBER = "[0-9]{1,18}"
_TOKEN = re.compile(rf"({_NUMBER})((?:-{_NUMBER}(?:_[1-9][0-9]{{0,3}})?){{0,{MOST_PICKS}}})(?:-v([0-9]{{1,9}}))?")


@dataclass(frozen=True)
class Choice:
    """It holds primary keys and the numbers of sessions, which outlast new versions, names and codes."""

    group: int
    """The student's curriculum."""
    picks: Mapping[int, int | None] = field(default_factory=dict)
    """The chosen courses, each with the number of its chosen session if it is a tutorial that has several."""
    seen: int | None = None
    """The number of the version from which the student chose."""

    @classmethod
    def read(cls, token: str) -> "Choice | None":
        """Read a text such as "12-45-46_2-v3": group 12, course 45, session 2 of course 46, chosen from version 3."""
        if not (found := _TOKEN.fullmatch(token)):
            return None
        parts = (part.partition("_") for part in found[2].split("-")[1:])
        picks = {int(course): int(number) if number else None for course, _, number in parts}
        return cls(int(found[1]), picks, int(found[3]) if found[3] else None)

    @property
    def token(self) -> str:
        return f"{self.lasting_token}-v{self.seen}" if self.seen else self.lasting_token

    @property
    def lasting_token(self) -> str:
        """It leaves out the version, so that the same choice always has the same calendar address."""
        picks = (f"{course}_{number}" if number else str(course) for course, number in sorted(self.picks.items()))
        return "-".join([str(self.group), *picks])
