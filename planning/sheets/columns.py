"""The sheets of a term's workbook and their columns. Import, export and the template all follow this one description.

An entry's columns come from the fields of its record. Every name is known in English and in German, whatever the
language of the interface, because a file must read the same in both.
"""

from dataclasses import replace

from optimizer import limits
from planning.sheets import formats as f
from planning.sheets.derived import column_for
from planning.sheets.rule_sheet import RuleSheet, rule_columns
from planning.sheets.shapes import (
    AmountSheet,
    Column,
    HolidaySheet,
    PairSheet,
    Sheet,
    SlotSheet,
    TermSheet,
    WeightSheet,
)
from planning.sheets.week_formats import COURSE_WEEKS, LETTER, LETTERS
from planning.terms.labels import FIELDS
from planning.terms.pairs import SIDES
from planning.terms.weeks import ALTERNATING


def _code(aliases: str) -> Column:
    return Column("id", f.CODE, f"Code|Kürzel|Kennung|Number|Nummer|Nr.|{aliases}", required=True)


_NAME = Column("name", f.NAME, "Name|Name|Title|Titel|Bezeichnung")
_FIRST_DAY = "First day|Erster Tag|Start|From|Beginn|Von"
_LAST_DAY = "Last day|Letzter Tag|End|To|Until|Ende|Bis"
_KIND = f.choice(
    lecture=("lecture", "Vorlesung", "V", "VL"),
    exercise=("exercise", "Übung", "exercise class", "Ü"),
    tutorial=("tutorial", "Tutorium", "Tut"),
)
_WITHIN_DAY = f.choice(consecutive=("back to back", "am Stück"), breaks=("with breaks", "mit Pausen", "Pausen"))
_ACROSS_WEEK = f.choice(
    consecutive=("consecutive", "zusammenhängend", "on consecutive days", "am Stück"),
    spread=("spread", "verteilt", "spread over the week"),
)
_RULE = f.choice(
    order=("earlier than", "früher als", "before", "vor"),
    different_days=("never on the same day as", "nie am selben Tag wie"),
    prefer_different_days=("preferably not on the same day as", "möglichst nicht am selben Tag wie"),
)


def _columns(kind: str, *own: Column, after: dict[str, str] | None = None) -> tuple[Column, ...]:
    """A column for each field, unless it is among the sheet's `own`. `after` moves a column behind another one."""
    given = {column.key: column for column in own}
    keys = [key for key in FIELDS[kind] if key not in SIDES.get(kind, {}) and key not in _ON_OWN_SHEETS]
    for key, other in (after or {}).items():
        keys.remove(key)
        keys.insert(keys.index(other) + 1, key)
    return tuple(given.get(key) or column_for(FIELDS[kind][key]) for key in keys)


_ON_OWN_SHEETS = ("slots", "period_penalties", "weights", "holidays", "week_corrections", "day_swaps")
_TERM, _LECTURER, _COURSE = FIELDS["term"], FIELDS["lecturer"], FIELDS["course"]

DAYS = column_for(_TERM["days"], f.DAYS)
TERM = TermSheet(
    "term",
    "Term|Semester",
    _columns(
        "term",
        _NAME,
        Column("starts_on", f.DATE, _FIRST_DAY),
        Column("ends_on", f.DATE, _LAST_DAY),
        DAYS,
        replace(column_for(_TERM["soft_capacity"]), blank=None),
        replace(column_for(_TERM["travel"]), blank=None),
        replace(column_for(_TERM["teaching_weeks"], LETTERS), blank=list(ALTERNATING)),
        after={"starts_on": "name", "ends_on": "starts_on", "time_zone": "ends_on"},
    ),
    identity=(),
)
SLOTS = SlotSheet(
    "slots",
    "Slots|Zeitfenster|Time slots|Zeitraster",
    (
        Column("start", f.CLOCK, "Start|Beginn|From|Von|Anfang", required=True),
        Column("end", f.CLOCK, "End|Ende|To|Until|Bis", required=True),
    ),
    identity=("start",),
)
ROOMS = Sheet("rooms", "Rooms|Räume", _columns("room", _code("Room|Raum"), _NAME), most=limits.ROOMS)
LECTURERS = Sheet(
    "lecturers",
    "Lecturers|Lehrende|Dozenten|Dozierende|Teachers",
    _columns(
        "lecturer",
        _code("Lecturer|Dozent|Lehrperson"),
        _NAME,
        column_for(_LECTURER["within_day"], _WITHIN_DAY),
        column_for(_LECTURER["across_week"], _ACROSS_WEEK),
        after={"email": "name"},
    ),
    most=limits.LECTURERS,
)
MODULES = Sheet("modules", "Modules|Module", _columns("module", _code("Module|Modul"), _NAME), most=limits.COURSES)
COURSES = Sheet(
    "courses",
    "Courses|Veranstaltungen|Lehrveranstaltungen|Kurse",
    _columns(
        "course",
        _code("Course|Veranstaltung|Kurs"),
        _NAME,
        column_for(_COURSE["kind"], _KIND),
        replace(column_for(_COURSE["sessions"]), blank=None),
        column_for(_COURSE["weeks"], COURSE_WEEKS),
        after={"continuity": "previous", "followed_by": "unavailable"},
    ),
    most=limits.COURSES,
)
CURRICULA = Sheet(
    "curricula",
    "Curricula|Studiengänge|Curriculums|Studienpläne",
    _columns("curriculum", _code("Curriculum|Studiengang"), _NAME),
    most=limits.CURRICULA,
)
COURSE_RULES = PairSheet(
    "order different_days prefer_different_days",
    "Course rules|Veranstaltungsregeln|Regeln|Rules",
    (
        Column("first", f.reference("course"), "Course|Veranstaltung|Kurs", required=True),
        Column("rule", _RULE, "Rule|Regel", required=True),
        Column("second", f.reference("course"), "Other course|Andere Veranstaltung|Anderer Kurs", required=True),
    ),
    identity=("first", "rule", "second"),
    most=limits.PAIRS,
)
ROOM_CONFLICTS = PairSheet(
    "room_conflicts",
    "Room conflicts|Raumkonflikte|Partition walls|Trennwände",
    (
        Column("first", f.reference("room"), "Room|Raum", required=True),
        Column("second", f.reference("room"), "Shares floor space with|Teilt Fläche mit|Other room", required=True),
    ),
    identity=("first", "second"),
    most=limits.PAIRS,
)
PERIOD_GROUPS = Sheet(
    "period_groups",
    "Period groups|Zeitgruppen",
    _columns("period_group", replace(column_for(FIELDS["period_group"]["periods"]), required=False, blank=[])),
    identity=("name",),
    most=limits.PERIOD_GROUPS,
)
RULES = RuleSheet("rules", "Rules|Regeln", rule_columns(_code("Id"), _NAME), most=limits.RULES)
PERIOD_PENALTIES = AmountSheet(
    "period_penalties",
    "Period penalties|Unbeliebte Zeiten|Unpopular periods",
    (
        Column("period", f.PERIOD, "Period|Zeit", required=True),
        Column("amount", f.AMOUNT, "Penalty|Strafpunkte|Strafe"),
    ),
    identity=("period",),
)
WEIGHTS = WeightSheet(
    "weights",
    "Weights|Gewichte",
    (
        Column("criterion", f.CRITERION, "Criterion|Kriterium", required=True),
        Column("amount", f.AMOUNT, "Weight|Gewicht"),
        Column("default", None, "Default|Standard"),
        Column("meaning", None, "Meaning|Bedeutung"),
    ),
    identity=("criterion",),
)
HOLIDAYS = HolidaySheet(
    "holidays",
    "Holidays|Ferien|Feiertage|Vorlesungsfrei",
    (
        _NAME,
        Column("starts_on", f.DATE, f"{_FIRST_DAY}|Date|Datum", required=True),
        Column("ends_on", f.DATE, _LAST_DAY),
    ),
    identity=("name", "starts_on"),
)
WEEK_CORRECTIONS = Sheet(
    "week_corrections",
    "Week corrections|Wochenkorrekturen",
    (Column("date", f.DATE, "Date|Datum", required=True), Column("week", LETTER, "Week|Woche", required=True)),
    identity=("date",),
)
_WEEKDAY = f.choice(
    monday=("Monday", "Montag", "Mon", "Mo"),
    tuesday=("Tuesday", "Dienstag", "Tue", "Di"),
    wednesday=("Wednesday", "Mittwoch", "Wed", "Mi"),
    thursday=("Thursday", "Donnerstag", "Thu", "Do"),
    friday=("Friday", "Freitag", "Fri", "Fr"),
    saturday=("Saturday", "Samstag", "Sat", "Sa"),
    sunday=("Sunday", "Sonntag", "Sun", "So"),
)
DAY_SWAPS = Sheet(
    "day_swaps",
    "Swapped days|Getauschte Tage",
    (
        Column("date", f.DATE, "Date|Datum", required=True),
        Column("follows", _WEEKDAY, "Timetable of|Stundenplan von", required=True),
    ),
    identity=("date",),
)

SHEETS = (
    *(TERM, SLOTS, ROOMS, LECTURERS, MODULES, COURSES, CURRICULA, COURSE_RULES, ROOM_CONFLICTS),
    *(PERIOD_GROUPS, RULES, PERIOD_PENALTIES, WEIGHTS, HOLIDAYS, WEEK_CORRECTIONS, DAY_SWAPS),
)
REFERRED_TO = {"room": ROOMS, "lecturer": LECTURERS, "course": COURSES, "curriculum": CURRICULA, "module": MODULES}
GUIDE, EXAMPLES, CHOICES = ("Guide", "Anleitung"), ("Examples", "Beispiele"), ("Choices", "Auswahllisten")
