import csv
import io

import pytest
from django.http import HttpResponse
from openpyxl import load_workbook
from pypdf import PdfReader
from reportlab.pdfbase.pdfmetrics import getFont

from optimizer import Session
from planning.publishing.pdf.document import pdf_of
from planning.publishing.pdf.fonts import BOLD, REGULAR, wrapped
from planning.publishing.pdf.page_layout import lay_out
from planning.runs.grids import week_grid
from planning.terms.saving import save_entry
from tests.publishing.helpers import SESSIONS, published, small_term
from tests.runs.dated_week import dated_week

FILE = "/timetables/winter/timetable"
NAMES = ["Zażółć Gęślą-Jaźń", "Ευάγγελος Παπαδόπουλος", "Işıl Çağrı İnönü-Şahin"]  # fictional


def pages(response):
    return [" ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(response.content)).pages]


def crowded(count, periods):
    """A curriculum of electives, each in a room of its own."""
    codes = [f"E{number:03}" for number in range(count)]
    term = small_term(
        rooms=[{"id": f"R{code}", "seats": 10} for code in codes],
        courses=[{"id": code, "name": f"Advanced topics in subject {code}", "seats": 5} for code in codes],
        curricula=[{"id": "M", "elective": dict.fromkeys(codes, 1)}],
    )
    sessions = [Session(code, periods[i % len(periods)], f"R{code}") for i, code in enumerate(codes)]
    return published(term, sessions, public=True), codes


def test_a_pdf_is_a4_and_has_the_letters_of_each_name(term, client):
    for lecturer, name in zip(term.lecturers.all(), NAMES, strict=True):
        save_entry(lecturer, {"name": name}, None)
    published(term, SESSIONS, public=True)
    response = client.get(f"{FILE}.pdf?by=lecturer")
    reader = PdfReader(io.BytesIO(response.content))
    assert [round(side) for side in reader.pages[0].mediabox[2:]] == [842, 595]
    assert sorted(entry.title for entry in reader.outline) == sorted(NAMES)
    assert [name for name in NAMES if name in " ".join(pages(response))] == NAMES
    for font in (REGULAR, BOLD):
        assert set(map(ord, "".join(NAMES))) <= getFont(font).face.charToGlyph.keys()


def test_a_pdf_shows_a_long_session_once_and_the_dates_of_a_and_b_weeks(term, client):
    save_entry(term.curricula.get(), {"name": "<b>First</b> & only"}, None)
    published(term, SESSIONS, public=True)
    (text,) = pages(client.get(f"{FILE}.pdf?by=curriculum&of=Y1"))
    assert text.count("Optics") == text.count("Acoustics") == text.count("Fits this curriculum") == 1
    for part in ("<b>First</b> & only", "08:15–11:45 · Week A", "7 Dec – 11 Dec, 4 Jan – 8 Jan"):
        assert part in text


@pytest.mark.parametrize(
    ("count", "periods", "as_grid"),
    [
        (50, [f"{day} {start}" for day in ("Mon", "Tue", "Wed", "Thu", "Fri") for start in ("08:15", "10:15")], True),
        (50, ["Mon 08:15"], True),
        (150, ["Mon 08:15"], False),
    ],
)
def test_a_crowded_week_loses_nothing(db, client, count, periods, as_grid):
    version, codes = crowded(count, periods)
    text = " ".join(pages(client.get(f"{FILE}.pdf?by=curriculum&of=M")))
    assert [code for code in codes if text.count(f"subject {code}") != 1] == []
    layout = lay_out(week_grid(version.problem, version.sessions, version.problem.curricula[0]), 780, 510)
    assert bool(layout) == as_grid
    for page in layout:
        assert page.edges[-1] <= 510
        assert all(sum(p.heights) <= page.edges[p.row + p.length] - page.edges[p.row] for p in page.piles)


def test_a_dated_week_prints_events_at_any_time_with_status_and_note(db):
    (text,) = pages(HttpResponse(pdf_of(published(small_term(), SESSIONS), [dated_week()], "A week")))
    for part in ("Sat · 9 Jan", "Holiday", "Called off", "Early", "10:10–10:40", "09:00–21:30", "Bring a pen"):
        assert part in text


def test_a_word_that_is_too_long_is_broken_and_not_cut():
    word = "Donaudampfschifffahrtsgesellschaft"
    lines = wrapped(f"Die {word}", BOLD, 9, 50)
    assert "".join(lines) == f"Die {word}"
    assert max(getFont(BOLD).stringWidth(line, 9) for line in lines) <= 50


def test_tables_have_a_row_for_each_session_and_text_stays_text(term, client):
    save_entry(term.courses.get(code="LAB-A"), {"name": "=1+1"}, None)
    published(term, SESSIONS, public=True)
    rows = list(csv.reader(io.StringIO(client.get(f"{FILE}.csv").content.decode("utf-8-sig"))))
    assert len(rows) == 1 + len(SESSIONS)
    assert not [cell for row in rows for cell in row if cell.startswith("=")]
    sheet = load_workbook(io.BytesIO(client.get(f"{FILE}.xlsx?by=lecturer&of=BO").content)).active
    assert [cell.value for cell in sheet[2]][:8] == ["LAB-A", "=1+1", "Lecture", "Fri", "08:15", "11:45", "A", "LAB"]
    assert (sheet["B2"].data_type, sheet.max_row) == ("s", 3)
