"""Who may stop or delete a run."""

from django.utils.translation import gettext as _

from planning.runs.models import Run
from planning.terms.rights import NotYours, Rights


def may_manage(run: Run, rights: Rights) -> bool:
    """A planner of some departments may stop and delete only the runs that they started."""
    return rights.whole_term or bool(rights.in_term and rights.user and run.started_by_id == rights.user.pk)


def check_may_manage(run: Run, rights: Rights) -> None:
    if not may_manage(run, rights):
        raise NotYours(_("Somebody else started this run, so it is not yours to stop or delete."))
