"""The fields of an entry that concern only planners: its department and its notes. The optimizer never sees them."""

import re
from typing import Annotated

from pydantic import AfterValidator, Field
from pydantic_core import PydanticCustomError

from optimizer.descriptions import About
from optimizer.fields import Code
from optimizer.text import say

NOTES_LENGTH = 2_000
_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f\ud800-\udfff\ufffe\uffff]")


def _lines(text: str) -> str:
    """Browsers and spreadsheets end lines in different ways, which must not count as a change."""
    text = re.sub(r"\r\n?", "\n", text).replace("\t", " ").strip()
    if _CONTROL.search(text):
        raise PydanticCustomError("control_character", "control character")
    return text


DepartmentName = Annotated[
    Code | None,
    About(
        say("Department"),
        say("Planners who are limited to other departments can see it, but not change it."),
        headers="Department|Fachbereich|Abteilung",
    ),
]
"""A department that the site does not have yet is made by naming it."""

Notes = Annotated[
    str,
    Field(max_length=NOTES_LENGTH),
    AfterValidator(_lines),
    About(
        say("Notes"),
        say("For planners, and never published. People who ask for their data get the notes about them."),
        headers="Notes|Notizen|Note|Notiz",
    ),
]
