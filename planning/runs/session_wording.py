"""What grids, files, calendars and notices say about a session."""

from collections import defaultdict
from collections.abc import Collection, Sequence

from django.utils.translation import gettext, ngettext

from optimizer.fields import Named
from optimizer.grid import minute_of
from optimizer.problem import Problem
from optimizer.records import Course, Curriculum, Room, Slot, WeekName
from optimizer.weeks import numbers_of, ranges_of
from planning.runs.attendance import Fit
from planning.terms.models import Course as CourseRow


def name_of(thing: Named) -> str:
    return thing.name or thing.id


def name_in_cohort(problem: Problem, group: Curriculum) -> str:
    """Return “Group A” for “Physics, Group A”, for places that show its cohort anyway."""
    name = name_of(group)
    if len(group.part_of) == 1:
        return name.removeprefix(f"{name_of(problem.curriculum[group.part_of[0]])}, ")
    return name


def kind_of(course: Course) -> str:
    return course.label or str(CourseRow.Kind(course.kind).label)


def place_of(course: Course, room: Room | None) -> str:
    """Return the room's name, or else the course's location, which may be empty."""
    return name_of(room) if room else course.location


def times_of(course: Course, slots: Sequence[Slot], first: int) -> tuple[str, str]:
    """Return when a session that starts in this slot begins and really ends."""
    held = slots[first : first + course.length]
    start, end = held[0].start, held[-1].end
    if course.minutes:
        end = min(end, "{:02}:{:02}".format(*divmod(minute_of(start) + course.minutes, 60)))
    return start, end


def weeks_text(weeks: str | Sequence[int] | None) -> str:
    """Write a course's `weeks` as "Week A" or "Weeks 1–7". The text is empty for every week."""
    if not weeks:
        return ""
    if isinstance(weeks, str) or len(weeks) == 1:
        return gettext("Week %(week)s") % {"week": weeks[0]}
    return gettext("Weeks %(weeks)s") % {"weeks": ranges_of(weeks)}


def fit_texts(problem: Problem, fit: Fit) -> list[str]:
    """Say whom a tutorial's session fits and when. Groups and weeks are named only if it does not fit them all."""
    alike = defaultdict(list)
    one_cohort = len({problem.curriculum[group].part_of for group in fit.weeks}) == 1
    for group, weeks in fit.weeks.items():
        if weeks:
            own = problem.curriculum[group]
            alike[weeks].append(name_in_cohort(problem, own) if one_cohort else name_of(own))
    texts = []
    for weeks, names in alike.items():
        everybody, always = len(names) == len(fit.weeks), weeks == fit.held
        week, count = _name_and_count(weeks, problem.teaching_weeks)
        if always:
            text = gettext("Fits this curriculum") if everybody else gettext("Fits %(groups)s")
        elif everybody:
            text = ngettext("Fits in week %(weeks)s", "Fits in weeks %(weeks)s", count)
        else:
            text = ngettext("Fits %(groups)s in week %(weeks)s", "Fits %(groups)s in weeks %(weeks)s", count)
        texts.append(text % {"groups": ", ".join(names), "weeks": week})
    return texts


def _name_and_count(weeks: Collection[int], teaching_weeks: Sequence[WeekName]) -> tuple[str, int]:
    """All weeks of one letter are named by that letter, and count as one."""
    numbers = tuple(sorted(weeks))
    letter = teaching_weeks[numbers[0] - 1]
    return (letter, 1) if numbers == numbers_of(letter, teaching_weeks) else (ranges_of(numbers), len(numbers))
