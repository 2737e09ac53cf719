"""Handing a draft to the optimizer, and taking what it finds back into the draft."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace

from django.db import transaction
from django.utils.translation import gettext as _

from optimizer import Session, Settings
from optimizer.scoring.burdens import Kind
from optimizer.timetable import Sessions
from planning.editing.drafting import ChangeRefused, add_step, changing, check_version
from planning.editing.models import Draft, DraftRun, Step
from planning.editing.own_sessions import courses_of, with_others_pinned, with_own_from
from planning.editing.state import pin_of, state_of
from planning.runs.keeping_clear import usually_keeps_clear
from planning.runs.models import Run, Timetable
from planning.runs.starting import start_run
from planning.terms.rights import Rights
from timetable_site.accounts.models import User

WEEK_SECONDS = 30
"""The longest search for one lecturer's or group's better week. Most end much sooner."""


def reoptimise(draft: Draft, version: int, settings: Settings, user: User | None, department: str = "") -> Run:
    """Start a run in which the draft's sessions may move unless they are pinned, up to `settings.most_moves` of them.

    The pins of the settings hold beside the draft's own. Given a `department`, only its courses may move.
    """
    state = draft.state
    current = tuple(
        session if session.room is None or session.room in state.problem.room else session._replace(room="")
        for session in state.everything
        if session.period in state.problem.grid.number
    )
    return _start(draft, version, settings, Run.Kind.AROUND_PINS, current, user, department)


def improve_week(source: Draft | Timetable, kind: Kind, code: str, user: User | None) -> Run:
    """Start a run that looks for a few moves from which one lecturer or smallest group gains."""
    problem = source.state.problem if isinstance(source, Draft) else source.run.problem
    codes = [one.id for one in (problem.lecturers if kind == "lecturer" else problem.groups)]
    if code not in codes:
        raise ChangeRefused(_("That lecturer or group is no longer in this timetable."))
    settings = Settings(time=WEEK_SECONDS, week_of=(kind, codes.index(code)), keep_start=True)
    if (source.state.score if isinstance(source, Draft) else source.score).violations:
        raise ChangeRefused(_("This timetable breaks a rule or is incomplete. Repair it first."))
    if isinstance(source, Draft):
        return _start(source, source.version, settings, Run.Kind.ONE_WEEK, source.state.sessions, user)
    Rights(user, source.run.term).check_whole_term()
    settings = settings.model_copy(update={"pins": source.run.settings.pins})
    return start_run(
        source.run.term,
        user,
        settings,
        kind=Run.Kind.ONE_WEEK,
        problem=problem,
        starts=[source.sessions],
        origin=source,
    )


def repair(draft: Draft, version: int, settings: Settings, user: User | None) -> Run:
    """Start a run that makes the draft valid by moving as few sessions as possible.

    A session that has lost its room still has a period to keep, so it is handed over too.
    """
    current = tuple(session for session in draft.state.everything if session.period)
    return _start(draft, version, settings, Run.Kind.REPAIR, current, user)


@transaction.atomic
def _start(
    draft: Draft,
    version: int,
    settings: Settings,
    kind: Run.Kind,
    start: Sessions,
    user: User | None,
    department: str = "",
) -> Run:
    """A planner who is limited to some departments can never move the courses of others."""
    check_version(draft, version, user)
    state, departments = draft.state, Rights(user, draft.term).departments
    if department:
        departments = [department] if departments is None or department in departments else []
    if departments is not None:
        state = with_others_pinned(state, courses_of(draft.term, departments))
    label = f"{draft} ({', '.join(departments)})" if departments else str(draft)
    pins = tuple((Counter(state.pins) | Counter(settings.pins)).elements())
    settings = settings.model_copy(update={"pins": pins, "keep_start": True})
    clear = usually_keeps_clear(draft.term)
    run = start_run(
        draft.term, user, settings, kind=kind, problem=state.problem, starts=[start], label=label, keep_clear=clear
    )
    DraftRun.objects.get_or_create(run=run, defaults={"draft": draft, "version": version})
    return run


def draft_run_of(run: Run) -> DraftRun | None:
    """Return the record that ties a run to its draft, if it has one.

    A search for more options belongs to the draft of the run to which it adds them.
    """
    return DraftRun.objects.select_related("draft__term").filter(run=run.root).first()


def take_timetable(draft: Draft, version: int, timetable: Timetable, user: User | None) -> Step:
    """Replace the draft's sessions with the timetable's. The pins that the timetable satisfies are kept."""
    with changing(draft, version, user):
        taken = state_of(draft.term, timetable.sessions, timetable.run.term_revision)
        state = replace(taken, pinned=_carried_over(draft.state.pinned, taken.sessions))
        if (departments := Rights(user, draft.term).departments) is not None:
            state = with_own_from(draft.state, state, courses_of(draft.term, departments))
        return add_step(draft, state, Step.Action.TAKE, [timetable.run.number, timetable.pk], user)


def _carried_over(pinned: Mapping[Session, str], sessions: Sessions) -> dict[Session, str]:
    carried: dict[Session, str] = {}
    for old, kind in sorted(pinned.items(), key=lambda item: (item[1] != "both", item[0] not in sessions)):
        meeting = [s for s in sessions if s.course == old.course and pin_of(s, kind) == pin_of(old, kind)]
        if meeting:
            new = min(meeting, key=lambda session: (session in carried, session != old))
            carried[new] = kind if carried.get(new, kind) == kind else "both"
    return carried
