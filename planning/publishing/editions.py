"""Pages, files and feeds are built once from a version, and again only when something that they show has changed."""

import hashlib
from collections.abc import Callable
from importlib.metadata import version as package_version
from pathlib import Path

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.utils.cache import get_conditional_response, patch_cache_control
from django.utils.timezone import get_current_timezone_name
from django.utils.translation import get_language

from planning.publishing import file_cache
from planning.publishing.dated.weekly import weekly_of
from planning.publishing.models import CONTENT, Version

LIBRARIES = ("django", "icalendar", "openpyxl", "reportlab", "tzdata")


def code_digest() -> str:
    """Return a digest of the source, templates, translations and fonts, and of the versions of the libraries."""
    packages = Path(settings.PACKAGE_DIR).parent
    folders = [packages / name for name in ("optimizer", "planning", "timetable_site")]
    digest = hashlib.sha256(" ".join(map(package_version, LIBRARIES)).encode())
    for folder in (*folders, Path(settings.ASSETS_DIR) / "templates"):
        for path in sorted(path for path in folder.rglob("*") if path.suffix in (".py", ".html", ".mo", ".ttf")):
            digest.update(path.read_bytes())
    return digest.hexdigest()


# This is read along with the code, because an upgrade may replace the files while the process still runs.
CODE = code_digest()


def load_content(version: Version) -> None:
    """Give a version that was read without its content the one that this process has already parsed."""
    loaded = weekly_of(version).version
    for name in (*CONTENT, "problem", "sessions"):
        setattr(version, name, getattr(loaded, name))


class Edition:
    """One page, file or feed of a version, in the reader's language. Naming it reads none of the version's content.

    `request_parts` must hold all else that it depends on, such as what was asked for and what the reader may see.
    Whether the reader may have it at all is for the view to check first.
    """

    def __init__(self, version: Version, *request_parts: object) -> None:
        self.version, self._facts = version, _facts(version)
        parts = (CODE, get_language(), get_current_timezone_name(), self._facts, request_parts)
        self.key = hashlib.sha256(repr(parts).encode()).hexdigest()

    def content(
        self, build: Callable[[], bytes], *, costly: bool = False, keep: Callable[[bytes], bool] = bool
    ) -> bytes:
        """Return what was built before. Failing that, load the version's content and build it.

        `keep` is asked about what was built. It refuses the answers to made-up addresses, of which there is no end.
        """

        def load_and_build() -> bytes:
            load_content(self.version)
            return build()

        return file_cache.fetch(self.key, load_and_build, self._is_current, costly=costly, keep=keep)

    def answer(self, request: HttpRequest, respond: Callable[[], HttpResponse], *more: object) -> HttpResponse:
        """Answer 304 if the reader has this edition, and else call `respond`. `more` is what it adds to the content."""
        # The tag is weak, because a file that is built again has another time of creation in it.
        tag = f'W/"{hashlib.sha256(repr((self.key, more)).encode()).hexdigest()[:32]}"'
        response = get_conditional_response(request, etag=tag) or respond()
        response["ETag"] = tag
        patch_cache_control(response, private=True, no_cache=True)
        return response

    def _is_current(self) -> bool:
        now = Version.objects.defer(*CONTENT).select_related("term").filter(pk=self.version.pk).first()
        return now is not None and _facts(now) == self._facts


def _facts(version: Version) -> tuple[object, ...]:
    """Return what identifies the version's content, and all that is shown with it but not frozen."""
    term = version.term
    holidays = sorted(term.holidays.values_list("starts_on", "ends_on"))
    corrections = sorted(term.week_corrections.values_list("date", "week"))
    swaps = sorted(term.day_swaps.values_list("date", "follows"))
    dates = term.starts_on, term.ends_on, term.time_zone, holidays, corrections, swaps
    versions = list(term.versions.values_list("pk", "published_at", "stamp", "withdrawn_at"))
    return version.pk, versions, term.code, term.name, dates, term.updates.values_list("pk").last()
