"""Making a draft, and its history. Every change is a step that can be undone.

Each function takes the `version` of the draft that the user saw. It raises ChangeRefused if somebody has changed the
draft since.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from django.db import transaction
from django.db.models import Max, Q
from django.utils.translation import gettext as _

from optimizer import limits
from planning.editing.models import Draft, Step
from planning.editing.state import Row, State, state_of
from planning.runs.models import Partial, Timetable
from planning.terms.models import Term
from planning.terms.rights import NotYours, Rights
from timetable_site.accounts.models import User

STEPS_KEPT = 200


class ChangeRefused(Exception):
    """Nothing was changed. The message tells the user why."""


@transaction.atomic
def make_draft(
    term: Term, rows: Iterable[Row], revision: int, user: User | None, name: str = "", origin: Timetable | None = None
) -> Draft:
    """Create a draft from `rows`, which are sessions in the codes that the term had at `revision`."""
    term = Term.objects.select_for_update(no_key=True).get(pk=term.pk)
    number = term.drafts.aggregate(last=Max("number", default=0))["last"] + 1
    draft = term.drafts.create(number=number, name=name[: limits.NAME_LENGTH], origin=origin, changed_by=user)
    rows = state_of(term, rows, revision).rows()
    draft.steps.create(number=0, action=Step.Action.START, rows=rows, term_revision=term.revision, user=user)
    return draft


def draft_from(timetable: Timetable, user: User | None) -> Draft:
    run = timetable.run
    return make_draft(run.term, timetable.sessions, run.term_revision, user, origin=timetable)


def draft_from_partial(partial: Partial, user: User | None) -> Draft:
    """The sessions that the run could not place wait in the draft."""
    run = partial.run
    name = _("What run %(number)s could place") % {"number": run.number}
    return make_draft(run.term, partial.sessions, run.term_revision, user, name)


def empty_draft(term: Term, user: User | None) -> Draft:
    """All the term's sessions wait in the draft."""
    return make_draft(term, [], term.revision, user)


def copy_draft(draft: Draft, user: User | None) -> Draft:
    name = _("Copy of draft %(number)s") % {"number": draft.number}
    return make_draft(draft.term, draft.state.rows(), draft.state.term_revision, user, name, draft.origin)


@contextmanager
def changing(draft: Draft, version: int, user: User | None) -> Iterator[None]:
    """Wait for other writers, bring `draft` up to date, and save it with a new version after the block.

    The change is refused if it has touched a session, or a pin, of a course that is not the user's.
    """
    with transaction.atomic():
        try:
            draft.refresh_from_db(from_queryset=Draft.objects.select_for_update(no_key=True))
        except Draft.DoesNotExist:
            raise ChangeRefused(_("This draft has been deleted.")) from None
        draft.term.refresh_from_db()
        vars(draft).pop("state", None)
        check_version(draft, version, user)
        rights = Rights(user, draft.term)
        before = None if rights.whole_term else draft.state
        yield
        if before:
            _check_own(draft, before, rights)
        draft.version, draft.changed_by = draft.version + 1, user
        draft.save()
    vars(draft).pop("state", None)


def _check_own(draft: Draft, before: State, rights: Rights) -> None:
    del draft.state
    try:
        rights.check("course", _courses_changed(before, draft.state))
    except NotYours as refusal:
        draft.position, draft.state = Draft.objects.get(pk=draft.pk).position, before
        raise ChangeRefused(str(refusal)) from None


def _courses_changed(before: State, after: State) -> list[str]:
    old, new = (Counter(map(tuple, state.rows())) for state in (before, after))
    return sorted({row[0] for row in (old - new) + (new - old)})


def may_go_to(draft: Draft, step: Step, rights: Rights) -> bool:
    """Whether undoing or redoing up to this step would change only sessions that are the planner's."""
    if rights.whole_term or not rights.in_term:
        return rights.whole_term
    return all(rights.may_edit("course", code) for code in _courses_changed(draft.state, step.state))


def may_manage(draft: Draft, rights: Rights) -> bool:
    """A planner of some departments may rename and delete only a draft that nobody else has worked on."""
    return rights.whole_term or (rights.in_term and not draft.steps.filter(~Q(user=rights.user)).exists())


def check_may_manage(draft: Draft, rights: Rights) -> None:
    if not may_manage(draft, rights):
        raise NotYours(_("Others have worked on this draft, so it is not yours to rename or delete."))


def check_version(draft: Draft, version: int, user: User | None) -> None:
    if draft.version == version:
        return
    if draft.changed_by in (None, user):
        raise ChangeRefused(_("This draft was changed in another window, so nothing was done. This is how it is now."))
    message = _("%(name)s has just changed this draft, so nothing was done. This is how it is now.")
    raise ChangeRefused(message % {"name": draft.changed_by})


def add_step(draft: Draft, state: State, action: Step.Action, details: Sequence[Any], user: User | None) -> Step:
    """Record a new step. Call it inside `changing`.

    The steps that had been undone are dropped. So are the oldest ones, apart from the draft's start.
    """
    draft.steps.filter(number__gt=draft.position).delete()
    draft.position += 1
    draft.steps.filter(number__gt=0, number__lte=draft.position - STEPS_KEPT).delete()
    return draft.steps.create(
        number=draft.position,
        action=action,
        details=details,
        rows=state.rows(),
        term_revision=state.term_revision,
        user=user,
    )


def undo(draft: Draft, version: int, user: User | None) -> Step:
    """Go back one step, and return the step that was undone."""
    with changing(draft, version, user):
        steps = list(draft.steps.defer("rows").filter(number__lte=draft.position).reverse()[:2])
        if len(steps) < 2:
            raise ChangeRefused(_("There is nothing to undo."))
        draft.position = steps[1].number
    return steps[0]


def redo(draft: Draft, version: int, user: User | None) -> Step:
    with changing(draft, version, user):
        if not (step := draft.steps.defer("rows").filter(number__gt=draft.position).first()):
            raise ChangeRefused(_("There is nothing to redo."))
        draft.position = step.number
    return step
