"""Random timetables, and the many ways of writing one as a class list."""

import csv
import io
from datetime import date, datetime, time, timedelta
from typing import NamedTuple

from openpyxl import Workbook

MONDAY = date(2027, 1, 11)
WEEKS = 10
DAYS = {
    "en": ["Monday Tuesday Wednesday Thursday Friday", "Mon Tue Wed Thu Fri", "M T W R F", "M T W TH F", "1 2 3 4 5"],
    "de": ["Montag Dienstag Mittwoch Donnerstag Freitag", "Mo Di Mi Do Fr", "Mo. Di. Mi. Do. Fr."],
    "fr": ["lundi mardi mercredi jeudi vendredi", "LUN MAR MER JEU VEN"],
    "es": ["Lunes Martes Miércoles Jueves Viernes"],
    "pt": ["Seg Ter Qua Qui Sex", "segunda-feira terça-feira quarta-feira quinta-feira sexta-feira", "2ª 3ª 4ª 5ª 6ª"],
    "nl": ["maandag dinsdag woensdag donderdag vrijdag", "ma di wo do vr"],
    "pl": ["poniedziałek wtorek środa czwartek piątek"],
}
FIELDS = ["course", "lecturers", "groups", "room", "day", "date", "time", "start", "end", "duration", "weeks", "other"]
HEADERS = {
    "en": "Course Title,Instructor(s),Student Groups,Room,Days,Date,Time,Start Time,End Time,Duration,Weeks,Credits",
    "de": "Veranstaltung,Dozent*in,Gruppe,Raum,Wochentag,Datum,Uhrzeit,von,bis,Dauer,Wochen,SWS",
    "fr": "Matière,Enseignant,Groupe,Salle,Jour,Date,Horaire,Heure de début,Heure de fin,Durée,Semaines,ECTS",
    "es": "Asignatura,Profesor,Grupo,Aula,Día,Fecha,Horario,Hora inicio,Hora fin,Duración,Semanas,Créditos",
    "pt": "Disciplina,Docente,Turma,Sala da aula,Dia da semana,Data,Horário,Início,Fim,Duração,Semanas,ECTS",
    "nl": "Vak,Docent,Groep,Zaal,Dag,Datum,Tijd,Begintijd,Eindtijd,Duur,Weken,EC",
    "pl": "Przedmiot,Prowadzący,Grupa,Sala,Dzień,Data,Godziny,Od,Do,Czas trwania,Tygodnie,ECTS",
}
COURSES = ["Algebra", "Ökologie", "Maps & Models", "C++", "Law, Ethics", "Física I", "Física II", 'The "Novel"']
PEOPLE = [["Quill, R", "Tarn, M", "Vale, S"], ["Ada Brook", "Émile Roux", "Dr. Kim Sato"], ["AB", "CD", "EF"]]


class Class(NamedTuple):
    name: str
    days: tuple
    start: int
    end: int
    room: str | None
    lecturers: tuple
    groups: tuple
    weeks: tuple


def timetable(rng):
    """Classes may clash. The first runs in every week, so that the list shows the whole term."""
    people, classes = rng.choice(PEOPLE), []
    for name in rng.sample(COURSES, rng.randint(4, len(COURSES))):
        start = rng.randrange(8 * 60, 18 * 60, rng.choice([15, 30, 120]))
        weeks = rng.choice([range(1, WEEKS + 1), range(1, 6), range(4, WEEKS + 1), range(2, WEEKS + 1, 2)])
        classes.append(
            Class(
                name,
                tuple(sorted(rng.sample(range(5), rng.choice([1, 1, 2, 3])))),
                start,
                start + rng.choice([45, 60, 75, 90, 180]),
                rng.choice(["H 1", "B2.10", "Lab 7", None]),
                tuple(sorted(rng.sample(people, rng.choice([0, 1, 1, 2])))),
                tuple(sorted(rng.sample(["CS-1", "CS-2", "MB-1"], rng.choice([1, 1, 2])))),
                tuple(weeks if classes else range(1, WEEKS + 1)),
            )
        )
    return classes


def expected(classes):
    def clock(minutes):
        return f"{minutes // 60:02}:{minutes % 60:02}"

    return sorted(
        (c.name, day + 1, clock(c.start), clock(c.end), c.room or "", c.lecturers, c.groups, c.weeks)
        for c in classes
        for day in c.days
    )


def found(meetings):
    weeks = {None: range(1, WEEKS + 1), "A": range(1, WEEKS + 1, 2), "B": range(2, WEEKS + 1, 2)}
    return sorted(
        (
            *(m["name"], m["weekday"], m["start"], m["end"], m["room"] or ""),
            *(tuple(sorted(m["lecturers"])), tuple(sorted(m["groups"]))),
            tuple(m["weeks"] if isinstance(m["weeks"], list) else weeks[m["weeks"]]),
        )
        for m in meetings
    )


CLOCKS = {
    "colon": lambda h, m: f"{h}:{m:02}",
    "seconds": lambda h, m: f"{h:02}:{m:02}:00",
    "dot": lambda h, m: f"{h:02}.{m:02}",
    "run": lambda h, m: f"{h:02}{m:02}",
    "french": lambda h, m: f"{h}h{m:02}",
    "halves": lambda h, m: f"{(h - 1) % 12 + 1}:{m:02} {'PM' if h >= 12 else 'AM'}",
    "decimal": lambda h, m: f"{h + m / 60:g}",
    "stored": time,
}


def written(classes, rng):
    """Return a file that lists the classes in a random shape, language and spelling."""
    language = rng.choice(list(DAYS))
    names = rng.choice(DAYS[language]).split()
    shape = rng.choice(["sections", "meetings", "groups", "dates"])
    times = rng.choice([["time"], ["start", "end"], ["start", "duration"]])
    is_workbook = rng.random() < 0.25
    styles = [*list(CLOCKS)[:-2], *(["decimal", *["stored"] * is_workbook] if times != ["time"] else [])]
    clock = CLOCKS[rng.choice(styles)]
    when = rng.choice([["date"], ["date", "day"]]) if shape == "dates" else ["day", "weeks"]
    fields = ["course", "lecturers", "groups", "room", "other", *times, *when]
    rng.shuffle(fields)
    date_format = rng.choice(["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%y", "%d-%b-%Y", *[None] * is_workbook])
    dash, nobody, nowhere = (
        rng.choice(own) for own in (["-", " - ", "–"], ["", "Staff", "N.N."], ["", "tbc", "Online"])
    )
    between_days = "" if len(names[0]) == 1 and names[0] != "1" else ", "
    between_people, in_hours = rng.choice(["; ", " / ", "\n"]), rng.random() < 0.5
    rows = []
    for c in classes:
        start, end = (clock(*divmod(minutes, 60)) for minutes in (c.start, c.end))
        is_range = len(c.weeks) == c.weeks[-1] - c.weeks[0] + 1
        values = {
            "course": c.name,
            "lecturers": between_people.join(c.lecturers) or nobody,
            "room": c.room or nowhere,
            "other": rng.choice([3, 5]),
            "time": f"{start}{dash}{end}",
            "start": start,
            "end": end,
            "duration": (c.end - c.start) / 60 if in_hours else c.end - c.start,
            "weeks": f"{c.weeks[0]}-{c.weeks[-1]}" if is_range else ", ".join(map(str, c.weeks)),
        }
        for days in [c.days] if shape == "sections" else [[day] for day in c.days]:
            for groups in [[group] for group in c.groups] if shape == "groups" else [c.groups]:
                for week in c.weeks if shape == "dates" else [1]:
                    on = datetime.combine(MONDAY + timedelta(days[0], weeks=week - 1), time())
                    values["date"] = on.strftime(date_format) if date_format else on
                    values |= {"day": between_days.join(names[day] for day in days), "groups": ", ".join(groups)}
                    rows.append([values[field] for field in fields])
    rng.shuffle(rows)
    header = dict(zip(FIELDS, HEADERS[language].split(","), strict=True))
    lines = [*rng.choice([[], [["Timetable 2027"], []]]), [header[field] for field in fields], *rows]
    return _workbook(lines) if is_workbook else _csv(lines, rng)


def _workbook(lines):
    workbook, stream = Workbook(), io.BytesIO()
    for line in lines:
        workbook.active.append(line)
    workbook.save(stream)
    return stream.getvalue()


def _csv(lines, rng):
    stream = io.StringIO()
    csv.writer(stream, delimiter=rng.choice(",;\t")).writerows(lines)
    return stream.getvalue().encode(rng.choice(["utf-8", "utf-8-sig", "utf-16"]))
