"""What a course's form and a new term offer beyond plain fields: weeks, places and the usual wishes."""

import pytest

from planning.terms.data import problem_of, read_settings, record_of, term_data
from planning.terms.models import Term
from planning.terms.presets import PRESETS
from planning.terms.regridding import change_grid
from planning.terms.saving import create_term, save_term
from planning.terms.views.sections import SECTIONS
from tests.terms.forms import controls, errors, submit
from tests.terms.samples import imported


def test_weeks_are_picked_from_the_dated_weeks(planner_client, term):
    lab = term.courses.get(code="LAB")
    url = lab.get_absolute_url()
    assert "Second half: weeks 3–4 (4 Jan – 13 Jan)" in planner_client.get(url).text
    submit(planner_client, url, weeks="second")
    assert (record_of(lab)["weeks"], controls(planner_client.get(url))["weeks"]) == ([3, 4], ["second"])
    assert "at least one" in errors(submit(planner_client, url, weeks="chosen", weeks_numbers=[]))["weeks"]
    submit(planner_client, url, weeks="chosen", weeks_numbers=[1, 2, 4])
    assert "1–2, 4" in planner_client.get("/terms/small/courses/").text
    assert "<del>3–4</del> → <ins>1–2, 4</ins>" in planner_client.get("/terms/small/history/").text
    assert (
        "It runs in week 4" in errors(submit(planner_client, "/terms/small/settings/", ends_on="2027-01-08"))["__all__"]
    )


def test_the_letters_of_a_file_can_be_made_to_follow_the_dates(planner_client, term):
    save_term(term, {"teaching_weeks": list("BBA")}, None)
    assert "made for 3 teaching weeks, but the dates give 4" in planner_client.get("/terms/small/").text
    submit(planner_client, "/terms/small/settings/weeks/")
    assert read_settings(term)["teaching_weeks"] == list("BBAB")


def test_a_course_is_in_a_room_elsewhere_or_nowhere(planner_client, term):
    lab = term.courses.get(code="LAB")
    assert "Say where" in errors(submit(planner_client, lab.get_absolute_url(), no_room="elsewhere"))["location"]
    for place, stored in (("elsewhere", (True, "Online")), ("room", (False, "")), ("none", (True, ""))):
        submit(planner_client, lab.get_absolute_url(), no_room=place, location="Online")
        assert (record_of(lab)["no_room"], record_of(lab)["location"]) == stored
        assert controls(planner_client.get(lab.get_absolute_url()))["no_room"] == [place]


@pytest.mark.slow
def test_every_key_has_a_card_and_survives_its_form(planner_client, db):
    term = imported("faculty")
    before = term_data(term)
    special = [{"no_room": True}, {"weeks__0": 1}, {"group__gt": ""}, {"tags__isnull": False}]
    courses = [term.courses.filter(**lookup).first() for lookup in special]
    entries = [*courses, term.curricula.filter(wholes__isnull=False).first(), term.rooms.filter(reserved=True).first()]
    for url in ["/terms/faculty/settings/", *(entry.get_absolute_url() for entry in entries if entry)]:
        assert "More" not in [group.title for group, _, _ in planner_client.get(url).context["form"].groups()]
        assert submit(planner_client, url).status_code == 302
    assert term_data(term) == before
    for section in SECTIONS.values():
        for column in (column for column in section.columns if column.optional):
            assert planner_client.get(f"/terms/faculty/{section.path}?sort={column.key}&q=a").status_code == 200


def test_only_a_term_from_the_form_starts_with_defaults(planner_client, db):
    submit(planner_client, "/new-term/", code="new")
    made, plain = problem_of(Term.objects.get()), problem_of(create_term("plain"))
    assert (made.weight, made.long_pause) == (PRESETS["balanced"].weights, 60)
    assert made.period_penalties["Tue 18:00"] > made.period_penalties["Tue 16:00"] > 0
    assert (plain.weights, plain.period_penalties, plain.long_pause) == ({}, {}, None)


def test_untouched_penalties_reach_a_new_saturday(planner_client, db):
    submit(planner_client, "/new-term/", code="new")
    term, slots = Term.objects.get(), [{"start": "10:00", "end": "12:00"}]
    change_grid(term, ["Fri", "Sat"], slots, None)
    assert read_settings(term)["period_penalties"] == {"Sat 10:00": 8}
    save_term(term, {"period_penalties": {"Sat 10:00": 1}}, None)
    change_grid(term, ["Fri", "Sat", "Sun"], slots, None)
    assert read_settings(term)["period_penalties"] == {"Sat 10:00": 1}


def test_a_new_course_gets_the_usual_wishes_unless_they_are_unticked(planner_client, db):
    term = create_term("t")

    def add(code, **values):
        submit(planner_client, "/terms/t/courses/add/", id=code, seats=1, module="M", **values)
        return record_of(term.courses.get(code=code))

    assert add("EX", kind="exercise")["min_days"] == 0
    assert add("LEC", sessions=2).items() >= {"min_days": 2, "before": ["EX"]}.items()
    assert add("TUT", kind="tutorial", sessions=3).items() >= {"min_days": 0, "after": ["LEC"]}.items()
    assert add("PREP", kind="exercise", before="LEC")["after"] == []
    own = add("OWN", kind="exercise", sessions=2, spread=[], in_order=[])
    assert (own["min_days"], own["after"]) == (0, [])
