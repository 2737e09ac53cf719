"""Reading a class list as a new term, and storing that term with a draft of its timetable."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from hashlib import sha256
from typing import Any, TypedDict

from django.db import transaction
from django.utils.translation import gettext

from optimizer import Session, limits, score
from optimizer.errors import Fault, InputError
from optimizer.formats.decoding import shown
from optimizer.grid import split_period
from optimizer.scoring import Case
from optimizer.text import Text, say
from planning.class_lists import cell_texts
from planning.class_lists.duplicates import with_one_spelling
from planning.class_lists.fields import FIELDS, Columns, fit
from planning.class_lists.joining import joined, with_cross_listings
from planning.class_lists.meetings import Meeting, Report, grouped
from planning.class_lists.models import ClassList, RememberedColumns
from planning.class_lists.rows import meetings_in
from planning.class_lists.series import weekly
from planning.class_lists.single_dates import SingleDates
from planning.class_lists.slots import with_few_enough_starts
from planning.class_lists.table import ListTable
from planning.class_lists.term_calendar import between, with_weeks, within_a_year
from planning.class_lists.term_data import NewTerm
from planning.editing.drafting import make_draft
from planning.sheets.tables.cells import folded
from planning.terms.data import problem_in
from planning.terms.importing import apply_data
from planning.terms.models import Term
from planning.terms.schema import Data, clean_data
from timetable_site.accounts.models import User


@dataclass(frozen=True)
class Choices:
    """What the planner has said about a list."""

    columns: Columns
    only: cell_texts.Only = field(default_factory=dict)
    answers: Mapping[str, str] = field(default_factory=dict)
    first: date | None = None
    last: date | None = None


class ListedMeeting(TypedDict):
    """A session as the list had it. Entries are known by their primary keys, which survive a renaming."""

    course: int
    weekday: int
    start: int
    end: int
    room: int | None
    lecturers: list[int]
    rows: list[int]


class Reading:
    """A class list as it is understood with some choices. Making one raises InputError and stores nothing.

    `report` is filled on the way, so that its questions can be shown even after an error.
    """

    def __init__(self, table: ListTable, choices: Choices, report: Report) -> None:
        self.table, self.choices, self.report = table, choices, report
        columns = choices.columns
        _check_columns(table, columns)
        report.guesses += table.notes
        rows = cell_texts.filled_down(table, columns, report)
        self.only = cell_texts.one_term(table, columns, rows, choices.only, report)
        self.rows = {at: rows[at] for at in cell_texts.chosen_rows(table, rows, self.only)}
        texts = cell_texts.texts_of(table.headers, columns, self.rows, report)
        course_header = table.headers[columns["course"][0]] if "course" in columns else ""
        has_sections = "section" not in columns and fit(course_header, FIELDS["section"].headers) > 0
        meetings = meetings_in(texts, report, codes_have_sections=has_sections)
        meetings = within_a_year(between(meetings, choices.first, choices.last, report), report)
        meetings, self.spellings = with_one_spelling(meetings, report)
        listed = joined(meetings, report)
        meetings = weekly(listed, report)
        if not meetings:
            raise InputError(_why_nothing(table, report))
        meetings, calendar = with_weeks(meetings, report)
        self.meetings = with_few_enough_starts(with_cross_listings(meetings, report), report)
        for row in {row for meeting in (*self.meetings, *report.events) for row in meeting.rows} & report.unused.keys():
            report.remark([row], say("A part of it is left out. %(reason)s", reason=report.unused.pop(row)))
        _check_size(table, self.meetings)
        self.new = NewTerm(self.meetings, listed, report)
        self.data: Data = clean_data(self.new.data() | calendar)

    @property
    def sessions(self) -> list[Session]:
        return [session for session, _ in self.new.sessions()]

    def texts_of(self, row: int) -> list[str]:
        return [cell.text for cell in self.rows[row]]

    @cached_property
    def clashes(self) -> list[Case]:
        return each_once(score(problem_in(self.data), self.sessions).violations)

    @transaction.atomic
    def store(self, code: str, user: User | None = None, **values: Any) -> ClassList:
        """Make the term, with further `values` such as its name. Raises Django's ValidationError for a bad code."""
        term, name = Term(code=code), shown(self.table.name)
        apply_data(term, self.data | values, user, source=name)
        term.refresh_from_db()
        draft = make_draft(term, self.sessions, term.revision, user, gettext("As in the class list"))
        single_dates = SingleDates(term, self.new, self.report)
        single_dates.store_events(user)
        single_dates.store_changes()
        courses, rooms, lecturers = (
            dict(own.values_list("code", "pk")) for own in (term.courses, term.rooms, term.lecturers)
        )
        people = {name: lecturers[own] for name, own in self.new.lecturers.items()}
        position = {row: at for at, row in enumerate(self.rows)}
        spellings = defaultdict(list)
        for written, usual in self.spellings.items():
            spellings[people[usual]].append(written)
        return ClassList.objects.create(
            term=term,
            draft=draft,
            file_name=name,
            separator=self.table.separator,
            headers=self.table.headers,
            columns=self.choices.columns,
            answers={question.key: question.answer for question in self.report.questions},
            rows=list(map(self.texts_of, self.rows)),
            numbers=[self.table.numbers[at] for at in self.rows],
            meetings=[
                ListedMeeting(
                    course=courses[session.course],
                    weekday=meeting.weekday,
                    start=meeting.start,
                    end=meeting.end,
                    room=rooms.get(session.room or ""),
                    lecturers=sorted(people[name] for name in meeting.lecturers),
                    rows=[position[row] for row in meeting.rows],
                )
                for session, meeting in self.new.sessions()
            ],
            spellings=spellings,
            unused=_stored(self.report.unused, position),
            remarks=_stored(self.report.remarks, position),
            guesses=[text.model_dump() for text in self.report.guesses],
            guessed_seats={rooms[own]: seats for own, seats in self.new.guessed_seats.items()},
        )


def by_text(texts: Mapping[int, Text]) -> list[tuple[Text, list[int]]]:
    """Return each text with its rows, the commonest first."""
    alike = grouped(sorted(texts), lambda row: str(texts[row])).values()
    return [(texts[rows[0]], rows) for rows in sorted(alike, key=len, reverse=True)]


def each_once(clashes: Iterable[Case]) -> list[Case]:
    """The scorer reports two long classes that overlap once for each slot, and for each set of weeks."""

    def likeness(case: Case) -> tuple[object, ...]:
        days = frozenset(split_period(period)[0] for period in case.periods)
        return case.name, frozenset(case.courses), days, case.lecturer, case.curriculum, case.rule

    return [alike[0] for alike in grouped(clashes, likeness).values()]


def row_text(texts: Sequence[str], columns: Columns) -> str:
    """Return the cells of a row that are read, on one line."""
    used = sorted({at for positions in columns.values() for at in positions})
    return " · ".join(" ".join(texts[at].split()) for at in used if texts[at])


def remembered_columns(table: ListTable) -> Columns | None:
    return RememberedColumns.objects.filter(headers_hash=_hash(table)).values_list("columns", flat=True).first()


def remember_columns(table: ListTable, columns: Columns) -> None:
    RememberedColumns.objects.update_or_create(headers_hash=_hash(table), defaults={"columns": columns})


def _hash(table: ListTable) -> str:
    return sha256("\n".join(map(folded, table.headers)).encode()).hexdigest()


def _stored(texts: Mapping[int, Text], position: Mapping[int, int]) -> list[Any]:
    return [[text.model_dump(), [position[row] for row in rows]] for text, rows in by_text(texts)]


def _check_columns(table: ListTable, columns: Columns) -> None:
    causes = []
    if not columns.keys() & {"course", "name"}:
        causes.append(say("No column is known to hold the course."))
    if not columns.keys() & {"time", "start"}:
        causes.append(say("No column is known to hold the time or the start. A class list has one row for each class."))
    if causes:
        raise InputError(Fault(shown(table.name), cause) for cause in causes)


def _check_size(table: ListTable, meetings: list[Meeting]) -> None:
    if len(meetings) > limits.SESSIONS:
        cause = say("A term may have at most %(limit)s sessions a week.", limit=limits.SESSIONS)
        raise InputError.at(shown(table.name), cause)


def _why_nothing(table: ListTable, report: Report) -> list[Fault]:
    faults = [Fault(shown(table.name), say("No row gives a weekly meeting. A class list has one row for each class."))]
    for reason, rows in by_text(report.unused)[:5]:
        faults.append(Fault(say("%(sheet)s, row %(row)s", sheet=shown(table.name), row=table.numbers[rows[0]]), reason))
    return faults
