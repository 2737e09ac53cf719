import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from optimizer import Settings
from planning.runs.models import Run
from planning.runs.starting import start_run
from planning.terms.data import problem_of
from planning.terms.models import Term
from planning.terms.rights import Rights
from planning.terms.saving import create_term, save_entry
from planning.terms.views.sections import SECTIONS
from tests.terms.forms import errors, resubmit, submit
from tests.terms.samples import imported


def listed(client, url):
    return [entry.code for _, entry, _ in client.get(f"/terms/small/{url}").context["rows"]]


@pytest.mark.parametrize(
    ("url", "expected"),
    [
        ("rooms/?q=große+übung", ["HALL"]),
        ("rooms/?q=power", ["HALF"]),
        ("rooms/?q=([.*", []),
        ("rooms/?sort=seats&only=walls", ["HALF", "HALL"]),
        ("rooms/?sort=nonsense&page=x&only=nonsense", ["HALL", "HALF", "a/b, <i>"]),
        ("courses/?q=example&sort=id", ["LAB", "LEC"]),
        ("courses/?curriculum=Y1&kind=lecture&only=new", ["LEC", "LAB"]),
        ("courses/?only=untaught&sort=-sessions", ["TUT", "EX"]),
        ("lecturers/?sort=-load", ["BO", "ADA"]),
        ("lecturers/?only=no-address", ["BO"]),
    ],
)
def test_lists_search_filter_and_sort(planner_client, term, url, expected):
    assert listed(planner_client, url) == expected


def test_a_search_does_not_distort_the_counts(planner_client, term):
    [(_, _, cells)] = planner_client.get("/terms/small/curricula/?q=l").context["rows"]
    assert [text for _, text in cells] == ["Y1", "", "", "3", "1", "3"]


@pytest.mark.slow
def test_every_list_sorts_by_each_column_and_takes_each_filter(planner_client, term):
    for section in SECTIONS.values():
        everything = set(listed(planner_client, section.path))
        for column in section.columns:
            assert set(listed(planner_client, f"{section.path}?sort=-{column.key}")) == everything
        for choice in section.filters:
            for value, _ in choice.choices(term, Rights(None, term)):
                assert set(listed(planner_client, f"{section.path}?{choice.key}={value}")) <= everything


def test_lists_take_the_same_queries_whatever_the_size(planner_client, term):
    imported("campus-extended", "large")
    for page in (*(section.path for section in SECTIONS.values()), "history/"):
        counts = set()
        for code in ("small", "large"):
            with CaptureQueriesContext(connection) as queries:
                planner_client.get(f"/terms/{code}/{page}")
            counts.add(len(queries))
        assert len(counts) == 1, page


def test_an_empty_list_says_what_belongs_in_it(planner_client, db):
    create_term("empty")
    for section in SECTIONS.values():
        assert str(section.about) in planner_client.get(f"/terms/empty/{section.path}").text


def test_an_entry_of_another_term_is_out_of_reach(planner_client, term):
    create_term("other")
    pk = term.rooms.first().pk
    assert planner_client.get(f"/terms/other/rooms/{pk}/").status_code == 404
    planner_client.post(f"/terms/other/rooms/delete/?pk={pk}", {"revision": 99})
    assert term.rooms.count() == 3


def test_a_bulk_edit_changes_the_ticked_values_of_all_that_match(planner_client, term):
    url = "/terms/small/courses/edit/?all=on&kind=lecture"
    assert "Tick the values" in errors(submit(planner_client, url))["__all__"]
    done = submit(planner_client, url, change=["lecturers", "continuity"], lecturers=["ADA"], continuity=[], seats="x")
    assert done.url == "/terms/small/courses/?kind=lecture"
    assert [course.lecturers for course in problem_of(term).courses] == [("ADA",), (), (), ("ADA",)]
    assert list(term.courses.values_list("continuity", "seats")) == [(False, 80), (True, 80), (True, 20), (False, 5)]


def test_a_bulk_edit_is_all_or_nothing(planner_client, term):
    response = submit(
        planner_client, "/terms/small/courses/edit/?all=on", change=["seats", "weeks"], seats=7, weeks="C"
    )
    assert "Course EX, Weeks: " in errors(response)["__all__"]
    assert not term.courses.filter(seats=7).exists()


@pytest.mark.parametrize(("page", "seats"), [("edit", [1, 1, 1]), ("delete", [])])
def test_an_action_on_entries_that_have_just_changed_asks_again(planner_client, term, page, seats):
    question = planner_client.get(f"/terms/small/rooms/{page}/?all=on")
    save_entry(term.rooms.first(), {"seats": 99}, None)
    caught = resubmit(planner_client, question, change=["seats"], seats="1")
    assert (caught.status_code, term.rooms.first().seats) == (409, 99)
    resubmit(planner_client, caught)
    assert list(term.rooms.values_list("seats", flat=True)) == seats


def test_selected_courses_are_added_to_a_curriculum(planner_client, term):
    submit(planner_client, "/terms/small/courses/enrol/?all=on&kind=lecture", curriculum="Y2", weight="3")
    assert problem_of(term).curricula[1].elective == {"LEC": 3, "LAB": 3}


def test_deleting_shows_what_depends_on_the_entry(planner_client, term):
    question = planner_client.get(f"/terms/small/lecturers/delete/?pk={term.lecturers.last().pk}")
    assert [change.code for change in question.context["affected"]] == ["LEC", "LAB"]
    assert term.lecturers.count() == 2
    resubmit(planner_client, question)
    assert term.lecturers.get().code == "ADA"


def test_only_an_admin_who_types_the_code_deletes_a_term(planner_client, admin_client, term):
    url = "/terms/small/settings/delete/"
    assert planner_client.post(url, {"code": "small"}).status_code == 403
    assert "nothing was deleted" in submit(admin_client, url, code="other").text
    submit(admin_client, url, code="small")
    assert not Term.objects.exists()
    assert "No terms yet" in admin_client.get("/terms/").text


def test_deleting_a_term_names_what_other_apps_lose(admin_client, admin_user, term):
    start_run(term, admin_user, Settings())
    lost = admin_client.get("/terms/small/settings/delete/").context["lost"]
    assert lost == [(Run._meta.verbose_name_plural, 1)]
