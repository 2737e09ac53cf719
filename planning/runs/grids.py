"""One curriculum's, lecturer's or room's week, laid out for `runs/week_grid.html`. Nothing here reads the database."""

from collections import Counter
from collections.abc import Collection, Sequence

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from optimizer.problem import Problem
from optimizer.records import Curriculum, Lecturer, Room
from optimizer.timetable import Session
from planning.runs.attendance import attendance_of, tutorial_fits
from planning.runs.blocks import Block as Block
from planning.runs.session_wording import fit_texts, place_of, times_of
from planning.runs.session_wording import name_of as name_of
from planning.runs.week_layout import MANY_SLOTS, term_days
from planning.runs.week_layout import DayHeading as DayHeading
from planning.runs.week_layout import WeekGrid as WeekGrid
from planning.runs.week_layout import lay_out as lay_out

Owner = Curriculum | Lecturer | Room
OWNER_KINDS = {"curriculum": _("Curricula"), "lecturer": _("Lecturers"), "room": _("Rooms")}


def title_of(problem: Problem, owner: Owner) -> str:
    """Return the owner's name. A group's follows that of its cohort, unless it says that already."""
    name = name_of(owner)
    if isinstance(owner, Curriculum) and len(owner.part_of) == 1:
        whole = name_of(problem.curriculum[owner.part_of[0]])
        return name if whole in name else f"{whole} · {name}"
    return name


def owners(problem: Problem, kind: str) -> Sequence[Owner]:
    """Return the term's curricula, lecturers or rooms. `kind` is one of `OWNER_KINDS`."""
    kinds: dict[str, Sequence[Owner]] = {
        "curriculum": problem.curricula,
        "lecturer": problem.lecturers,
        "room": problem.rooms,
    }
    return kinds[kind]


def week_grid(
    problem: Problem,
    sessions: Sequence[Session],
    owner: Owner | None,
    moved: Collection[Session] = (),
    numbers: Sequence[int] | None = None,
) -> WeekGrid:
    """Lay out the owner's sessions, or all sessions if there is no owner. Those in `moved` are marked.

    `numbers` has each session's number within its course. Without it, they are counted in the order of the week.
    """
    title = title_of(problem, owner) if owner else problem.name
    return lay_out(problem, title, blocks_of(problem, sessions, owner, moved, numbers), term_days(problem))


def blocks_of(
    problem: Problem,
    sessions: Sequence[Session],
    owner: Owner | None,
    moved: Collection[Session] = (),
    numbers: Sequence[int] | None = None,
) -> list[Block]:
    """Return the blocks of `week_grid`, for a caller that changes them before it calls `lay_out`."""
    marked = set(moved)
    shown = _shown(problem, sessions, owner)
    number = numbers or _numbers(problem, sessions, shown)
    blocks = [_block(problem, index, sessions[index], sessions[index] in marked, number[index]) for index in shown]
    if isinstance(owner, Curriculum):
        _mark_attendance(problem, owner, blocks)
    elif isinstance(owner, Room):
        _mark_taken(problem, owner, blocks)
    return blocks


def belongs(problem: Problem, session: Session, owner: Owner | None) -> bool:
    """Tell whether the session is the owner's own. One that only takes a room's floor is not."""
    if isinstance(owner, Curriculum):
        return any(session.course in g.elective or session.course in g.mandatory for g in problem.groups_in[owner.id])
    if isinstance(owner, Lecturer):
        return owner.id in problem.course[session.course].lecturers
    return owner is None or session.room == owner.id


def _shown(problem: Problem, sessions: Sequence[Session], owner: Owner | None) -> list[int]:
    """Return the positions of the sessions in the owner's week."""
    if isinstance(owner, Room):
        rooms = {owner.id, *(room for pair in problem.room_conflicts if owner.id in pair for room in pair)}
        return [index for index, session in enumerate(sessions) if session.room in rooms]
    courses = courses_of(problem, owner) if owner else problem.course
    return [index for index, session in enumerate(sessions) if session.course in courses]


def courses_of(problem: Problem, owner: Owner) -> set[str]:
    """Return the courses in a curriculum's or a lecturer's week. A room has none of its own."""
    if isinstance(owner, Curriculum):
        return {code for group in problem.groups_in[owner.id] for code in (*group.mandatory, *group.elective)}
    return {course.id for course in problem.taught_by[owner.id]} if isinstance(owner, Lecturer) else set()


def in_week_order(problem: Problem, session: Session) -> tuple[int, str]:
    return problem.grid.number[session.period], session.room or ""


def _numbers(problem: Problem, sessions: Sequence[Session], shown: list[int]) -> dict[int, int]:
    """Number the sessions of the courses that are shown. Those in other rooms count too."""
    courses = {sessions[index].course for index in shown}
    related = [index for index, session in enumerate(sessions) if session.course in courses]
    counts: Counter[str] = Counter()
    numbers = {}
    for index in sorted(related, key=lambda index: in_week_order(problem, sessions[index])):
        counts[sessions[index].course] += 1
        numbers[index] = counts[sessions[index].course]
    return numbers


def _block(problem: Problem, index: int, session: Session, moved: bool, number: int) -> Block:
    course = problem.course[session.course]
    day, slot = divmod(problem.grid.number[session.period], problem.grid.slots)
    start, end = times_of(course, problem.slots, slot)
    return Block(
        index=index,
        session=session,
        course=course,
        day=day,
        slot=slot,
        start=start,
        end=end,
        needs_time=course.length > 1 or bool(course.minutes) or problem.grid.slots > MANY_SLOTS,
        room=place_of(course, problem.room[session.room] if session.room else None),
        lecturers=[name_of(problem.lecturer[lecturer]) for lecturer in course.lecturers],
        moved=moved,
        number=None if course.attended_by_all else number,
    )


def _mark_attendance(problem: Problem, curriculum: Curriculum, blocks: list[Block]) -> None:
    attendance = attendance_of(problem, curriculum)
    fits = tutorial_fits(problem, [block.session for block in blocks], curriculum)
    for block in blocks:
        block.attendance, only = attendance[block.course.id]
        block.only_for = ", ".join(map(name_of, only))
        block.fit = fits.get((block.course.id, block.session.period))
        block.fits = fit_texts(problem, block.fit) if block.fit else []


def _mark_taken(problem: Problem, room: Room, blocks: list[Block]) -> None:
    for block in blocks:
        if block.session.room and block.session.room != room.id:
            all_day = room.daily_setup or problem.room[block.session.room].daily_setup
            text = gettext("Taken all day: %(room)s is in use") if all_day else gettext("Taken: %(room)s is in use")
            block.taken = text % {"room": block.room}
