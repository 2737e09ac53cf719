"""Finding a published programme, course, lecturer or room, whatever the case and the accents."""

from collections.abc import Iterator
from typing import NamedTuple

from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from optimizer.records import Room
from planning.publishing.audience import Reader
from planning.runs.grids import title_of
from planning.students.offers import course_kind, sessions_by_course
from planning.students.viewpoints import courses_with_events
from timetable_site.searching import plain, search_words

MOST_SHOWN = 20
HEADINGS = {"curriculum": _("Programmes"), "course": _("Courses"), "lecturer": _("Lecturers"), "room": _("Rooms")}
_SPELLED_OUT = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})


class Candidate(NamedTuple):
    name: str
    code: str
    detail: str
    pk: int


class Section(NamedTuple):
    heading: StrOrPromise
    shown: list[tuple[Candidate, str]]
    """The best matches, each with its address."""
    left_out: int


def find(reader: Reader, query: str) -> list[Section]:
    """Return what has every word of the query, among all that the reader may see. The best matches come first."""
    if not (words := [plain(word) for word in search_words(query)]):
        return []
    phrase, sections = " ".join(words), []

    def rank(found: Candidate) -> tuple[bool, bool, str, str]:
        name = plain(found.name)
        return phrase not in (name, plain(found.code)), not name.startswith(phrase), name, found.detail

    for kind, heading in HEADINGS.items():
        candidates = _courses(reader) if kind == "course" else _entries(reader, kind)
        if matches := sorted((own for own in candidates if _matches(own, words)), key=rank):
            shown = [(own, _address(reader, kind, own)) for own in matches[:MOST_SHOWN]]
            sections.append(Section(heading, shown, len(matches) - len(shown)))
    return sections


def _matches(candidate: Candidate, words: list[str]) -> bool:
    """The detail only narrows a search, so that "al" does not find every tutorial."""
    named = _searched(f"{candidate.name} {candidate.code}")
    others = [word for word in words if word not in named]
    return len(others) < len(words) and all(word in _searched(candidate.detail) for word in others)


def _searched(text: str) -> str:
    """A name with “ü” is found with “u” and with “ue”."""
    text = text.lower()
    return text if text.isascii() else plain(f"{text} {text.translate(_SPELLED_OUT)}")


def _entries(reader: Reader, kind: str) -> Iterator[Candidate]:
    for code, (pk, owner) in reader.entries(kind).items():
        yield Candidate(
            title_of(reader.problem, owner), code, (owner.site or "") if isinstance(owner, Room) else "", pk
        )


def _courses(reader: Reader) -> list[Candidate]:
    if "curriculum" not in reader.kinds:
        return []
    found = {row.pk: Candidate(str(row), row.code, "", row.pk) for row in courses_with_events(reader.version.term)}
    kinds: dict[object, str] = {}  # It is slow to translate the kind anew for each course.
    for version in (*reader.semester.versions_from_today(), reader.version):
        for pk, (first, *_others) in sessions_by_course(reader.semester.weekly(version)).items():
            course = first.course
            if (key := (course.kind, course.label, course.group)) not in kinds:
                kinds[key] = course_kind(first)
            found[pk] = Candidate(first.title, course.id, kinds[key], pk)
    return list(found.values())


def _address(reader: Reader, kind: str, candidate: Candidate) -> str:
    code = reader.version.term.code
    if kind == "course":
        return reverse("students:course", args=[code, candidate.pk])
    return reverse("publishing:timetable", args=[code], query={"by": kind, "of": candidate.code})
