import pytest
from django.urls import reverse

from planning.terms.data import term_data
from planning.terms.regridding import change_grid
from planning.terms.saving import add_entry, save_entry, save_term
from preferences.models import Answer
from tests.preferences.helpers import PERIODS, Form, entry, invitation, link, opened, small_term, stored


def test_submitted_answers_are_in_the_term_and_confirmed(term, form):
    page = form("ada").submit(
        unavailable=["Mon 08:00", "Mon 10:00"],
        within_day="breaks",
        across_week="spread",
        teaching_days="2",
        comment="<b>Not too early</b>",
        ALG={"preferred": ["Tue 10:00"]},
        SEM={"continuity": "False"},
    )
    ada = stored(term, "ada")
    assert (ada["unavailable"], ada["unconfirmed"]) == (["Mon 08:00", "Mon 10:00"], False)
    assert (ada["within_day"], ada["across_week"], ada["teaching_days"]) == ("breaks", "spread", 2)
    assert stored(term, "ALG")["preferred"] == ["Tue 10:00"]
    assert stored(term, "SEM")["continuity"] is False
    for text in ("Your answers are submitted", "Mon 08:00–12:00", "&lt;b&gt;Not too early"):
        assert text in page.text


def test_an_untouched_form_confirms_and_changes_nothing_else(term, form):
    before = term_data(term)
    form("ada").submit()
    before["lecturers"][0]["unconfirmed"] = False
    assert term_data(term) == before
    assert not Answer.objects.exclude(state=Answer.State.APPLIED).exists()


def test_answers_can_be_revised_even_from_a_page_loaded_before_the_first_submission(term, form):
    page = form("ada")
    page.submit(unavailable=["Mon 08:00"], within_day="breaks")
    page.submit()
    assert (stored(term, "ada")["unavailable"], stored(term, "ada")["within_day"]) == ([], None)


def test_a_draft_is_kept_but_does_not_count(term, form):
    assert form("ada").autosave(unavailable=["Mon 08:00"], comment="Half")["status"] == "Draft saved"
    assert stored(term, "ada")["unavailable"] == []
    again = form("ada")
    assert (again.shows("unavailable"), again.shows("comment")) == (["Mon 08:00"], ["Half"])
    again.submit()
    assert stored(term, "ada")["unavailable"] == ["Mon 08:00"]
    assert invitation(term, "ada").draft == {}


def test_an_autosave_that_arrives_after_the_submission_is_ignored(term, form):
    page = form("ada")
    page.submit(within_day="breaks")
    assert "Not saved" in page.autosave(within_day="consecutive")["status"]
    assert invitation(term, "ada").draft == {}


@pytest.mark.parametrize(("free", "warned"), [(3, False), (2, True), (0, True)])
def test_too_few_periods_are_reported_at_once(form, free, warned):
    warnings = form("ada").autosave(unavailable=PERIODS[free:])["warnings"]
    assert ("Too few periods are left" in warnings) == warned
    assert ("needed each week: 3. Usable: 2." in warnings) == (free == 2)


def test_the_warning_knows_long_sessions_daily_limits_lunch_and_fortnights(client, db):
    courses = [{"id": week, "seats": 1, "lecturers": ["ada"], "length": 2, "weeks": week} for week in "AB"]
    term = small_term(courses=courses)
    opened(term, asks_daily_limit=True)

    def warned(free, **more):
        blocked = [period for period in PERIODS if period not in free]
        return "Too few" in Form(client, term, "ada").autosave(unavailable=blocked, **more)["warnings"]

    together = ["Mon 10:00", "Mon 12:00"]
    assert not warned(together)
    assert warned(["Mon 10:00", "Mon 14:00", "Tue 10:00"])
    assert warned(together, max_per_day="1")
    assert not warned(together, max_per_day="2")
    save_term(term, {"lunch": ["12:00"]}, None)
    assert warned(together)


def test_a_wish_that_is_all_blocked_is_pointed_out(form):
    reply = form("ada").autosave(unavailable=["Mon 08:00"], ALG={"preferred": ["Mon 08:00"]})
    assert "blocked for: Algebra" in reply["warnings"]


def test_further_rules_are_asked_about_only_where_they_are_used(client, form):
    assert [name for name in ("max_per_day", "weeks-", "lunch") if name in form("ada").html] == []
    term = small_term("extended", courses=[{"id": "ALG", "seats": 1, "lecturers": ["ada"], "weeks": "A"}])
    opened(term, asks_daily_limit=True)
    Form(client, term, "ada").submit(max_per_day="2", ALG={"weeks": "B"})
    assert (stored(term, "ada")["max_per_day"], stored(term, "ALG")["weeks"]) == (2, "A")
    assert Answer.objects.get(state=Answer.State.WAITING).value == "B"


@pytest.mark.parametrize(
    ("bad", "message"),
    [
        ({"ALG": {"seats": "-1"}}, "greater than or equal to 0"),
        ({"ALG": {"fixed": PERIODS[:3]}}, "meets 2 times a week"),
        ({"ALG": {"features": ["pool"]}}, "pool is not one of"),
        ({"unavailable": ["Sun 08:00"]}, "There is no period"),
        ({"comment": "a\0b"}, "Null characters"),
        ({"comment": "a" * 2001}, "at most 2000"),
    ],
)
def test_a_bad_answer_is_named_and_the_others_are_kept(term, form, bad, message):
    page = form("ada").submit(within_day="breaks", **bad)
    assert message in page.text
    assert page.context["form"]["within_day"].value() == "breaks"
    assert invitation(term, "ada").submitted_at is None


def test_a_course_assigned_while_the_form_was_open_keeps_its_values(term, form):
    page = form("ada")
    add_entry(term, "course", {"id": "NEW", "seats": 7, "lecturers": ["ada"], "preferred": ["Mon 08:00"]}, None)
    page.submit()
    assert stored(term, "NEW")["preferred"] == ["Mon 08:00"]
    assert not Answer.objects.filter(state=Answer.State.WAITING).exists()


def test_next_year_starts_from_ones_own_wish_for_a_team_course(client, term, form):
    form("ada").submit(SEM={"preferred": ["Mon 08:00"]})
    form("bob").submit(SEM={"preferred": ["Tue 08:00"]})
    following = small_term("next", courses=term_data(term)["courses"])
    following.copied_from = term
    following.save()
    opened(following)
    page = Form(client, following, "ada")
    assert "Last time’s answers are filled in" in page.html
    assert page.shows("preferred", "SEM") == ["Mon 08:00"]


def test_drafts_and_requests_follow_a_changed_grid(term, form, planner_user):
    form("ada").submit(ALG={"fixed": ["Mon 08:00", "Fri 08:00"]})
    form("ada").autosave(unavailable=["Tue 08:00"])
    slots = [{"start": "08:15", "end": "10:00"}, *term_data(term)["slots"][1:]]
    change_grid(term, ["Mon", "Tue", "Wed", "Thu"], slots, planner_user)
    page = form("ada")
    assert (page.shows("fixed", "ALG"), page.shows("unavailable")) == (["Mon 08:15"], ["Tue 08:15"])
    form("bob").submit(unavailable=["Mon 10:00"])
    assert stored(term, "bob")["unavailable"] == ["Mon 10:00"]


def test_signing_in_reaches_the_same_form(term, lecturer_client):
    url = reverse("preferences:own", args=[entry(term, "ada").pk])
    assert url in lecturer_client.get("/", follow=True).text
    Form(lecturer_client, term, "ada", url).submit(within_day="breaks")
    assert stored(term, "ada")["within_day"] == "breaks"


def test_a_lecturer_without_courses_can_answer(client, term, form):
    for code in ("SEM", "BIO"):
        save_entry(entry(term, code), {"lecturers": []}, None)
    form("bob").submit(within_day="breaks")
    assert "With breaks" in client.get(link(term, "bob")).text
