"""Guessing what each column of a class list holds, from its header and its values."""

import re
from collections.abc import Callable, Iterable

from planning.class_lists import fields
from planning.class_lists.dates import dates_in
from planning.class_lists.fields import EXACT, FIELDS, Columns
from planning.class_lists.profiles import Profile
from planning.class_lists.table import ListTable
from planning.class_lists.times import counts_periods, duration_text, is_duration
from planning.terms.day_names import languages_of, weekdays_in

_BY_HEADER = ("course", "name", "section", "kind", "lecturers", "groups", "students", "weeks")
_BY_HEADER += ("building", "room", "seats", "term", "status")  # type: ignore[assignment]
_DISCOUNT = {"course": 9, "name": 5, "groups": 4}
"""Words such as “course” and “name” are part of many headers, as in “Course type” and “Room name”."""
_VAGUE_HEADERS = "activity, event, summary, description"
_CODE_HEADERS = "id, code, nr, no, number, key"
_SEASONS = "fa|sp|su|wi|ws|ss|fall|autumn|spring|summer|winter|sommer|herbst|wise|sose|michaelmas|hilary|lent|trinity"
_TERM = rf"(?i).*(\d\d|\b({_SEASONS})\b).*"
_PERSON = r"(?:[^\W\d_]+[.,;/' -]*){2,}"


def guess_columns(table: ListTable, given: Columns | None = None) -> Columns:
    """Return the given columns, and a guess for each field that is not given."""
    guess = _Guess(table, given or {})
    for step in (_dates, _days, _times, _by_header, _course, _title, _groups, _by_values):
        step(guess)
    return {name: guess.columns[name] for name in FIELDS if guess.columns.get(name)}


def weekday_columns(headers: Iterable[str]) -> list[int | None]:
    """Return the weekday that each header names, for lists that have a column of ticks for each day."""
    words = [header if header.rstrip(".").isalpha() else "" for header in headers]
    languages = languages_of(word for word in words if len(weekdays_in(word)) == 1)
    return [days[0] if word and len(days := weekdays_in(word, languages)) == 1 else None for word in words]


class _Guess:
    def __init__(self, table: ListTable, given: Columns) -> None:
        self.columns, self.given = dict(given), given
        self.profiles = [Profile(at, header, table.column(at)) for at, header in enumerate(table.headers)]

    @property
    def free(self) -> list[Profile]:
        taken = {position for positions in self.columns.values() for position in positions}
        return [profile for profile in self.profiles if profile.position not in taken and profile.sample]

    def first(self, field: str) -> Profile | None:
        return self.profiles[self.columns[field][0]] if self.columns.get(field) else None

    def put(self, field: str, *profiles: Profile) -> None:
        if field not in self.given:
            self.columns[field] = [profile.position for profile in profiles]

    def pick(self, field: str, score: Callable[[Profile], float]) -> None:
        """Give the field, unless it has a column, the free column with the highest score above 0."""
        if not self.columns.get(field) and (best := max(self.free, key=score, default=None)) and score(best) > 0:
            self.put(field, best)


def _fit(profile: Profile, field: str) -> float:
    return profile.fits(FIELDS[field].headers)


def _is_unknown(profile: Profile) -> bool:
    return not profile.is_other and all(_fit(profile, field) < EXACT for field in _BY_HEADER)


def _dates(guess: _Guess) -> None:
    def plain_dates(profile: Profile) -> bool:
        return not profile.is_other and profile.has_dates and not (profile.has_times or profile.has_spans)

    for field, words in (("first_date", "start"), ("last_date", "end")):
        headers = FIELDS[words].headers + (", first, erster" if words == "start" else ", last, letzter")
        guess.pick(field, lambda p, h=headers: (p.fits(h) and plain_dates(p)) * p.distinct)  # type: ignore[misc]
    first = guess.first("first_date")
    if not (first and guess.first("last_date")):
        guess.put("first_date")
        guess.put("last_date")
        guess.pick("date", lambda p: plain_dates(p) * (1 + _fit(p, "date") + _fit(p, "day")))


def _days(guess: _Guess) -> None:
    guess.pick("day", lambda p: _fit(p, "day") and (p.has_day_names or p.has_day_numbers) * _fit(p, "day"))
    guess.pick("day", lambda p: (_is_unknown(p) and p.length > 1 and p.has_day_names) * p.distinct)
    weekdays = weekday_columns(profile.header for profile in guess.profiles)
    ticks = [p for p in guess.profiles if weekdays[p.position] is not None and p.length <= 9 and p.distinct <= 3]
    if not guess.first("day") and len({weekdays[p.position] for p in ticks}) >= 4:
        guess.put("day", *ticks)
    day, date = guess.first("day"), guess.first("date")
    if day and date and day.has_day_names and not _are_dates_of_classes(date, day):
        guess.put("date")


def _are_dates_of_classes(date: Profile, day: Profile) -> bool:
    """Beside weekdays, a column of dates may also say when a course begins, or when the list was printed."""
    if date.mostly(lambda text: len(dates_in(text) or dates_in(text, True)) > 1, 0.2):
        return True
    pairs = [
        (a.text, day.readings[b.text]) for a, b in zip(date.cells, day.cells, strict=True) if day.readings.get(b.text)
    ]
    agreeing = [
        any((on.weekday(),) == read[0].days for order in (False, True) for on in dates_in(text, order))
        for text, read in pairs[:500]
        if text
    ]
    return 2 * sum(agreeing) > len(agreeing) and not date.fits("start, begin, beginn, first, erster")


def _times(guess: _Guess) -> None:
    def has_periods(profile: Profile) -> bool:
        return counts_periods(profile.header, profile.sample)

    for field in ("start", "end"):
        guess.pick(field, lambda p, f=field: _fit(p, f) and p.has_times * _fit(p, f))  # type: ignore[misc]
    guess.pick(
        "time",
        lambda p: (_fit(p, "time") or _fit(p, "day") or _fit(p, "start")) and p.has_spans * (1 + p.has_clock_signs),
    )
    if (time := guess.first("time")) and has_periods(time) and guess.first("start"):
        guess.put("time")
    if not guess.first("start"):
        guess.pick("time", lambda p: _is_unknown(p) and p.has_spans * (1 + p.has_clock_signs))
    guess.pick(
        "duration", lambda p: _fit(p, "duration") * _has_durations(p) * (not p.fits("hours") or not _has_end(guess))
    )
    if not guess.first("time"):
        guess.pick("start", lambda p: _is_unknown(p) and p.has_clock_signs and p.has_times and 1 / _earliest(p))
        guess.pick("start", lambda p: _fit(p, "time") and p.has_times and not has_periods(p))
        if not guess.first("start"):
            guess.pick("time", has_periods)
        elif not guess.first("duration"):
            guess.pick("end", lambda p: _is_unknown(p) and p.has_clock_signs and p.has_times and _earliest(p))


def _has_end(guess: _Guess) -> bool:
    return bool(guess.first("end") or guess.first("time"))


def _has_durations(profile: Profile) -> bool:
    texts = {cell.text: duration_text(cell) for cell in profile.cells if cell.text in profile.sample}
    # “Hours” may as well be the time of day, and then its values are not small.
    is_long = profile.fits("hours") and not profile.matches(r"[0-6]([.,:]\d+)?", 0.9)
    return not is_long and profile.mostly(lambda text: is_duration(texts[text].split("\n")[0]))


def _earliest(profile: Profile) -> int:
    return max(1, min(span.start for read in profile.readings.values() for when in read for span in when.spans))


def _score(profile: Profile, field: str) -> float:
    """Tell how well a column's header fits a field, if its values allow that field at all."""
    score = _fit(profile, field)
    if not score or profile.has_dates or (profile.length > 150 and field != "groups"):
        return 0
    match field:
        case "students" | "seats" if not profile.matches(r"(?s)\d.*"):
            return 0
        case "name" | "kind" if profile.has_numbers:
            return 0
        case "term" if not profile.matches(_TERM) or profile.distinct > 40:
            return 0
        case "groups" if profile.fits("class") and profile.matches(r"\d{4,}"):
            return 0  # This is the number by which students register for a class.
        case "lecturers" if profile.fits("faculty") and 40 * profile.distinct < len(profile.cells):
            return 0  # A few faculties are parts of the university, and not its teachers.
        case "lecturers" | "room" | "building" | "kind" if profile.fits(_CODE_HEADERS):
            score -= 2
    return score if score >= EXACT else score - _DISCOUNT.get(field, 0)


def _best_field(profile: Profile) -> str:
    best = max(_BY_HEADER, key=lambda field: _score(profile, field))
    is_about_groups = profile.fits(fields.PROGRAMME_HEADERS) > _score(profile, best)
    return best if _score(profile, best) > 0 and not is_about_groups else ""


def _by_header(guess: _Guess) -> None:
    best = {profile.position: _best_field(profile) for profile in guess.free}
    for field in _BY_HEADER[1:]:
        guess.pick(field, lambda p, f=field: best.get(p.position) == f and _score(p, f))  # type: ignore[misc]
    if (seats := guess.first("seats")) and not guess.first("students") and seats.fits("capacity, seats") >= EXACT:
        guess.put("students", seats)
        guess.put("seats")
    if (building := guess.first("building")) and not guess.first("room") and _fit(building, "room"):
        guess.put("room", building)
        guess.put("building")
    if first := guess.first("lecturers"):
        # Several columns may hold a first and a last name, or a first and a second lecturer.
        words = f"{fields.FIRST_NAME_HEADERS}, last, surname, nachname"
        others = [p for p in guess.free if best.get(p.position) == "lecturers"]
        parts = [p for p in others if (first.fits(words) and p.fits(words)) or re.search(r"\d$", p.header)]
        guess.put("lecturers", *sorted([first, *parts], key=lambda p: not p.fits(fields.FIRST_NAME_HEADERS)))


def _course(guess: _Guess) -> None:
    if guess.first("course"):
        return
    found = sorted((p for p in guess.free if _best_field(p) == "course"), key=lambda p: -_score(p, "course"))
    subjects = [p for p in guess.free if p.fits("subject, subj, prefix") or fields.fit(p.header, "dept, department")]
    subjects = [p for p in subjects if p.matches(r"\D{1,8}")]
    numbers = [p for p in guess.free if p.fits(fields.NUMBER_HEADERS) >= EXACT and p.matches(r"[A-Z]?\d{1,4}\w{0,2}")]
    numbers += [p for p in found if p.matches(r"\d{2,4}\w{0,2}")]
    if subjects and numbers:
        guess.put("course", max(subjects, key=lambda p: p.fits("subject, subj, prefix")), numbers[0])
    elif found:
        # Where “Course” is a degree and “Module” a part of it, the modules are more.
        most = [p for p in found if p.distinct >= 0.7 * max(other.distinct for other in found)]
        guess.put("course", code := min(most, key=lambda p: p.length))
        guess.pick("name", lambda p: p in most and p.length > code.length)
    else:
        _course_from_another_field(guess)


def _course_from_another_field(guess: _Guess) -> None:
    name = guess.first("name")
    for field in ("section", "groups"):
        other = guess.first(field)
        if not other or field in guess.given or (field == "groups" and other.fits("class, class code") < EXACT):
            continue
        pairs = {(a.text, b.text) for a, b in zip(other.cells, (name or other).cells, strict=True) if a and b}
        is_code = len(pairs) <= 1.2 * other.distinct and other.matches(r"(?=.*\d)[^\W\d_]{2}.{3,}")
        if is_code or not name:
            guess.put("course", other)
            guess.put(field)
            return
    others = [profile for profile in guess.free if _best_field(profile) == "name"]
    if not name:
        guess.pick("course", lambda p: p.fits("curso, corso"))
    elif others and "name" not in guess.given and name.matches(r"\S*\d\S*"):
        guess.put("course", name)
        guess.put("name", others[0])


def _title(guess: _Guess) -> None:
    """An “Activity” or a “Description” is the title only if it goes with the course. It may be a kind or a remark."""
    name = guess.first("name")
    if "name" in guess.given or not (name and guess.first("course") and name.fits(_VAGUE_HEADERS)):
        return
    columns = [guess.profiles[position].cells for position in guess.columns["course"]]
    pairs = {(tuple(cell.text for cell in cells), own.text) for own, *cells in zip(name.cells, *columns, strict=True)}
    courses = len({course for course, _ in pairs})
    if len(pairs) > 1.3 * courses or 2 * name.distinct < courses or name.matches("(?i)true|false|yes|no"):
        guess.put("name")
        guess.pick("kind", lambda p: p is name and p.fits("activity, event") >= EXACT and p.distinct <= 20)


def _groups(guess: _Guess) -> None:
    """Group “A” of one degree is not group “A” of another. Without groups, the degree and its year make one."""
    groups = guess.first("groups")
    if "groups" in guess.given or (groups and groups.length > 3):
        return
    degrees = [p for p in guess.free if p.fits(fields.PROGRAMME_HEADERS + ", course") >= EXACT and not p.has_numbers]
    years = [
        p for p in guess.free if p.fits(fields.YEAR_HEADERS) and p.distinct > 1 and p.matches(r"\D{0,9}\d\D{0,12}")
    ]
    degrees = [p for p in degrees if not (groups and p.distinct == 1)]
    if groups or degrees or any(p.fits("fachsemester, jahrgang, year") for p in years):
        guess.put("groups", *degrees[:1], *years[:1], *filter(None, [groups]))


def _by_values(guess: _Guess) -> None:
    """Only a list whose course is still unknown is likely to have headers that say nothing here."""
    if guess.first("course") or guess.first("name"):
        return

    def has_people(p: Profile) -> bool:
        return p.matches(_PERSON) and p.matches(r"(?s).*(\w\.|, \w).*", 0.5)

    guess.pick("lecturers", lambda p: _is_unknown(p) and has_people(p) * p.distinct)
    guess.pick(
        "course", lambda p: (_is_unknown(p) and not p.has_numbers and p.length < 100) * p.length * p.distinct**0.5
    )
    guess.pick("lecturers", lambda p: _is_unknown(p) and p.matches(r"[^\W\d_]+( [^\W\d_]+){1,2}") * p.distinct)
    guess.pick("room", lambda p: _is_unknown(p) and p.matches(r"\D{0,10}\d[.-]?\d\d\w?") and not p.has_numbers)
