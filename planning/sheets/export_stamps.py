"""The mark in an exported workbook or ZIP file that says which revision of which term it holds."""

import io
import re
from contextlib import suppress
from zipfile import ZipFile

from planning.terms.models import Term

PROPERTY = "Fairweek export"
"""The name of the workbook's custom property. In a ZIP file of CSV files, the stamp is the comment."""
_PROPERTIES = "docProps/custom.xml"
_MOST_BYTES = 100_000


def stamp_of(term: Term) -> str:
    return f"{_prefix(term)}{term.revision}"


def stamped_revision(term: Term, content: bytes) -> int | None:
    """Return the revision that the file states, if it is an export of this term."""
    text = b""
    with suppress(Exception), ZipFile(io.BytesIO(content)) as archive:  # the readers report a damaged file
        text = archive.comment
        with archive.open(_PROPERTIES) as properties:
            text += properties.read(_MOST_BYTES)
    found = re.search(re.escape(_prefix(term)).encode() + rb"(\d{1,9})", text)
    # A later revision than the term's own means that a backup was restored meanwhile.
    return int(found[1]) if found and int(found[1]) <= term.revision else None


def _prefix(term: Term) -> str:
    """A term's code can be changed and reused, so the moment of its creation identifies it."""
    return f"term {term.created_at.timestamp():.6f} revision "
