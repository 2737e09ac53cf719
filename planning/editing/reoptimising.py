"""Handing a draft to the optimizer, and taking what it finds back into the draft."""

from collections.abc import Mapping
from dataclasses import replace

from django.db import transaction

from optimizer import Session, Settings
from optimizer.timetable import Sessions
from planning.choosing.more_options import root_of
from planning.editing.drafting import add_step, changing, check_version
from planning.editing.models import Draft, DraftRun, Step
from planning.editing.state import pin_of, state_of
from planning.runs.models import Run, Timetable
from planning.runs.starting import start_run
from timetable_site.accounts.models import User


def reoptimise(draft: Draft, version: int, settings: Settings, user: User | None) -> Run:
    """Start a run in which every session of the draft may move unless it is pinned."""
    return _start(draft, version, settings, Run.Kind.AROUND_PINS, draft.state.sessions, user)


def repair(draft: Draft, version: int, settings: Settings, user: User | None) -> Run:
    """Start a run that makes the draft valid by moving as few sessions as possible.

    A session that has lost its room still has a period to keep, so it is handed over too.
    """
    current = tuple(session for session in draft.state.everything if session.period)
    return _start(draft, version, settings, Run.Kind.REPAIR, current, user)


@transaction.atomic
def _start(draft: Draft, version: int, settings: Settings, kind: Run.Kind, start: Sessions, user: User | None) -> Run:
    check_version(draft, version, user)
    settings = settings.model_copy(update={"pins": draft.state.pins})
    run = start_run(
        draft.term, user, settings, kind=kind, problem=draft.state.problem, starts=[start], label=str(draft)
    )
    DraftRun.objects.get_or_create(run=run, defaults={"draft": draft, "version": version})
    return run


def draft_run_of(run: Run) -> DraftRun | None:
    """Return the record that ties a run to its draft, if it has one.

    A search for more options belongs to the draft of the run to which it adds them.
    """
    return DraftRun.objects.select_related("draft__term").filter(run=root_of(run)).first()


def take_timetable(draft: Draft, version: int, timetable: Timetable, user: User | None) -> Step:
    """Replace the draft's sessions with the timetable's. The pins that the timetable satisfies are kept."""
    with changing(draft, version, user):
        taken = state_of(draft.term, timetable.sessions, timetable.run.term_revision)
        state = replace(taken, pinned=_carried_over(draft.state.pinned, taken.sessions))
        return add_step(draft, state, Step.Action.TAKE, [timetable.run.number, timetable.pk], user)


def _carried_over(pinned: Mapping[Session, str], sessions: Sessions) -> dict[Session, str]:
    carried: dict[Session, str] = {}
    for old, kind in sorted(pinned.items(), key=lambda item: (item[1] != "both", item[0] not in sessions)):
        meeting = [s for s in sessions if s.course == old.course and pin_of(s, kind) == pin_of(old, kind)]
        if meeting:
            new = min(meeting, key=lambda session: (session in carried, session != old))
            carried[new] = kind if carried.get(new, kind) == kind else "both"
    return carried
