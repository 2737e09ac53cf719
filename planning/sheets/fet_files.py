"""Reading a FET file for an import, keeping it with its term, and finding a timetable's codes in it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from optimizer import Problem, Session
from optimizer.errors import Fault, Unsupported
from optimizer.formats import read_problem
from optimizer.formats.decoding import decode
from optimizer.text import Text
from optimizer.timetable import Sessions
from planning.sheets.models import FetFile
from planning.terms.data import problem_of
from planning.terms.models import Term
from planning.terms.remap import periods_since, renamed_since


@dataclass(frozen=True)
class FetUpload:
    name: str
    content: bytes
    problem: Problem
    notes: list[Text]
    unsupported: tuple[Fault, ...] = ()
    """These hard constraints are left out."""

    def keep(self, term: Term) -> None:
        """Call this once the term holds the problem. The file replaces any earlier one."""
        FetFile(
            term=term,
            name=self.name,
            content=decode(self.content),
            term_revision=term.revision,
            notes_data=[note.model_dump(mode="json") for note in self.notes],
            lacks_hard_constraints=bool(self.unsupported),
        ).save()


def read_upload(name: str, content: bytes, skip_unsupported: bool) -> FetUpload:
    try:
        return FetUpload(name, content, *read_problem(content, name))
    except Unsupported as error:
        if not skip_unsupported:
            raise
        return FetUpload(name, content, *read_problem(content, name, skip_unsupported=True), error.faults)


def in_codes_of(file: FetFile, sessions: Iterable[Session], revision: int) -> Sessions:
    """Return the placed sessions of a timetable from that revision, with the codes and periods that the import gave."""
    term, placed = file.term, [session for session in sessions if session.period]
    if revision == file.term_revision:
        return tuple(placed)
    today, revisions = problem_of(term), (revision, file.term_revision)
    own, imported = (renamed_since(term, one) for one in revisions)
    periods = [periods_since(term, one, today) for one in revisions]
    course, room = (_Translation(own[kind], imported[kind]) for kind in ("course", "room"))
    period = _Translation(*periods)
    return tuple(Session(course(s.course), period(s.period), s.room and room(s.room)) for s in placed)


class _Translation:
    """It leads from a code in the timetable to today's, and from there back to the one in the file."""

    def __init__(self, since_timetable: Mapping[str, str], since_import: Mapping[str, str]) -> None:
        self._forward = since_timetable
        self._back = {new: old for old, new in since_import.items()}

    def __call__(self, code: str) -> str:
        latest = self._forward.get(code, code)
        return self._back.get(latest, latest)


def count_edits(file: FetFile, revision: int) -> int:
    """Count the changes to entries that lie between the import and that revision. The file has none of them."""
    first, last = sorted((file.term_revision, revision))
    return file.term.changes.filter(revision__gt=first, revision__lte=last).exclude(kind="term").count()
