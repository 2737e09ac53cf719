import json
import random

import pytest

from optimizer import InputError, limits, read_problem, score
from optimizer.formats import dump_problem, dump_sol, parse_problem, read_timetable
from tests.optimizer.small import term, term_data
from tests.optimizer.tiny import random_term

CTT = """Name: Toy
Courses: 2
Rooms: 2
Days: 2
Periods_per_day: 3
Curricula: 1
Constraints: 1

COURSES:
Maß t1 2 3 30
art t1 1 1 0

ROOMS:
big 25
none 0

CURRICULA:
q1 2 Maß art

UNAVAILABILITY_CONSTRAINTS:
art 1 2

END.
"""
SOL = "Seed 7\nMaß big 0 0\nMaß none 0 1\nart big 1 0\nSummary: Total Cost = 48\n"
SAVED = {
    "utf-8 with a mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-be"),
    "windows": lambda text: text.replace("\n", "\r\n").encode("cp1252"),
    "stray spaces": lambda text: ("\n" + text.replace("\n", " \t\n\n")).encode(),
}


def read(text, name):
    return read_problem(text.encode(), name).problem


def refusal(data, name="term.json"):
    with pytest.raises(InputError) as error:
        read_problem(data if isinstance(data, bytes) else json.dumps(data).encode(), name)
    return str(error.value)


@pytest.mark.parametrize("seed", range(10))
def test_an_instance_survives_writing_and_reading(seed):
    problem = random_term(seed, 5, 6, 12, 4)
    assert read(dump_problem(problem), "term.json") == problem


@pytest.mark.parametrize("way", SAVED)
def test_a_file_reads_the_same_however_it_was_saved(way):
    toy = read(CTT, "toy.ctt")
    assert read_problem(SAVED[way](CTT), "TOY.CTT.txt").problem == toy
    assert read_problem(SAVED[way](dump_problem(toy)), "toy.json").problem == toy
    assert read_timetable(toy, SAVED[way](SOL), "toy.sol") == read_timetable(toy, SOL.encode(), "toy.sol")


def test_null_an_empty_list_and_a_short_time_mean_the_obvious():
    spelled_out = term({"a": {"module": None, "lecturers": [], "fixed": ["Mon 8:00"]}}, weights=[], curricula=None)
    assert spelled_out == term({"a": {"fixed": ["Mon 08:00"]}})


@pytest.mark.parametrize(
    ("course", "more", "message"),
    [
        ({"seat": 3}, {}, "courses[a].seat: The key “seat” is unknown. Did you mean “seats”?"),
        ({"seats": None}, {}, "courses[a].seats: This is required."),
        ({"seats": "many"}, {}, "courses[a].seats: “many” is not a whole number."),
        ({"seats": True}, {}, "courses[a].seats: “true” is not a number."),
        ({"sessions": 0}, {}, "courses[a].sessions: 0 is too small: the least is 1."),
        ({"name": "two\nlines"}, {}, "courses[a].name: This contains a line break"),
        ({"lecturers": ["l"]}, {}, "courses[a].lecturers: There is no lecturer “l”. Did you mean “L”?"),
        ({"fixed": ["Sun 08:00"]}, {}, "courses[a].fixed: There is no period “Sun 08:00”."),
        (
            {"followed_by": "b", "weeks": "A"},
            {},
            "courses[a].followed_by: Its follow-up “b” must run in the same weeks.",
        ),
        ({"id": "b"}, {}, "courses[b]: “b” is listed twice."),
        ({}, {"order": [["a", "a"]]}, "order[0]: “a” is paired with itself."),
        ({}, {"weights": {"same_days": 1}}, "weights: There is no criterion “same_days”. Did you mean “same_day”?"),
        ({}, {"weights": {"same_day": float("nan")}}, "weights.same_day: “NaN” is not a number."),
        ({}, {"slots": [{"start": "9:00", "end": "8:00"}]}, "slots[0].end: The slot from 09:00 must end after"),
        ({}, {"days": list("12345678")}, "days: This has more than 7 entries."),
        ({}, {"format": "timetable-result/1"}, "format: Expected “timetable-instance/1”, not “timetable-result/1”."),
    ],
)
def test_a_bad_instance_is_refused_with_its_place_and_cause(course, more, message):
    assert refusal(term_data({"a": course, "b": {"module": "M", "kind": "tutorial"}}, **more)).startswith(message)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b" \n", "The file is empty."),
        (b'{\n "days": [1,]}', "line 2, column"),
        (b'{"id": "a", "seats": 1, "seats": 2}', "a: The key “seats” is given twice."),
        (b"[" * 200_000, "nested too deeply"),
        (b"9" * 5000, "too many digits"),
        (b"PK\x03\x04\x00\x00\x81", "not a text file"),
        (b" " * (limits.FILE_BYTES + 1), "larger than 20 MB"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_is_no_instance_is_refused(data, message):
    assert message in refusal(data)


def test_a_flood_of_errors_is_cut_short():
    lines = refusal(term_data({f"c{i}": {"lecturers": ["nobody"]} for i in range(500)})).splitlines()
    assert len(lines) == limits.REPORTED_FAULTS + 1


def test_a_competition_file_has_the_competitions_costs():
    toy = read(CTT.replace("art 1 2\n", "art 1 2\nart 1 2\n"), "toy.ctt")
    sessions = read_timetable(toy, SOL.encode(), "toy.sol")
    scored = score(toy, sessions)
    # 5 + 30 students without a seat, two days too few, one isolated lecture, one extra room.
    assert (scored.violations, scored.lecturers + scored.students) == ([], 35 + 2 * 5 + 2 + 1)
    assert toy.course["art"].unavailable == ("Tue 12:00",)
    assert read_timetable(toy, dump_sol(toy, sessions).encode(), "toy.sol") == sessions


def test_the_extra_fields_of_an_extended_file_are_said_to_be_ignored():
    text = CTT.replace("Constraints: 1", "Min_Max_Daily_Lectures: 2 3").replace("3 30", "3 30 1").replace("25", "25 0")
    problem, notes = read_problem(text.replace("END.", "ROOM_CONSTRAINTS:\nart big\nEND.").encode(), "toy.ectt")
    assert problem == read(CTT, "toy.ctt")
    assert "ignored" in str(notes[-1])


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("2 3 30", "2 x 30", "line 10: “x” is not a whole number"),
        ("2 3 30", "2 3", "line 10: Expected 5 values, not 4."),
        ("Maß art", "Maß arts", "line 18: There is no course “arts”. Did you mean “art”?"),
        ("art 1 2", "art 1 3", "line 21: “3” is not a whole number from 0 to 2."),
        ("art 1 2\n\nEND.\n", "", "line 7: The header announces 1 lines under UNAVAILABILITY_CONSTRAINTS"),
        ("Days: 2\n", "", "The header line “Days:” is missing."),
    ],
)
def test_a_bad_competition_file_is_refused_with_its_line(old, new, message):
    assert refusal(CTT.replace(old, new).encode(), "toy.ctt").startswith(message)


def damaged(value, rng):
    if isinstance(value, dict | list) and value and rng.random() < 0.85:
        key = rng.choice(list(value) if isinstance(value, dict) else range(len(value)))
        copy = value.copy()
        copy[key] = damaged(value[key], rng)
        return copy
    return rng.choice([None, [], {}, "", "%s", "\ud800", -1, 1e308, 10**30, 0.5, True, [[]], [None], {"a": None}, "C0"])


def test_damaged_files_give_an_input_error_or_a_problem_and_nothing_else():
    rng, toy, accepted = random.Random(1), read(CTT, "toy.ctt"), 0
    data = json.loads(dump_problem(random_term(3, 3, 4, 6, 3)))
    result = {"timetables": [{"sessions": [{"course": "art", "period": "Mon 08:00", "room": "big"}]}]}

    def garbled(text):
        at = rng.randrange(len(text))
        return (
            text[:at] + rng.choice(["", " ", "\n", ":", "-1", "9" * 30, "²", "\0"]) + text[at + rng.randrange(9) :]
        ).encode()

    readers = [
        lambda: dump_problem(parse_problem(damaged(data, rng))).encode(),
        lambda: read_problem(garbled(CTT), "toy.ctt"),
        lambda: score(toy, read_timetable(toy, garbled(SOL), "toy.sol")),
        lambda: score(toy, read_timetable(toy, json.dumps(damaged(result, rng)).encode(), "toy.json")),
    ]
    for reader in readers * 500:
        try:
            reader()
            accepted += 1
        except InputError as error:
            assert str(error).encode()
    assert 0 < accepted < 2000
