"""Whether a timetable that was made earlier still holds for the term as it is today."""

from collections.abc import Sequence

from django.utils.translation import gettext

from optimizer import Problem, Session
from optimizer.timetable import Sessions
from planning.choosing.cases import course_name, violation_text
from planning.editing.state import state_of
from planning.terms.models import Term


class Refused(Exception):
    """The timetable cannot be published. `reasons` has a sentence for each clash."""

    def __init__(self, reasons: list[str]) -> None:
        super().__init__(reasons)
        self.reasons = reasons


def checked(term: Term, sessions: Sequence[Session], revision: int) -> Sessions:
    """The sessions under today's codes, without those that the courses no longer need. Raises Refused."""
    state = state_of(term, sessions, revision)
    problem, short = state.problem, {session.course for session in state.waiting}
    reasons = [_unplaced(problem, session) for session in state.waiting]
    reasons += [
        violation_text(problem, case)
        for case in state.score.violations
        if not (case.name == "session_count" and case.courses[0] in short)
    ]
    if reasons or not state.sessions:
        raise Refused(list(dict.fromkeys(reasons)) or [gettext("This timetable has no sessions.")])
    return state.sessions


def _unplaced(problem: Problem, session: Session) -> str:
    names = {"course": course_name(problem, session.course), "period": session.period, "room": session.room}
    if not session.period or not session.room:
        return gettext("%(course)s needs a session that this timetable lacks.") % names
    if session.period not in problem.grid.number:
        return gettext("%(course)s is at %(period)s, which is no longer a period of the term.") % names
    return gettext("%(course)s at %(period)s is in the room %(room)s, which has been deleted.") % names
