import io
from datetime import date, time
from pathlib import Path
from zipfile import ZipFile

import pytest
from openpyxl import Workbook

from optimizer.errors import InputError
from planning.sheets.tables.reading import read_tables


def xlsx(iso_dates=False):
    book, stream = Workbook(iso_dates=iso_dates), io.BytesIO()
    book.active.title, book.active["A1"] = "Old", "x"
    sheet = book.create_sheet("Things")
    for row in [["Code", "Value"], [7, "Öl  x"], [1.1], [], [date(2026, 10, 19), time(8, 30)], [110, "#REF!"]]:
        sheet.append(row)
    sheet["A2"].number_format, sheet["A3"].number_format = "000", "0.00"
    sheet.merge_cells("B2:B3")
    book["Old"].sheet_state, book.active = "hidden", 1
    book.save(stream)
    return stream.getvalue()


def strict():
    stream = io.BytesIO()
    with ZipFile(io.BytesIO(xlsx(iso_dates=True))) as source, ZipFile(stream, "w") as target:
        for name in source.namelist():
            text = source.read(name).decode().replace("<workbook ", '<workbook conformance="strict" ')
            for part in ("spreadsheetml", "officeDocument"):
                text = text.replace(f"schemas.openxmlformats.org/{part}/2006", f"purl.oclc.org/ooxml/{part}")
            target.writestr(name, text.replace("08:30:00", "08:29:59.99999999999712"))
    return stream.getvalue()


def ods(more=""):
    def cell(text, attributes='o:value-type="string"'):
        return f"<t:table-cell {attributes}><x:p>{text}</x:p></t:table-cell>"

    rows = [
        cell("Code") + cell("Value") + '<t:table-cell t:number-columns-repeated="16382"/>',
        cell("007", 'o:value-type="float" o:value="7"') + cell("Öl <x:s/>x", 't:number-rows-spanned="2"'),
        cell("1,10", 'o:value-type="float" o:value="1.1"') + "<t:covered-table-cell/>",
        "",
        cell("19.10.26", 'o:value-type="date" o:date-value="2026-10-19"')
        + cell("8:30 AM", 'o:value-type="time" o:time-value="PT08H30M00S"'),
        cell("110", 'o:value-type="float" o:value="110.00000000000001"') + cell("#REF!", 'c:value-type="error"'),
    ]
    prefixes = {"o": "office", "t": "table", "x": "text", "s": "style"}
    spaces = " ".join(f'xmlns:{p}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for p, name in prefixes.items())
    stream = io.BytesIO()
    with ZipFile(stream, "w") as archive:
        archive.writestr(
            "content.xml",
            f"""<o:document-content {spaces}
            xmlns:c="urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0">
            <s:style s:name="h"><s:table-properties t:display="false"/></s:style>
            <t:table t:name="Old" t:style-name="h"><t:table-row>{cell("x")}</t:table-row></t:table>
            <t:table t:name="Things">{"".join(f"<t:table-row>{row}</t:table-row>" for row in rows)}
            <t:table-row t:number-rows-repeated="1048570">{cell(more)}</t:table-row></t:table></o:document-content>""",
        )
    return stream.getvalue()


def xls():
    return (Path(__file__).parents[1] / "data/workbooks/things.xls").read_bytes()


@pytest.mark.parametrize("make", [xlsx, strict, ods, xls])
def test_every_kind_of_workbook_reads_the_same(make):
    old, things = read_tables(make(), "things", ())
    assert (old.is_hidden, things.is_hidden, things.name) == (True, False, "Things")
    assert {number: [cell.text for cell in cells] for number, cells in things.lines} == {
        1: ["Code", "Value"],
        2: ["007", "Öl  x"],
        3: ["1.10", "Öl  x"],
        5: ["2026-10-19", "08:30"],
        6: ["110", "#REF!"],
    }
    rows = dict(things.lines)
    assert (rows[5][0].as_date(), rows[5][1].stored, rows[6][0].as_whole()) == (date(2026, 10, 19), time(8, 30), 110)
    assert rows[6][1].fault


def test_a_row_that_repeats_past_the_limit_is_refused():
    with pytest.raises(InputError, match="150000 rows"):
        read_tables(ods("x"), "things", ())
