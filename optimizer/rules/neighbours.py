"""Relations between some courses and their neighbours, which are all the classes that the same people attend."""

from __future__ import annotations

from abc import abstractmethod
from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Annotated

from pydantic import PrivateAttr

from optimizer.criteria import Side
from optimizer.descriptions import About
from optimizer.records import Course
from optimizer.rules.relation import Meeting, PairRelation, Relation
from optimizer.text import say

if TYPE_CHECKING:
    from optimizer.problem import Problem

_OWN, _NEIGHBOUR = 1, 2
"""These are the bits of a course's role. It has both if the rule names it and it is a neighbour too."""


class NeighbourRelation(PairRelation):
    """Its amount is a sum over each of its own sessions with each other session of a neighbour."""

    whose: Annotated[
        Side,
        About(
            say("Whose other classes count"),
            choices={"lecturers": say("Lecturers"), "students": say("Students")},
        ),
    ] = "students"
    _roles: Mapping[str, int] = PrivateAttr(default={})

    @abstractmethod
    def neighbour_amount(self, own: Meeting, other: Meeting) -> int:
        """Either meeting may be the earlier. The result may depend on the same things as that of `pair_amount`."""

    def looks_at(self, course: Course) -> bool:
        """Tell whether the course counts as a neighbour, given that the same people attend it."""
        return True

    @property
    def paying_side(self) -> Side:
        return self.side or self.whose

    def parts(self, problem: Problem) -> Iterator[Relation]:
        """Those of its courses that have the same neighbours form one part, together with these."""
        kind = "lecturer" if self.whose == "lecturers" else "curriculum"
        neighbours: dict[str, set[str]] = {code: set() for code in self.courses}
        for attended in {tuple(c.id for c in one.courses) for one in problem.attendees if one.kind == kind}:
            if own := [code for code in attended if code in neighbours]:
                others = [code for code in attended if self.looks_at(problem.course[code])]
                for code in own:
                    neighbours[code].update(others)
        alike = defaultdict(list)
        for code, found in neighbours.items():
            if found:
                alike[tuple(sorted(found))].append(code)
        for shared, codes in alike.items():
            roles = dict.fromkeys(shared, _NEIGHBOUR)
            roles |= {code: roles.get(code, 0) | _OWN for code in codes}
            part = self.model_copy(update={"courses": tuple(roles)})
            part._roles = roles
            yield part

    def role(self, course: str) -> int:
        return self._roles[course]

    def pair_amount(self, first: Meeting, second: Meeting) -> int:
        pairs = ((first, second), (second, first))
        return sum(
            self.neighbour_amount(own, other) for own, other in pairs if own.role & _OWN and other.role & _NEIGHBOUR
        )
