"""The sheets of a term's workbook and their columns. Import, export and the template all follow this one description.

Names are not translated with the interface, because a file must read the same in every language.
"""

from optimizer import limits
from planning.sheets import formats as f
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


def _code(aliases: str) -> Column:
    return Column("id", f.CODE, f"Code|Kürzel|Kennung|Number|Nummer|Nr.|{aliases}", required=True)


_NAME = Column("name", f.NAME, "Name|Name|Title|Titel|Bezeichnung")
_FIRST_DAY = "First day|Erster Tag|Start|From|Beginn|Von"
_LAST_DAY = "Last day|Letzter Tag|End|To|Until|Ende|Bis"
_MAX_PER_DAY = Column("max_per_day", f.COUNT, "Most periods a day|Höchstens pro Tag|Max pro Tag")
_WEEK = f.choice(A=("A", "A", "A weeks", "A week", "A-Woche"), B=("B", "B", "B weeks", "B week", "B-Woche"))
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

DAYS = Column("days", f.DAYS, "Days|Tage|Wochentage", required=True)
TERM = TermSheet(
    "term",
    "Term|Semester",
    (
        _NAME,
        Column("starts_on", f.DATE, _FIRST_DAY),
        Column("ends_on", f.DATE, _LAST_DAY),
        Column("time_zone", f.NAME, "Time zone|Zeitzone"),
        DAYS,
        Column("closed", f.PERIODS, "Closed periods|Gesperrte Zeiten|Gesperrt"),
        Column("lunch", f.STARTS, "Lunch slots|Mittagspause"),
        Column("soft_capacity", f.BOOLEAN, "Allow overfull rooms|Überfüllte Räume erlauben"),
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
ROOMS = Sheet(
    "rooms",
    "Rooms|Räume",
    (
        _code("Room|Raum"),
        _NAME,
        Column("seats", f.COUNT, "Seats|Plätze|Capacity|Sitzplätze|Kapazität", required=True),
        Column("features", f.CODES, "Features|Ausstattung|Merkmale"),
        Column("unavailable", f.PERIODS, "Booked periods|Belegt|Bookings|Nicht verfügbar"),
        Column("penalty", f.AMOUNT, "Study-room penalty|Lernraum-Strafpunkte|Strafpunkte", blank=0),
        Column("daily_setup", f.BOOLEAN, "Wall set once a day|Wand einmal am Tag gestellt", blank=False),
        Column("site", f.CODE, "Site|Standort|Campus"),
    ),
    most=limits.ROOMS,
)
LECTURERS = Sheet(
    "lecturers",
    "Lecturers|Lehrende|Dozenten|Dozierende|Teachers",
    (
        _code("Lecturer|Dozent|Lehrperson"),
        _NAME,
        Column("email", f.NAME, "E-mail|E-Mail|E-mail address|E-Mail-Adresse|Mail"),
        Column("unavailable", f.PERIODS, "Cannot teach|Nicht verfügbar|Sperrzeiten"),
        Column("within_day", _WITHIN_DAY, "Within a day|Im Tagesverlauf"),
        Column("across_week", _ACROSS_WEEK, "Across the week|Im Wochenverlauf"),
        Column("teaching_days", f.POSITIVE, "Teaching days|Lehrtage|Teaching days a week"),
        _MAX_PER_DAY,
        Column("unconfirmed", f.BOOLEAN, "Unconfirmed|Unbestätigt", blank=False),
    ),
    most=limits.LECTURERS,
)
MODULES = Sheet("modules", "Modules|Module", (_code("Module|Modul"), _NAME), most=limits.COURSES)
COURSES = Sheet(
    "courses",
    "Courses|Veranstaltungen|Lehrveranstaltungen|Kurse",
    (
        _code("Course|Veranstaltung|Kurs"),
        _NAME,
        Column("module", f.CODE, "Module|Modul"),
        Column("kind", _KIND, "Kind|Art|Type|Typ"),
        Column("seats", f.COUNT, "Students|Studierende|Teilnehmende|Teilnehmer|Plätze", required=True),
        Column("sessions", f.POSITIVE, "Sessions|Termine|Sessions a week|Termine pro Woche|Sitzungen"),
        Column("lecturers", f.references("lecturer"), "Lecturers|Lehrende|Lecturer|Dozent|Dozenten|Dozierende"),
        Column("features", f.CODES, "Features|Ausstattung|Room features needed|Merkmale"),
        Column("rooms", f.references("room"), "Only these rooms|Nur diese Räume|Räume"),
        Column("preferred", f.PERIODS, "Preferred periods|Wunschzeiten|Bevorzugt"),
        Column("fixed", f.PERIODS, "Fixed periods|Feste Zeiten|Fest"),
        Column("previous", f.PERIODS, "Last year’s periods|Zeiten im Vorjahr|Last year|Vorjahr"),
        Column("continuity", f.BOOLEAN, "Keep last year’s periods|Zeiten beibehalten|Kontinuität", blank=True),
        Column("unavailable", f.PERIODS, "Periods ruled out|Ausgeschlossene Zeiten|Nicht verfügbar"),
        Column("followed_by", f.reference("course"), "Directly followed by|Direkt gefolgt von|Gefolgt von"),
        Column("min_days", f.COUNT, "Spread over days|Auf Tage verteilen|Mindesttage", blank=0),
        Column("length", f.POSITIVE, "Periods per session|Länge|Dauer", blank=1),
        Column("weeks", _WEEK, "Weeks|Wochen|Week|Woche"),
    ),
    most=limits.COURSES,
)
CURRICULA = Sheet(
    "curricula",
    "Curricula|Studiengänge|Curriculums|Studienpläne",
    (
        _code("Curriculum|Studiengang"),
        _NAME,
        Column("mandatory", f.references("course"), "Mandatory courses|Pflicht|Pflichtveranstaltungen"),
        Column("elective", f.ELECTIVES, "Elective courses|Wahl|Electives|Wahlveranstaltungen|Wahlpflicht"),
        _MAX_PER_DAY,
    ),
    most=limits.CURRICULA,
)
COURSE_RULES = PairSheet(
    "order different_days prefer_different_days",
    "Course rules|Veranstaltungsregeln|Regeln",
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
    (
        Column("name", f.CODE, "Name|Name|Code|Group|Gruppe", required=True),
        Column("periods", f.PERIODS, "Periods|Zeiten", blank=[]),
        Column("max", f.COUNT, "Most periods per lecturer|Höchstens pro Lehrperson|Maximum", required=True),
    ),
    identity=("name",),
    most=limits.PERIOD_GROUPS,
)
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
    (Column("date", f.DATE, "Date|Datum", required=True), Column("week", _WEEK, "Week|Woche", required=True)),
    identity=("date",),
)

SHEETS = (
    *(TERM, SLOTS, ROOMS, LECTURERS, MODULES, COURSES, CURRICULA, COURSE_RULES, ROOM_CONFLICTS),
    *(PERIOD_GROUPS, PERIOD_PENALTIES, WEIGHTS, HOLIDAYS, WEEK_CORRECTIONS),
)
REFERRED_TO = {"room": ROOMS, "lecturer": LECTURERS, "course": COURSES}
GUIDE = ("Guide", "Anleitung")
