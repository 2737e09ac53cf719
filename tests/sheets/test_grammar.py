import pytest

from planning.sheets.tables import BadValue, Cell
from planning.sheets.tables.clocks import has_decimal_hours, span_in
from planning.sheets.tables.grammar import Grammar, clock_text
from planning.terms.day_names import languages_of, weekday_of
from planning.terms.weeks import weekdays


def written(span):
    return "-".join(clock_text(time) for time in span[:2] if time is not None)


def read(text):
    found = Grammar().read(text)
    return "; ".join(" ".join(["".join(map(str, days)), *map(written, spans)]).strip() for days, spans in found)


DAYS = {
    "024": [
        "MWF",
        "M/W/F",
        "m w f",
        "Mon, Wed and Fri",
        "MoWeFr",
        "MoMiFr",
        "Mo., Mi. u. Fr.",
        "lundi, mercredi et vendredi",
    ],
    "13": ["TR", "TTh", "TTH", "TuTh", "Tues & Thurs", "Di+Do", "T/Th", "terça-feira, quinta-feira"],
    "3": ["R", "TH", "Th", "donnerstags", "Thursdays", "czwartek", "giovedi", "Четверг"],
    "01234": [
        "Mo-Fr",
        "M-F",
        "MTWRF",
        "MTWTF",
        "MTWThF",
        "Monday to Friday",
        "von Montag bis Freitag",
        "lunes a viernes",
    ],
    "0234": ["MWTHF", "Mon, Wed–Fri"],
    "6012": ["Sun-Wed", "UMTW"],
}
TIMES = {
    "08:30": ["8.30", "0830", "830", "8h30", "08:30:00", "8:30 a.m.", "8.30 Uhr"],
    "18:00": ["6:00", "6 pm", "6p", "18h", "1800"],
    "06:00": ["06:00", "6 am"],
    "20:00-22:00": ["8-10 pm", "8pm-10", "20–22 Uhr", "from 8 to 10 PM", "2000-2200"],
    "11:00-13:00": ["11-1 pm", "11-1", "11am - 1pm", "11-13"],
    "08:00-22:00": ["8am-10pm", "8-22", "08:00-10 pm"],
    "09:00-17:00": ["9-5", "9-5 pm"],
    "14:00-16:00": ["2-4", "2:00-4:00 PM"],
    "12:30-13:20": ["12:30PM - 1:20PM", "12:30-1:20"],
    "08:15-09:45": ["8-10 c.t.", "8 c.t. - 10", "8-10 Uhr (c.t.)", "8:15-9:45 ct"],
    "08:00-10:00": ["8-10 s.t.", "8 bis 10"],
    "14:00-24:00": ["from 2 pm", "ab 14 Uhr"],
    "00:00-12:00": ["until noon", "vormittags", "bis 12"],
}


@pytest.mark.parametrize("meaning", DAYS | TIMES)
def test_spellings_of_the_same_days_or_times(meaning):
    spellings = (DAYS | TIMES)[meaning]
    assert {text: read(text) for text in spellings} == dict.fromkeys(spellings, meaning)


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("Mon, Wed 10:00-12:00", "02 10:00-12:00"),
        ("am Montag; Di am, Mi", "0; 1 00:00-12:00; 2"),
        ("Mon, Tue\n8-10", "01 08:00-10:00"),
        ("Fri all day", "4"),
        ("Mon; Wed 10-12", "0; 2 10:00-12:00"),
        ("Mon 8-10, 14-16, Fri", "0 08:00-10:00 14:00-16:00; 4"),
        ("Mon 8:00; 10:00", "0 08:00; 0 10:00"),
        ("9:00AM-9:50AM MWF, 2-3pm R", "024 09:00-09:50; 3 14:00-15:00"),
        ("Mo8-10\nDi: 10-12", "0 08:00-10:00; 1 10:00-12:00"),
    ],
)
def test_days_with_times(text, meaning):
    assert read(text) == meaning


@pytest.mark.parametrize(
    "text",
    [
        "TBA",
        "ARRANGED",
        "Ma",
        "Mon 14-12",
        "Mon 10-8",
        "25:00",
        "8:75",
        "Mon 8 - Wed 12",
        "not Mon",
        "Mo 8-10 abends",
        "8.5",
        "Mon 8-",
    ],
)
def test_what_is_unclear_is_refused(text):
    with pytest.raises(BadValue):
        read(text)


@pytest.mark.parametrize(
    "names",
    ["Ma Di Wo Do Vr", "lu ma me je ve", "L M X J V", "ma ti ke to pe", "Po Út St Čt Pá", "seg ter qua qui sex"],
)
def test_the_other_names_tell_the_language_of_a_short_one(names):
    grammar = Grammar(languages_of(names.split()))
    assert [grammar.days(name) for name in names.split()] == [(0,), (1,), (2,), (3,), (4,)]


def test_a_grid_has_its_weekdays_however_they_are_shortened():
    assert weekdays(["Tues", "Weds", "Thurs"]) == {"Tues": 1, "Weds": 2, "Thurs": 3}
    assert weekdays(["Ma", "Me"]) == {"Ma": 1, "Me": 2}
    assert [weekday_of(name) for name in ("So", "Sonnabend", "Day 1", "MWF")] == [6, 5, None, None]


def test_the_column_tells_decimal_hours_from_clock_times():
    for column, first in ((["8.5", "9.75"], "08:30"), (["8.5", "9.45"], "08:50"), (["8.3"], "08:30")):
        cells = [Cell(text) for text in column]
        assert written(span_in(cells[0], decimal_hours=has_decimal_hours(cells))) == first
    with pytest.raises(BadValue, match="08:30 or 08:50"):
        span_in(Cell("8.5"), decimal_hours=has_decimal_hours([Cell("8.5"), Cell("10")]))
