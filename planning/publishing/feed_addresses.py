"""Calendar addresses. A calendar app cannot sign in, so a private address carries a key to its one calendar."""

from django.urls import reverse
from django.utils.crypto import constant_time_compare, salted_hmac

from planning.publishing.models import Publication


def feed_path(publication: Publication, kind: str, entry_id: int, *, private: bool = True) -> str:
    """Return the path of a calendar.

    It holds the entry's primary key, which survives a renaming. Only a private path works while the timetable is not
    public.
    """
    query = {"key": _key(publication, kind, entry_id)} if private else None
    return reverse("publishing:feed", args=[publication.term.code, kind, entry_id], query=query)


def opens(key: str, publication: Publication, kind: str, entry_id: int) -> bool:
    return constant_time_compare(key, _key(publication, kind, entry_id))


def _key(publication: Publication, kind: str, entry_id: int) -> str:
    return salted_hmac("calendar", f"{kind} {entry_id}", publication.secret, algorithm="sha256").hexdigest()[:32]
