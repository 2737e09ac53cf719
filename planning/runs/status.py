"""How far a run has come, and what holds it up."""

from dataclasses import dataclass

from django.conf import settings
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from planning.runs import wording
from planning.runs.models import Part, Run
from planning.runs.worker.heartbeat import live_workers


@dataclass(frozen=True)
class Status:
    text: str
    fraction: float = 0
    obstacle: str = ""
    """Why the run will not go on by itself, if something holds it up."""


def status_of(run: Run) -> Status:
    if not run.active:
        return Status(run.get_state_display(), 1)
    parts = list(run.parts.defer("summary"))
    fraction = sum(part.fraction * part.budget for part in parts) / sum(part.budget for part in parts)
    running = [part for part in parts if part.state == Part.State.RUNNING]
    if run.cancel_requested:
        text = _("Stopping")
    elif running:
        text = _activity(run, running)
    elif run.started_at:
        text = _("Waiting for a worker to carry on. What was found so far is kept.")
    elif ahead := Run.objects.filter(state__in=Run.ACTIVE, pk__lt=run.pk).count():
        text = ngettext("Waiting behind %(count)s run", "Waiting behind %(count)s runs", ahead) % {"count": ahead}
    else:
        text = _("Waiting for a worker")
    return Status(text, fraction, "" if running else _obstacle(parts))


def worker_warning() -> str:
    if live_workers():
        return ""
    return _("No worker is running, so runs have to wait. Ask your operator to start one.")


def _activity(run: Run, running: list[Part]) -> str:
    words = [str(wording.STAGES.get(running[0].stage, wording.STAGES["checking"]))]
    if len(running) > 1:
        words.append(_("%(count)s workers") % {"count": len(running)})
    if not run.settings.moves and (left := max(part.budget * (1 - part.fraction) for part in running)) >= 1:
        words.append(_("at most %(time)s left") % {"time": wording.duration(round(left))})
    return " · ".join(words)


def _obstacle(parts: list[Part]) -> str:
    if settings.REDIS_URL and any(part.state == Part.State.QUEUED and not part.sent_at for part in parts):
        return _("The queue (Redis) cannot be reached. The run is saved, and will start when it is back.")
    return worker_warning()
