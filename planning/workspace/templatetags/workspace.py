"""`{% load workspace %}`: the next step on a term's overview."""

from typing import NamedTuple

from django import template
from django_stubs_ext import StrOrPromise

from optimizer.diagnosis import Checkup
from planning.terms.models import Term
from planning.terms.readiness import Step
from planning.terms.rights import Rights
from planning.workspace.stages import Progress, Stage

register = template.Library()


class StageLink(NamedTuple):
    label: StrOrPromise
    url: str
    state: str
    """It is passed, current or ahead."""


@register.simple_tag
def progress_of(term: Term, missing: Step | None, checkup: Checkup | None, rights: Rights) -> Progress:
    return Progress(term, missing, checkup, rights)


@register.filter
def stage_links(progress: Progress) -> list[StageLink]:
    links, state = [], "passed"
    for stage in Stage:
        label, route = stage.value
        url = progress.run.get_absolute_url() if stage is Stage.CHOOSE and progress.run else progress.url(route)
        if stage is progress.next_step.stage:
            links.append(StageLink(label, url, "current"))
            state = "ahead"
        else:
            links.append(StageLink(label, url, state))
    return links
