import pytest

from planning.terms.data import problem_of, term_data
from planning.terms.saving import add_entry, save_entry
from planning.terms.splitting import split_cohort
from tests.terms.forms import errors, resubmit, submit
from tests.terms.samples import with_rules


def split_url(entry):
    return f"{entry.get_absolute_url()}split/"


@pytest.fixture
def groups(term):
    split_cohort(term.curricula.get(), 3, 80, None, version=None)
    return list(term.curricula.get(code="Y1").groups())


def test_a_cohort_is_split_once_and_its_groups_are_listed_under_it(planner_client, term):
    url = split_url(term.curricula.get())
    add_entry(term, "curriculum", {"id": "Y1-B"}, None)
    assert "more groups than students" in errors(submit(planner_client, url, count=3, size=2))["count"]
    assert submit(planner_client, url, count=3, size=80).status_code == 302
    assert "has groups already" in errors(submit(planner_client, url, count=2))["__all__"]
    rows = planner_client.get("/terms/small/curricula/").context["rows"]
    assert [(entry.code, entry.name, entry.size) for _, entry, _ in rows] == [
        ("Y1", "", 80),
        ("Y1-A", "Y1, Group A", 27),
        ("Y1-B1", "Y1, Group B", 27),
        ("Y1-C", "Y1, Group C", 26),
        ("Y1-B", "", None),
    ]


def test_each_group_gets_its_course_with_the_pairs_and_rules(planner_client, term, groups):
    lab = with_rules(term).courses.get(code="LAB")
    own = {f"lecturers_{groups[1].pk}": "ADA", "together": "on"}
    assert submit(planner_client, split_url(lab), **own).status_code == 302
    problem, codes = problem_of(term), ("LAB-A", "LAB-B", "LAB-C")
    assert term.courses.get(pk=lab.pk).code == "LAB-A"
    assert [(c.group, c.seats, c.lecturers, c.fixed, c.length) for c in map(problem.course.get, codes)] == [
        ("Group A", 27, ("BO",), ("Mon 08:00",), 2),
        ("Group B", 27, ("ADA",), (), 2),
        ("Group C", 26, (), (), 2),
    ]
    assert [curriculum.elective for curriculum in problem.curricula] == [{}, *({code: 2} for code in codes)]
    assert problem.different_days == tuple((code, "TUT") for code in codes)
    assert [rule.courses for rule in problem.relations] == [*(("TUT", code, "LEC") for code in codes), codes]


def test_a_course_in_no_curriculum_asks_for_the_cohort(planner_client, term, groups):
    url = split_url(add_entry(term, "course", {"id": "NEW", "seats": 9}, None))
    assert "?cohort=Y1" in planner_client.get(url).text
    submit(planner_client, f"{url}?cohort=Y1")
    assert [own.mandatory for own in problem_of(term).curricula[1:]] == [("NEW-A",), ("NEW-B",), ("NEW-C",)]


@pytest.mark.parametrize(
    ("code", "field", "value", "words"),
    [
        ("LAB", "id", "LEC", "“LEC” is taken"),
        ("LAB", "group", "Group A", "“Group A” is taken"),
        ("LAB", "lecturers", "ADAM", "“ADAM” is very like ADA"),
        ("EX", "seats", "1", "directly follows another course"),
    ],
)
def test_a_refused_split_changes_nothing(planner_client, term, groups, code, field, value, words):
    before = term_data(term)
    response = submit(planner_client, split_url(term.courses.get(code=code)), **{f"{field}_{groups[1].pk}": value})
    assert words in " ".join(errors(response).values())
    assert term_data(term) == before


def test_a_newer_edit_of_the_course_is_shown_first(planner_client, term, groups):
    lab = term.courses.get(code="LAB")
    page = planner_client.get(split_url(lab))
    save_entry(lab, {"name": "Theirs"}, None)
    stale = resubmit(planner_client, page)
    assert (stale.status_code, resubmit(planner_client, stale).status_code) == (409, 302)
    assert term.courses.get(code="LAB-C").name == "Theirs"


def test_only_planners_see_the_pages(lecturer_client, term):
    for entry in (term.courses.first(), term.curricula.get()):
        assert lecturer_client.get(split_url(entry)).status_code == 403
