"""How far a term is from being ready to optimise."""

from typing import NamedTuple

from django.core.cache import cache
from django.db.models import Sum
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from optimizer.diagnosis import Checkup, check
from planning.terms.data import problem_of
from planning.terms.models import Term


class Step(NamedTuple):
    route: str
    label: StrOrPromise
    why: StrOrPromise
    done: bool


def counts_of(term: Term) -> dict[str, int]:
    counts = {key: getattr(term, key).count() for key in ("courses", "lecturers", "rooms", "curricula", "rules")}
    return counts | term.courses.aggregate(total=Sum("sessions", default=0))


def lacks_rooms(term: Term, counts: dict[str, int]) -> bool:
    """A term needs no rooms if it has courses and none of them takes one."""
    return not counts["rooms"] and (not counts["courses"] or term.courses.filter(no_room=False).exists())


def steps_of(term: Term, counts: dict[str, int]) -> list[Step]:
    """What to enter, beginning with the module's form, which also makes the rooms, lecturers and curricula."""
    return [
        Step("terms:module_add", _("Add courses"), _("These are what gets a time and a room."), counts["courses"] > 0),
        Step("terms:room_add", _("Add rooms"), _("Most sessions need one."), not lacks_rooms(term, counts)),
        Step("terms:lecturer_add", _("Add lecturers"), _("So that nobody is booked twice."), counts["lecturers"] > 0),
        Step(
            "terms:curriculum_add",
            _("Add curricula"),
            _("They say which courses the same students attend."),
            counts["curricula"] > 0,
        ),
        Step(
            "terms:settings",
            _("Set the dates"),
            _("Calendars need them, and so do courses that run in some weeks only."),
            bool(term.starts_on and term.ends_on),
        ),
    ]


def checkup_of(term: Term) -> Checkup:
    """The quick check, made once for each revision of the term."""
    key = f"checkup:{term.pk}:{term.created_at.timestamp()}:{term.revision}"
    if (checkup := cache.get(key)) is None:
        checkup = check(problem_of(term))
        cache.set(key, checkup, 3600)
    return checkup
