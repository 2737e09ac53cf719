"""The module's form, entries made in place, and copies."""

import pytest

from planning.terms.changes import same
from planning.terms.data import record_of, term_data
from planning.terms.models import Term
from planning.terms.new_codes import stem_of
from planning.terms.saving import add_entries, add_entry, create_term, save_entry
from planning.terms.similar_names import similar_entries
from tests.terms.forms import controls, errors, resubmit, submit
from tests.terms.samples import with_rules

ADD = "/terms/small/courses/modules/add/"


def new(field, *names, **more):
    """What the page sends for names that it has shown as new."""
    return {field: list(names), f"{field}_new": ["1"] * len(names)} | {f"{field}_{key}": more[key] for key in more}


def courses(term, module, *fields):
    own = (course for course in term_data(term)["courses"] if course["module"] == module)
    return {course["id"]: tuple(course[field] for field in fields) for course in own}


def test_one_form_makes_a_module_with_all_that_it_names(planner_client, term):
    form = {
        "name": "Organic Chemistry 2",
        "students": 61,
        "sessions_0": 2,
        "another": "",
        **new("curricula", "Biology"),
    }
    form |= {"new_rooms_name": "Aula", "new_rooms_seats": 200, "rooms_0": "aula", **new("lecturers_0", "Dr. Cy Sample")}
    form |= {"kind_1": "lab", "groups_1": 2, **new("lecturers_1", "bo example", "dr. cy sample")}
    form |= new("rooms_1", "Wet lab", seats=35) | {"kind_3": "tutorial", "groups_3": 3, "groups_2": "removed"}
    response = submit(planner_client, ADD, **form)

    assert courses(term, "OC2", "kind", "seats", "sessions", "min_days", "lecturers", "rooms", "group") == {
        "OC2-L": ("lecture", 61, 2, 2, ["SAMPLE"], ["AULA"], None),
        "OC2-LAB-A": ("exercise", 31, 1, 0, ["BO"], ["WET-LAB"], "Group A"),
        "OC2-LAB-B": ("exercise", 30, 1, 0, ["SAMPLE"], ["WET-LAB"], "Group B"),
        "OC2-T": ("tutorial", 21, 3, 0, [], [], None),
    }
    data = term_data(term)
    assert [(own["id"], own["size"], own["mandatory"]) for own in data["curricula"][1:]] == [
        ("BIO", 61, ["OC2-L", "OC2-T"]),
        ("BIO-A", 31, ["OC2-LAB-A"]),
        ("BIO-B", 30, ["OC2-LAB-B"]),
    ]
    assert [(room["name"], room["seats"]) for room in data["rooms"][3:]] == [("Aula", 200), ("Wet lab", 35)]
    assert data["order"][1:] == [["OC2-L", code] for code in ("OC2-LAB-A", "OC2-LAB-B", "OC2-T")]
    following = controls(planner_client.get(response.url))
    assert (following["curricula"][0], following["students"], following["name"]) == ("BIO", ["61"], [""])


def test_existing_groups_attend_together_and_too_few_undo_everything(planner_client, term):
    groups = {("curriculum", f"G{i}"): {"part_of": ["Y1"], "size": 10 * i} for i in (1, 2, 3)}
    add_entries(term, groups, None)
    before = term_data(term)
    form = {"name": "Optics", "students": 60, "curricula": "Y1", "obligation": "elective", "kind_0": "lab"}
    refused = submit(planner_client, ADD, **form, groups_0=4, **new("rooms_0", "Darkroom", seats=30))
    assert "divided into 3" in errors(refused)["__all__"]
    assert term_data(term) == before
    assert (controls(refused)["rooms_0"][0], controls(refused)["rooms_0_seats"][0]) == ("Darkroom", "30")

    resubmit(planner_client, refused, groups_0=2, rooms_0_new="1")
    assert courses(term, "OPT", "seats", "group") == {"OPT-LAB-A": (30, "G1 + G2"), "OPT-LAB-B": (30, "G3")}
    assert [list(own["elective"]) for own in term_data(term)["curricula"][1:]] == [[f"OPT-LAB-{x}"] for x in "AAB"]


@pytest.mark.parametrize(
    ("form", "field", "words"),
    [
        ({"name": ""}, "name", "Enter a name"),
        ({"id": "ALG"}, "id", "already in use"),
        ({"students": "", "curricula": "Y1"}, "students", "how many students"),
        (new("rooms_0", "Attic"), "rooms_0", "how many seats"),
        ({"new_rooms_name": "Grosse Uebungs-Halle", "new_rooms_seats": 5}, "new_rooms", "already"),
        ({"lecturers_0": "Never Shown"}, "lecturers_0", "has no “Never Shown”"),
        (new("lecturers_0", "Cy Sample", "Cy Smaple"), "lecturers_0", "very like Cy Sample"),
        (new("lecturers_0", "Nul\x00"), "lecturers_0", "Null characters"),
        (new("lecturers_0", "Bell\x07"), "__all__", "Lecturer Bell"),
        (new("lecturers_0", *(f"Tutor {i}" for i in range(70))), "lecturers_0", "too many new names"),
    ],
)
def test_a_refused_module_leaves_nothing_behind(planner_client, term, form, field, words):
    response = submit(planner_client, ADD, **{"name": "Optics", "students": 9, **new("curricula", "Physics")} | form)
    assert words in errors(response)[field]
    assert Term.objects.get().revision == term.revision


@pytest.mark.parametrize(("answer", "code"), [("=BO", "BO"), ("new", "EXAMPEL")])
def test_a_name_that_is_like_another_is_asked_about(planner_client, term, answer, code):
    course = term.courses.get(code="EX")
    asked = submit(planner_client, course.get_absolute_url(), **new("lecturers", "Bo Exampel"))
    assert "very like Bo Example (BO)" in errors(asked)["lecturers"]
    # The answer outlasts another error.
    refused = resubmit(planner_client, asked, **{"lecturers_means:Bo Exampel": answer}, seats="")
    assert list(errors(refused)) == ["seats"]
    resubmit(planner_client, refused, seats=80)
    assert record_of(course)["lecturers"] == [code]


def test_a_conflict_makes_no_room_and_keeps_its_seats(planner_client, term):
    course = term.courses.get(code="LAB")
    page = planner_client.get(course.get_absolute_url())
    save_entry(course, {"seats": 6}, None)
    conflict = resubmit(planner_client, page, **new("rooms", "Attic", seats=12))
    assert (conflict.status_code, term.rooms.count()) == (409, 3)
    resubmit(planner_client, conflict, rooms_new="1")
    assert (record_of(course)["rooms"], term.rooms.get(code="ATTIC").seats) == (["ATTIC"], 12)


@pytest.mark.parametrize(
    ("kind", "typed", "stored", "alike"),
    [
        ("lecturer", "Mueller, Jörg", "Prof. Dr. Jörg Müller", True),
        ("lecturer", "A. Example", "Ada Example", True),
        ("lecturer", "Example", "Ada Example", True),
        ("lecturer", "Renee Sample", "Renée Sample", True),
        ("lecturer", "Ben Sample", "Ada Example", False),
        ("room", "HS1", "HS 1", True),
        ("room", "Lecture hal 1", "Lecture hall 1", True),
        ("room", "Lecture hall 2", "Lecture hall 1", False),
        ("room", "Lecture hall B", "Lecture hall A", False),
        ("curriculum", "Physics II", "Physics I", False),
    ],
)
def test_other_spellings_are_alike_and_other_numbers_are_not(kind, typed, stored, alike):
    assert similar_entries(kind, typed, {"X": stored}) == ["X"] * alike


def test_codes_are_made_from_names(planner_client, term):
    names = {"Introduction to Linear Algebra II": "ILAII", "Algebra 1": "ALG1", "!": "MODULE"}
    assert {name: stem_of("module", name) for name in names} == names
    for name in ("Example, Cy", "Di Example, PhD"):
        submit(planner_client, "/terms/small/lecturers/add/", name=name)
    assert [lecturer.code for lecturer in term.lecturers.all()][2:] == ["EXAMPLE", "EXAMPLE-2"]
    urls = [submit(planner_client, "/new-term/", name=name).url for name in ("Winter 2026/27", "Winter 2026-27")]
    assert urls == ["/terms/winter-2026-27/", "/terms/winter-2026-27-2/"]


@pytest.mark.parametrize("url", [ADD, "/terms/small/courses/add/", "/terms/small/rooms/add/", "/new-term/"])
def test_a_form_that_is_sent_twice_adds_one_entry(planner_client, term, url):
    page, form = planner_client.get(url), {"name": "Optics", "seats": 9, "students": 9}
    assert resubmit(planner_client, page, **form).status_code == 302
    assert "exists already" in errors(resubmit(planner_client, page, **form))["name"]


def test_a_new_course_joins_curricula_and_the_next_one_starts_like_it(planner_client, term):
    form = {"name": "Optics", "seats": 9, "module": "alg", "curricula": "y1", "obligation": "elective", "another": ""}
    following = controls(planner_client.get(submit(planner_client, "/terms/small/courses/add/", **form).url))
    assert record_of(term.curricula.get())["elective"] == {"LAB": 2, "OPT": 1}
    assert [following[key][0] for key in ("name", "module", "curricula", "obligation")] == ["", "ALG", "Y1", "elective"]


@pytest.mark.parametrize(
    ("key", "code", "differences"),
    [
        ("rooms", "HALF", {"conflicts"}),
        ("lecturers", "ADA", {"email"}),
        ("courses", "LAB", {"fixed"}),
        ("curricula", "Y1", set()),
        ("period_groups", "Early", set()),
        ("rules", "pause", set()),
    ],
)
def test_a_copy_has_all_but_what_is_the_originals_alone(planner_client, term, key, code, differences):
    entries = getattr(with_rules(term), key)
    original = entries.get(code=code)
    page = planner_client.get(original.get_absolute_url())
    submit(planner_client, f"{page.context['add_url']}?copy={original.pk}", name="Other")
    old, copy = record_of(original), record_of(entries.last())
    assert {field for field in old if not same(field, old[field], copy[field])} - {"id"} == {"name", *differences}
    if key == "courses":
        assert record_of(term.curricula.first())["elective"] == {"LAB": 2, "OTH": 2}


def test_a_copied_module_has_its_own_relations_and_rules(planner_client, term):
    add_entry(with_rules(term), "rule", {"id": "own", "type": "gap", "courses": ["LEC", "TUT"], "min": 1}, None)
    submit(planner_client, f"{ADD}?copy={term.modules.get().pk}", name="Geometry")
    assert courses(term, "GEO", "followed_by", "previous") == {
        "GEO-LEC": ("GEO-EX", []),
        "GEO-EX": (None, []),
        "GEO-TUT": (None, []),
    }
    data = term_data(term)
    assert data["order"] == [["LEC", "TUT"], ["GEO-LEC", "GEO-TUT"]]
    assert [set(pair) for pair in data["different_days"]] == [{"LAB", "TUT"}, {"LAB", "GEO-TUT"}]
    assert [(rule["id"], rule["courses"]) for rule in data["rules"][4:]] == [("own-2", ["GEO-LEC", "GEO-TUT"])]
    assert data["curricula"][0]["mandatory"][3:] == ["GEO-LEC", "GEO-EX", "GEO-TUT"]


def test_adding_a_module_never_reads_the_whole_term(planner_client, monkeypatch):
    create_term("small")
    monkeypatch.delattr("planning.terms.revising.read_data")
    form = {"name": "Optics", "students": 9, "groups_0": 2, **new("curricula", "Physics"), **new("lecturers_0", "Cy")}
    assert submit(planner_client, ADD, **form).status_code == 302
