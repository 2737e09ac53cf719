"""The stated limits and relations that depend on rooms. The scorer's own checks measure them for each change."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass

from optimizer.attendees import Attendee
from optimizer.criteria import LECTURER_WEIGHTS
from optimizer.keeping.room_tables import Costs, RoomTables
from optimizer.keeping.units import Unit, link
from optimizer.rules import Relation
from optimizer.scoring.stated_rules import cases_of
from optimizer.scoring.week import Week
from optimizer.timetable import Sessions


@dataclass(eq=False)
class _Measure:
    """The limits of one lecturer or group, or one relation."""

    attendees: list[Attendee]
    relations: list[Relation]
    units: list[Unit]
    costs: Costs | None = None
    """They are worked out when they are first needed."""


class StatedRules:
    def __init__(self, tables: RoomTables, sessions: Sessions, of_course: Mapping[str, list[Unit]]) -> None:
        self._problem, self._site = tables.problem, tables.site
        self._sessions = list(sessions)
        self._measures: dict[Unit, list[_Measure]] = defaultdict(list)
        measures = [
            _Measure([one], [], [unit for course in one.courses for unit in of_course.get(course.id, ())])
            for one in tables.travellers
        ]
        for rule in tables.relations:
            measures.append(_Measure([], [rule], [unit for code in rule.courses for unit in of_course.get(code, ())]))
            link(measures[-1].units)
        for measure in measures:
            for unit in dict.fromkeys(measure.units):
                self._measures[unit].append(measure)
        self._weeks = [(name.share, Week(self._problem, sessions, name)) for name in self._problem.weeks if measures]

    def fellow_travellers(self, unit: Unit) -> list[Unit]:
        """Return the units of the same day whose site matters to somebody who attends this one."""
        measures = (measure for measure in self._measures.get(unit, ()) if measure.attendees)
        return [other for measure in measures for other in measure.units if other.day & unit.day and other is not unit]

    def accept(self, old: Mapping[Unit, str], allowance: Costs) -> bool:
        """Tell whether the units may stay in their new rooms, and if so take note of those.

        `old` has the rooms that they come from. The rules may add up to `allowance` to each side's cost.
        """
        if not self._measures:
            return min(allowance) >= 0
        touched = dict.fromkeys(
            measure
            for unit, room in old.items()
            for measure in self._measures.get(unit, ())
            if measure.relations or self._site[room] != self._site[unit.room]
        )
        if not touched and min(allowance) < 0:
            return False
        for measure in touched:
            measure.costs = measure.costs or self._measured(measure)
        self._write({unit: unit.room for unit in old})
        (lecturers, students), after = allowance, {}
        for measure in touched:
            if not (costs := self._measured(measure)) or not measure.costs:
                break
            after[measure] = costs
            lecturers, students = lecturers + measure.costs[0] - costs[0], students + measure.costs[1] - costs[1]
        else:
            if min(lecturers, students) >= 0:
                for measure, costs in after.items():
                    measure.costs = costs
                return True
        self._write(old)
        return False

    def _measured(self, measure: _Measure) -> Costs | None:
        """Return None if a hard rule is broken."""
        costs = [0.0, 0.0]
        for share, week in self._weeks:
            if any(cases_of(week, measure.attendees, measure.relations, hard=True)):
                return None
            for case in cases_of(week, measure.attendees, measure.relations, hard=False):
                costs[0 if case.name in LECTURER_WEIGHTS else 1] += (
                    share * self._problem.weight[case.name] * case.amount
                )
        return costs[0], costs[1]

    def _write(self, rooms: Mapping[Unit, str]) -> None:
        """Put the units into these rooms in the weeks that the scorer's checks read."""
        for unit, room in rooms.items():
            if unit in self._measures:
                for at in unit.positions:
                    old, new = self._sessions[at], self._sessions[at]._replace(room=room)
                    self._sessions[at] = new
                    for _, week in self._weeks:
                        week.replace(old, new)
