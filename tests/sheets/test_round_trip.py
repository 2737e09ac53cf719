import io
import json

import pytest
from django.core.management import CommandError, call_command
from django.utils import translation
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl import load_workbook

from optimizer.diagnosis import check
from optimizer.errors import InputError
from planning.sheets.example import example
from planning.sheets.exporting import FILE_TYPES
from planning.sheets.template import template_workbook
from planning.terms.data import problem_in, term_data
from planning.terms.models import Term
from planning.terms.schema import clean_data, empty_data
from tests.sheets.helpers import read, sample_data
from tests.terms.samples import DATA, imported


def run(*arguments):
    call_command(*map(str, arguments), stdout=(out := io.StringIO()))
    return out.getvalue()


def without_blanks(file):
    """In an instance file, null and an empty list mean the same as leaving the key out."""
    return json.loads(
        file.read_bytes(), object_hook=lambda part: {k: v for k, v in part.items() if v not in (None, [])}
    )


@pytest.mark.django_db
@pytest.mark.parametrize("out", ["term.xlsx", "csv/"])
@pytest.mark.slow
def test_a_term_comes_back_unchanged_and_importing_twice_adds_nothing(tmp_path, out):
    run("import_term", "first", DATA / "campus-a.json")
    run("export_term", "first", "--out", f"{tmp_path}/{out}")
    files = list((tmp_path / out).glob("*.csv")) or [tmp_path / out]
    run("import_term", "second", *files)
    run("export_term", "second", "--out", tmp_path / "back.json")
    assert without_blanks(tmp_path / "back.json") == without_blanks(DATA / "campus-a.json")
    assert run("import_term", "second", tmp_path / out) == "second: 0 added, 0 changed, 0 removed.\n"
    assert Term.objects.get(code="second").revision == 1


@pytest.mark.django_db
def test_an_unknown_lecturer_in_row_97_is_named_and_nothing_is_saved(tmp_path):
    term = imported("campus-a")
    before = term_data(term)
    book = load_workbook(io.BytesIO(FILE_TYPES["xlsx"].write(before)))
    book["Rooms"]["C2"], book["Courses"]["G97"] = 1, "L0211"
    book.save(tmp_path / "term.xlsx")
    for code in ("campus-a", "other"):
        with pytest.raises(CommandError) as refusal:
            run("import_term", code, tmp_path / "term.xlsx")
        assert str(refusal.value).splitlines()[1:] == [
            "Courses, row 97, column G (Lecturers): There is no lecturer “L0211”. Did you mean “L021”?"
        ]
    assert (term_data(term), Term.objects.count()) == (before, 1)


@pytest.mark.django_db
def test_the_command_previews(tmp_path):
    term = imported("department")
    room = term.rooms.first()
    (tmp_path / "rooms.csv").write_text(f"Code,Seats\n{room.code},1\n")
    assert f"Seats: {room.seats} → 1" in run("import_term", term.code, tmp_path, "--preview")
    assert term.rooms.first().seats == room.seats


@pytest.mark.parametrize("language", ["en", "de"])
def test_the_template_has_drop_downs_and_its_examples_count_only_once_they_are_copied(language):
    with translation.override(language):
        content, expected = template_workbook(), example()
    with pytest.raises(InputError, match="no rows yet"):
        read({"template.xlsx": content})
    book = load_workbook(io.BytesIO(content))
    for title, *cells in book.worksheets[-2].iter_rows(min_row=2, values_only=True):
        if title:
            sheet = book[title]
        elif any(cells):
            sheet.append(cells)
    book.save(stream := io.BytesIO())
    prepared = read({"template.xlsx": stream.getvalue()})
    assert (prepared.data, prepared.notes) == (expected, [])
    assert check(problem_in(expected)).errors == []
    offered = []
    for rule in book.worksheets[6].data_validations.dataValidation:
        if rule.type == "list":
            title, area = rule.formula1.split("!")
            offered.append([cell.value for (cell,) in book[title.strip("'")][area][:3]])
    assert ["L01", "L02", None] in offered
    assert {"en": ["lecture", "exercise", "tutorial"], "de": ["Vorlesung", "Übung", "Tutorium"]}[language] in offered


@pytest.mark.parametrize(
    ("name", "suffix", "language"),
    [("campus-extended", "zip", "en"), ("faculty", "zip", "de"), ("faculty", "xlsx", "en")],
)
def test_terms_with_every_key_come_back(name, suffix, language):
    data = sample_data(name) | {"travel": False, "long_pause": 45}
    with translation.override(language):
        content = FILE_TYPES[suffix].write(data)
    assert read({f"term.{suffix}": content}).data == data


pieces = ["007", "1.10", "1-Oct", " (2)", "Mo", "8:00", "_x0041_", "Code", *"=+-@'\",;|\\ ä𝔸a1"]
texts = st.lists(st.sampled_from(pieces), min_size=1, max_size=3).map("".join).map(str.strip).filter(bool)
codes = st.lists(texts, min_size=3, max_size=3, unique=True)


@settings(max_examples=25, derandomize=True, deadline=None, database=None)
@given(codes, codes, st.floats(0, 10**6), st.sampled_from(["xlsx", "zip"]), st.sampled_from(["en", "de"]))
def test_any_text_comes_back(codes, days, amount, suffix, language):
    periods = [f"{day} 08:00" for day in days]
    values = {
        "name": codes[0],
        "days": days,
        "closed": periods,
        "rooms": [{"id": c, "name": c, "seats": 0, "features": codes, "penalty": amount, "site": c} for c in codes],
        "lecturers": [{"id": code, "max_per_day": 0} for code in codes],
        "courses": [{"id": c, "module": c, "seats": 1, "lecturers": codes, "rooms": [c]} for c in codes],
        "curricula": [{"id": codes[0], "mandatory": codes[:1], "elective": dict.fromkeys(codes[1:], 2)}],
        "different_days": [codes[:2], codes[1::-1]],
        "period_groups": [{"name": codes[0], "periods": [], "max": 0}],
        "period_penalties": dict.fromkeys(periods, amount),
        "weights": {"same_day": 0, "room_change": amount},
        "holidays": [{"name": codes[1], "starts_on": "2026-12-24", "ends_on": "2026-12-24"}] * 2,
    }
    data = clean_data(empty_data() | values)
    with translation.override(language):
        content = FILE_TYPES[suffix].write(data)
    assert json.dumps(read({f"term.{suffix}": content}).data) == json.dumps(data)
