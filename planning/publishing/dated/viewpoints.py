"""Whose timetable is shown: which meetings belong in it, and how each looks there."""

from abc import ABC, abstractmethod
from dataclasses import replace
from functools import cached_property

from django.utils.translation import gettext, pgettext

from optimizer import Session
from optimizer.records import Course
from planning.publishing.dated.meeting import DatedMeeting, ids
from planning.publishing.dated.semester import Semester
from planning.publishing.dated.snapshots import Seen, changes_in_words
from planning.publishing.models import Version
from planning.runs.grids import Block, Owner, blocks_of, owners, title_of
from planning.terms.storage.layout import KINDS


class Viewpoint(ABC):
    """Unless `named` holds, its blocks name no lecturer."""

    def __init__(self, semester: Semester, *, named: bool = True) -> None:
        self.semester, self.named = semester, named
        self._blocks: dict[int, dict[int, Block]] = {}

    @property
    @abstractmethod
    def title(self) -> str: ...

    @abstractmethod
    def includes(self, meeting: DatedMeeting) -> bool:
        """It must not look at the meeting's date."""

    @abstractmethod
    def usual_blocks(self, version: Version) -> list[Block]:
        """Return the blocks of the version's usual week. The version has its content."""

    def weekly_blocks(self, version: Version) -> dict[int, Block]:
        """Return the same by their positions, and work them out only once."""
        if version.number not in self._blocks:
            self._blocks[version.number] = {block.index: self._shown(block) for block in self.usual_blocks(version)}
        return self._blocks[version.number]

    def block(self, meeting: DatedMeeting) -> Block:
        """Return the meeting as a block. Its `day` is still to be set."""
        usual = self.weekly_blocks(meeting.version).get(meeting.position) if meeting.version else None
        block = usual or self._shown(_plain_block(meeting))
        if not (meeting.planned or meeting.event):
            return block
        status, texts = "", []
        if meeting.cancelled:
            status, texts = "cancelled", [pgettext("a meeting", "Cancelled")]
        elif meeting.planned:
            texts = changes_in_words(meeting.planned, meeting, looking_back=True, named=self.named)
        if not status:
            status = "event" if meeting.event else "changed" if texts else ""
        block = replace(block, start=meeting.start, end=meeting.end, room=meeting.place, note=meeting.note)
        block.lecturers = [lecturer.name for lecturer in meeting.lecturers]
        block.status, block.status_text = status, " · ".join(texts)
        block.needs_time = block.needs_time or bool(status)
        if meeting.moved:  # Whom a tutorial's session fits is known only for its usual time.
            block.fit, block.fits = None, []
        return self._shown(block)

    def _shown(self, block: Block) -> Block:
        return block if self.named else replace(block, lecturers=[])


class EntryViewpoint(Viewpoint):
    """The timetable of the curriculum, lecturer or room with this primary key. `kind` is one of `OWNER_KINDS`."""

    def __init__(self, semester: Semester, kind: str, pk: int, *, named: bool = True) -> None:
        super().__init__(semester, named=named)
        self.kind, self.pk = kind, pk

    @cached_property
    def title(self) -> str:
        """An entry that no version has, such as a stand-in who has just joined, goes by its name of today."""
        for version in reversed(self.semester.versions):
            weekly = self.semester.weekly(version)
            if owner := self.owner_in(weekly.version):
                return title_of(weekly.problem, owner)
        return str(KINDS[self.kind].model.objects.filter(term=self.semester.term, pk=self.pk).first() or "")

    def owner_in(self, version: Version) -> Owner | None:
        known = version.entry_ids[self.kind]
        return next((owner for owner in owners(version.problem, self.kind) if known[owner.id] == self.pk), None)

    def includes(self, meeting: Seen) -> bool:
        if self.kind == "curriculum":
            return self.pk in meeting.shown_to
        if self.kind == "lecturer":
            return any(lecturer.id == self.pk for lecturer in meeting.lecturers)
        return any(room.id in self._floor for room in meeting.rooms)

    def usual_blocks(self, version: Version) -> list[Block]:
        owner = self.owner_in(version)
        return blocks_of(version.problem, version.sessions, owner, numbers=version.session_numbers) if owner else []

    def block(self, meeting: DatedMeeting) -> Block:
        block = super().block(meeting)
        if self.kind != "room" or not (meeting.planned or meeting.event):
            return block
        taken = gettext("Taken: %(room)s is in use") % {"room": meeting.place}
        return replace(block, taken="" if self.pk in ids(meeting.rooms) else block.taken or taken)

    @cached_property
    def _floor(self) -> set[int]:
        """The room, and those that share its floor in any version."""
        rooms = {self.pk}
        for version in self.semester.versions:
            weekly = self.semester.weekly(version)
            known = weekly.version.entry_ids["room"]
            for pair in ({known[code] for code in pair} for pair in weekly.problem.room_conflicts):
                rooms |= pair if self.pk in pair else set()
        return rooms


class WholeTerm(Viewpoint):
    @property
    def title(self) -> str:
        return str(self.semester.term)

    def includes(self, meeting: DatedMeeting) -> bool:
        return True

    def usual_blocks(self, version: Version) -> list[Block]:
        return blocks_of(version.problem, version.sessions, None, numbers=version.session_numbers)


def _plain_block(meeting: DatedMeeting) -> Block:
    """Return the block of an event, or of a session that is not in this timetable's usual week."""
    if meeting.weekly and meeting.version:
        course, session = meeting.weekly.course, meeting.version.sessions[meeting.position]
    else:
        label = meeting.kind or gettext("Booking")
        course, session = Course.model_construct(id="", name=meeting.title, label=label, seats=0), Session("", "", None)
    return Block(
        index=meeting.position if meeting.weekly else -1,
        session=session,
        course=course,
        day=0,
        slot=0,
        start=meeting.start,
        end=meeting.end,
        needs_time=True,
        room=meeting.place,
        lecturers=[lecturer.name for lecturer in meeting.lecturers],
        moved=False,
        number=meeting.weekly.number if meeting.weekly else None,
    )
