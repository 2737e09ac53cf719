"""What the pages for single dates share: trying a change, and telling why it was refused."""

from collections.abc import Callable
from dataclasses import dataclass, field
from hashlib import sha256

from django.core.exceptions import ValidationError
from django.db import transaction
from django.forms import BaseForm
from django.http import HttpRequest
from django.utils.http import url_has_allowed_host_and_scheme

from planning.publishing.dated.obstacles import InTheWay
from planning.terms.rights import NotYours

PAGE_SIZE = 50


@dataclass
class Refusal:
    """Why nothing was stored. `semester/refusal.html` shows it."""

    errors: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    status: int = 200

    @property
    def consent(self) -> str:
        """The value of the checkbox with which the planner accepts these warnings, and no others."""
        return digest(self.warnings)


def attempt(request: HttpRequest, store: Callable[[bool], object], form: BaseForm | None = None) -> Refusal | None:
    """Call `store`, which is told whether to go on in spite of warnings. Errors of fields are added to the form."""
    try:
        with transaction.atomic():
            try:
                store(False)
            except InTheWay as refused:
                if refused.firm or request.POST.get("despite") != _refusal(refused).consent:
                    raise
                store(True)
    except InTheWay as refused:
        return _refusal(refused)
    except NotYours as error:
        return Refusal([str(error)], status=403)
    except ValidationError as error:
        refusal = Refusal()
        for name, texts in error.message_dict.items() if hasattr(error, "error_dict") else [("", error.messages)]:
            if form and form.is_bound and name in form.fields:
                form.add_error(name, texts)
            else:
                refusal.errors += texts
        return refusal
    return None


def digest(value: object) -> str:
    return sha256(repr(value).encode()).hexdigest()[:16]


def way_back(request: HttpRequest, default: str) -> str:
    """Return the page of this site from which the planner came."""
    url = request.GET.get("next", "")
    return url if url.startswith("/") and url_has_allowed_host_and_scheme(url, None) else default


def _refusal(refused: InTheWay) -> Refusal:
    texts = {obstacle.text: obstacle.firm for obstacle in refused.obstacles}
    return Refusal([text for text in texts if texts[text]], [text for text in texts if not texts[text]])
