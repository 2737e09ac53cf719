"""`{% load editing %}`: sessions, steps and reruns on a page."""

from collections.abc import Iterable

from django import template

from optimizer import Problem, Session
from planning.choosing.comparison import Difference, differences
from planning.choosing.names import course_name, place_name
from planning.editing.drafting import may_go_to, may_manage
from planning.editing.marks import Marks
from planning.editing.models import Draft, Step
from planning.editing.reoptimising import draft_run_of
from planning.editing.state import taken_out, token_of
from planning.editing.wording import step_text
from planning.runs.models import Timetable
from planning.terms.rights import Rights

register = template.Library()
register.filter("token", token_of)
register.filter(taken_out)
register.filter("may_manage_draft", may_manage)
register.simple_tag(may_go_to)
register.filter("draft_link", draft_run_of)


@register.filter
def course_in(session: Session, problem: Problem) -> str:
    return course_name(problem, session.course)


@register.filter
def room_in(session: Session, problem: Problem) -> str:
    return place_name(problem, session)


@register.filter
def step_in(step: Step, problem: Problem) -> str:
    return step_text(problem, step)


@register.filter
def tags_in(session: Session, marks: Marks) -> list[tuple[str, str]]:
    return marks.tags(session)


@register.filter
def broken_by(session: Session, marks: Marks) -> bool:
    return marks.breaks_a_rule(session)


@register.filter
def changes_to_its_start(timetable: Timetable) -> list[Difference]:
    run = timetable.run
    start = [Session(*row) for row in run.snapshot.starts_data[0]]
    return differences([(run.problem, start), (run.problem, timetable.sessions)])


@register.filter
def any_own(sessions: Iterable[Session], rights: Rights) -> bool:
    return any(rights.may_edit("course", session.course) for session in sessions)


@register.filter
def draft_key(draft: Draft) -> str:
    return f"d{draft.number}"
