"""The weeks that go into a file."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from optimizer.problem import Curriculum, Lecturer
from planning.publishing.models import Version
from planning.runs.grids import Owner, WeekGrid, week_grid


def busy_grids(version: Version, owners: Iterable[Owner]) -> Iterator[WeekGrid]:
    """Each owner's week, unless it is empty. Sessions are indexed once, since a university has thousands of both."""
    problem = version.problem
    of_course, in_room = defaultdict(list), defaultdict(list)
    for session in version.sessions:
        of_course[session.course].append(session)
        in_room[session.room].append(session)
    for owner in owners:
        if isinstance(owner, Curriculum):
            own = [session for course in (*owner.mandatory, *owner.elective) for session in of_course[course]]
        elif isinstance(owner, Lecturer):
            own = [session for course in problem.taught_by[owner.id] for session in of_course[course.id]]
        else:
            own = in_room[owner.id]
        if own:
            yield week_grid(problem, own, owner)
