"""Calendar addresses. A calendar app cannot sign in, so a private address carries a key to its one calendar."""

import hashlib
from collections.abc import Iterable
from typing import Any

from django.db import transaction
from django.urls import reverse
from django.utils.crypto import constant_time_compare, salted_hmac

from planning.publishing.models import Publication
from planning.terms.models import Term


def feed_path(publication: Publication, kind: str, entry_id: int, *, private: bool = True) -> str:
    """Return the path of a calendar.

    It holds the entry's primary key, which survives a renaming. Only a private path works while the timetable is not
    public.
    """
    query = {"key": _key(publication, kind, entry_id)} if private else None
    return reverse("publishing:feed", args=[publication.term.code, kind, entry_id], query=query)


def opens(key: str, publication: Publication, kind: str, entry_id: int) -> bool:
    if not key:
        return False
    if constant_time_compare(key, _key(publication, kind, entry_id)):
        return True
    digest = hashlib.sha256(f"{_seed(publication, kind, entry_id)} {key}".encode()).hexdigest()
    return publication.earlier_keys.filter(digest=digest).exists()


@transaction.atomic
def replace_keys(term_id: int, lecturer_ids: Iterable[int]) -> None:
    """End the private links to these lecturers' calendars for good, and give them new ones."""
    if publication := Publication.objects.select_for_update(no_key=True).filter(term=term_id).first():
        for calendar in (f"lecturer {pk}" for pk in lecturer_ids):
            publication.key_changes[calendar] = publication.key_changes.get(calendar, 0) + 1
        publication.save(update_fields=["key_changes"])


def follow_addresses(term: Term, former: dict[int, str], **_: Any) -> None:
    """Shut out whoever reads a lecturer's former address. A first address shuts out nobody, so the link stays."""
    replace_keys(term.pk, [pk for pk, address in former.items() if address])


def _seed(publication: Publication, kind: str, entry_id: int) -> str:
    calendar = f"{kind} {entry_id}"
    return f"{publication.secret} {calendar} {publication.key_changes.get(calendar, 0)}"


def _key(publication: Publication, kind: str, entry_id: int) -> str:
    """The installation's secret key signs it, so it cannot be made from a copy of the database."""
    return salted_hmac("calendar", _seed(publication, kind, entry_id), algorithm="sha256").hexdigest()[:32]
