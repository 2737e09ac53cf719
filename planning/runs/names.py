"""The names that Fairweek gives to drafts and runs, in the reader's language.

Such a name is stored as text, in the language of whoever caused it, and can be changed like any other. It is known
again by its wording, so a name that an earlier release stored follows the reader too.
"""

import re
from functools import cache

from django.conf import settings
from django.utils import translation
from django.utils.translation import gettext, gettext_noop

DRAFT = gettext_noop("Draft %(number)s")
VERSION = gettext_noop("Version %(number)s")
LAST_YEARS = gettext_noop("Last year’s timetable")
GENERATED = (
    DRAFT,
    VERSION,
    LAST_YEARS,
    gettext_noop("As in the class list"),
    gettext_noop("Copy of draft %(number)s"),
    gettext_noop("Draft %(number)s at its start"),
    gettext_noop("What run %(number)s could place"),
    gettext_noop("Based on version %(number)s"),
    gettext_noop("Copy of %(name)s"),
    gettext_noop("Improving on %(name)s"),
)
_PARTS = {"number": r"(?P<number>\d+)", "name": "(?P<name>.+)"}


def readable(name: str) -> str:
    """Return a generated name in the reader's language, and any other name as it is."""
    first, _, rest = name.partition(": ")
    if rest and _recognised(first)[0] == DRAFT:  # Release 0.1.0 put a draft's number before its name.
        return draft_name(rest)
    template, values = _recognised(name)
    if "name" in values:
        values["name"] = readable(values["name"])
    return gettext(template) % values if template else name


def draft_name(name: str) -> str:
    """A draft of a published version is stored under the version's name, and must not be mistaken for it."""
    template, values = _recognised(name)
    return gettext("Based on version %(number)s") % values if template == VERSION else readable(name)


def _recognised(name: str) -> tuple[str, dict[str, str]]:
    for template, pattern in _patterns():
        if found := pattern.fullmatch(name):
            return template, found.groupdict()
    return "", {}


@cache
def _patterns() -> list[tuple[str, re.Pattern[str]]]:
    patterns = []
    for template in GENERATED:
        for language, _name in settings.LANGUAGES:
            with translation.override(language):
                pieces = re.split(r"%\((\w+)\)s", gettext(template))
            source = "".join(_PARTS[piece] if i % 2 else re.escape(piece) for i, piece in enumerate(pieces))
            patterns.append((template, re.compile(source)))
    return patterns
