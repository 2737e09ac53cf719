"""What the columns of a class list can hold, and the headers by which they are recognised."""

import re
from functools import cache, lru_cache
from typing import NamedTuple

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from timetable_site.searching import plain

Columns = dict[str, list[int]]
"""The positions of each field's columns. Several columns are read as one, as a subject and a number make a course."""


class Field(NamedTuple):
    label: StrOrPromise
    headers: str
    """Words that name the field, separated by commas, the surest first. Case and accents do not matter."""


FIELDS = {
    "course": Field(
        _("Course or module"),
        "course code, module code, unit code, subject code, course id, module id, catalog id, uc code, lv nr, "
        "veranstaltungsnummer, modulnummer, kursnummer, course number, course no, course num, course, module, modul, "
        "unit, uc, unidade curricular, unidade de execucao, veranstaltung, lehrveranstaltung, lv, kurs, fach, subject, "
        "disciplina, asignatura, materia, assignatura, matiere, cours, ue, enseignement, insegnamento, vak, cursus, "
        "przedmiot, predmet, tantargy, ders, kurssi, opintojakso, emne, fag, kursus, paper, code, codigo, sigla, kod, "
        "codice, kurzel, дисциплина, предмет, дисципліна, μαθημα, 课程, 科目, 과목",
    ),
    "name": Field(
        _("Title"),
        "course title, course name, module name, module title, unit name, subject name, uc name, short title, title, "
        "class title, "
        "titel, modulname, kursname, bezeichnung, veranstaltungstitel, veranstaltungsname, titre, intitule, libelle, "
        "titulo, titolo, denominazione, designacao, ders adi, name, nome, nombre, nom, naam, nazwa, nazev, namn, navn, "
        "nimi, activity, event, summary, description, название, 课程名称",
    ),
    "section": Field(
        _("Section"),
        "section code, section, section number, section no, sec, sect, section name, class section, turno, shift, "
        "seccion, sezione, parallelgruppe, paralelka, sube, crn, class nbr, nrc",
    ),
    "kind": Field(
        _("Kind of class"),
        "type, kind, art, typ, activity type, class type, schedule type, component, veranstaltungsart, lv art, "
        "lehrform, tipo, tipologia, tipus, tip, rodzaj, forma, form, format, werkvorm, soort, tyyppi, nature, "
        "instructional method, вид, тип",
    ),
    "lecturers": Field(
        _("Lecturers"),
        "lecturer, instructor, teacher, tutor, professor, staff, dozent, dozentin, dozierende, lehrende, lehrperson, "
        "lehrkraft, lehrer, vortragende, docent, docente, docenti, profesor, professeur, professore, enseignant, "
        "intervenant, prowadzacy, wykladowca, nauczyciel, vyucujici, ucitel, oktato, larare, laerer, underviser, "
        "foreleser, opettaja, ogretim, prof, faculty, taught by, преподаватель, викладач, διδασκων, 教师, 教員, 교수",
    ),
    "groups": Field(
        _("Student groups"),
        "student group, student set, group, gruppe, cohort, kohorte, studiengruppe, seminargruppe, turma, grupo, "
        "groupe, gruppo, gruppi, groep, grupa, grupy, grupp, grup, skupina, csoport, ryhma, batch, klasse, classe, "
        "klas, class, class code, hold, sinif, promotion, promo, zielgruppe, группа, група, τμημα, 班级",
    ),
    "students": Field(
        _("Number of students"),
        "enrolled, enrolment, enrollment, enrl, students, size, class size, group size, planned size, participants, "
        "headcount, registered, actual, act, used, teilnehmer, teilnehmende, teilnehmerzahl, tn, studierende, "
        "inscritos, alunos, alumnos, matriculados, estudiantes, effectif, inscrits, iscritti, studenti, studenten, "
        "deelnemers, liczba studentow, cap, limit, max enrollment, kontenjan",
    ),
    "day": Field(
        _("Weekday"),
        "weekday, day, day of week, wochentag, tag, dia da semana, dia, jour, giorno, dag, veckodag, ukedag, dzien, "
        "den, nap, gun, paiva, zi, день, ημερα",
    ),
    "date": Field(_("Date"), "date, datum, data, fecha, dato, tarih, pvm, termin, дата"),
    "time": Field(
        _("Time, from and to"),
        "time, hours, zeit, uhrzeit, horario, hora, horaire, heure, orario, ora, tijd, tid, godziny, godzina, cas, "
        "saat, aika, period, slot, block, stunde, termin, when, schedule, meeting, время",
    ),
    "start": Field(
        _("Start"),
        "start, begin, from, beginn, von, anfang, startzeit, inicio, desde, debut, inizio, dalle, van, begintijd, "
        "starttijd, starttid, fra, od, poczatek, zacatek, kezdes, alkaa, baslangic, начало",
    ),
    "end": Field(
        _("End"),
        "end, finish, until, to, stop, ende, bis, endzeit, fim, fin, final, termino, hasta, fine, alle, tot, eind, "
        "einde, eindtijd, slut, slutt, sluttid, til, do, koniec, konec, vege, paattyy, bitis, конец, окончание",
    ),
    "duration": Field(
        _("Duration"),
        "duration, length, minutes, mins, dauer, minuten, duracao, duracion, duree, durata, duur, czas trwania, hours",
    ),
    "weeks": Field(
        _("Weeks"),
        "week, week pattern, frequency, recurrence, rhythm, rhythmus, turnus, woche, kw, semana, semaine, settimane, "
        "weken, vecka, veckor, uke, uge, tydzien, tygodnie, tyden, viikko, неделя",
    ),
    "first_date": Field(_("First date"), ""),
    "last_date": Field(_("Last date"), ""),
    "building": Field(
        _("Building"),
        "building, bldg, gebaude, gebaeude, haus, edificio, batiment, gebouw, budynek, budova, byggnad, bina, корпус",
    ),
    "room": Field(
        _("Room"),
        "room, classroom, raum, raeume, horsaal, hoersaal, saal, sala, salle, salon, zaal, lokaal, lokal, lokale, rom, "
        "sal, mistnost, ucebna, terem, derslik, sali, tila, venue, aula, location, ort, local, lieu, luogo, locatie, "
        "place, where, hall, facility, аудитория, аудиторія, αιθουσα, 教室, 강의실",
    ),
    "seats": Field(
        _("Seats in the room"),
        "room capacity, room cap, room size, raumgroesse, raumgrosse, raumkapazitat, sitzplatze, lotacao, aforo, "
        "capienza, capacity, seats, platze, kapazitat, capacidad, capacidade, capacite",
    ),
    "term": Field(
        _("Term"),
        "year term, term, term code, semester, semestre, trimester, quarter, semestr, cuatrimestre, termin, donem",
    ),
    "status": Field(_("Status"), "status, estado, statut, stato"),
}
NUMBER_HEADERS = "course number, course num, course no, catalog number, catalog nbr, catalog, number, num, crse, nbr"
"""A column with one of these headers completes a subject to a course, as in GEO 101."""
PROGRAMME_HEADERS = (
    "programme, program, degree, curriculum, studiengang, curso, carrera, titulacion, grado, filiere, formation, "
    "corso di laurea, corso, opleiding, kierunek, obor"
)
YEAR_HEADERS = "year, fachsemester, semester, sem, jahrgang, ano, anno, annee, semestre, jaar, rok"
FIRST_NAME_HEADERS = "first, given, forename, vorname, prenom"
_OTHER_THINGS = (
    "credit, ects, sws, load, email, mail, phone, url, link, comment, remark, bemerkung, note, info, attribute, level, "
    "feature, caracteristica, ausstattung, wait, waitlist, remaining, available, exam, created, modified, updated, "
    "edit, timestamp, part of term, prerequisite, department, dept, fee, requested, pedida, room type, raumtyp"
)
_ENDINGS = ("", "s", "es", "n", "en", "e", "innen")
_WORD = re.compile(r"[^\W\d_]+|\d+")
_CAMEL = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})")
_COMPOUND = re.compile(r"(.{3,}?)(hour|time|date|days?|code|name|number|nummer|nr|id|title|type|size|capacity)")
EXACT = 100
"""A header that is nothing but one of a field's words fits it at least this well."""


def fit(header: str, words: str) -> float:
    """Tell how well a header fits a list of words, from 0 for not at all.

    A header that is one of the words fits best. Otherwise it helps if the word is long or begins the header.
    """
    own, best = _words_of(header[:200]), 0.0
    for rank, phrase in enumerate(_phrases(words)):
        if _is_form_of("".join(own), "".join(phrase)):
            best = max(best, 2 * EXACT - rank)
        elif len("".join(phrase)) > 2 or not "".join(phrase).isascii():
            for at in range(len(own) - len(phrase) + 1):
                if all(map(_is_form_of, own[at:], phrase)):
                    best = max(best, 50 + 10 * len(phrase) + 3 * (at == 0) - len(own) - rank / 10, 1)
    return min(best, EXACT - 1) if best < 1.3 * EXACT else best


def names_something_else(header: str) -> bool:
    """Tell whether a header is about credits, remarks or the like, whichever other words it has."""
    return fit(header, _OTHER_THINGS) > 0


@cache
def known_headers() -> frozenset[str]:
    return frozenset("".join(phrase) for field in FIELDS.values() for phrase in _phrases(field.headers))


@lru_cache(maxsize=512)
def _words_of(header: str) -> tuple[str, ...]:
    # Such endings as in “Dozent(en)” and “Dozent*in” are left out.
    header = re.sub(r"\(\w{1,5}\)|[*/:_]-?in(nen)?\b", "", header)
    words = tuple(_WORD.findall(plain(_CAMEL.sub(" ", header))))
    compound = _COMPOUND.fullmatch(words[0]) if len(words) == 1 else None
    return compound.groups() if compound and compound[1] in {"meeting", *known_headers()} else words


@cache
def _phrases(words: str) -> tuple[tuple[str, ...], ...]:
    return tuple(tuple(plain(phrase).split()) for phrase in words.split(", ") if phrase)


def _is_form_of(word: str, stem: str) -> bool:
    return word == stem or (len(stem) > 2 and word.startswith(stem) and word[len(stem) :] in _ENDINGS)
