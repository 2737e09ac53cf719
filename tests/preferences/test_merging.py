import pytest
from django.urls import reverse

from planning.terms.saving import save_entry
from preferences.models import Answer
from preferences.planner_edits import SOURCE
from tests.preferences.helpers import Form, entry, link, opened, small_term, stored


@pytest.fixture
def review(planner_client, term):
    class Review:
        url = reverse("preferences:requests", args=[term.code])

        def page(self):
            return planner_client.get(self.url)

        def requests(self):
            return [request for request, _ in self.page().context["rows"]]

        def decide(self, verdict, *requests):
            return planner_client.post(self.url, {verdict: "", "request": [r.key for r in requests]}, follow=True)

    return Review()


def test_what_restricts_others_waits_for_approval(client, term, form, review):
    page = form("ada").submit(ALG={"seats": "40", "features": ["piano"], "fixed": ["Mon 10:00"]})
    assert page.text.count("Waiting for the planner") == 3
    assert [stored(term, "ALG")[field] for field in ("seats", "features", "fixed")] == [20, [], []]
    assert form("ada").shows("seats", "ALG") == ["40"]

    features, fixed, seats = review.requests()
    review.decide("accept", seats, features)
    review.decide("decline", fixed)
    assert [stored(term, "ALG")[field] for field in ("seats", "features", "fixed")] == [40, ["piano"], []]
    page = client.get(link(term, "ada")).text
    assert (page.count("Accepted"), page.count("Declined")) == (2, 1)

    form("ada").submit()
    assert review.requests() == []


def test_a_request_can_be_withdrawn(form, review):
    form("ada").submit(ALG={"seats": "40"})
    form("ada").submit(ALG={"seats": "20"})
    assert review.requests() == []


def test_a_planner_decides_only_on_what_they_saw(term, form, review, planner_user):
    form("ada").submit(ALG={"seats": "40"})
    [seen] = review.requests()
    save_entry(entry(term, "ALG"), {"seats": 33}, planner_user)
    assert "has changed since" in review.decide("accept", seen).text
    assert stored(term, "ALG")["seats"] == 33


def test_impossible_requests_are_flagged(form, review):
    form("ada").submit(ALG={"seats": "51"}, SEM={"fixed": ["Fri 18:00"]})
    assert "No room would suit" in review.page().text
    assert "blocked by a lecturer" in review.page().text


def test_a_team_courses_preferred_periods_are_the_union(term, form):
    form("ada").submit(SEM={"preferred": ["Mon 08:00", "Tue 08:00"]})
    assert form("bob").shows("preferred", "SEM") == []
    form("bob").submit(SEM={"preferred": ["Tue 08:00", "Wed 08:00"]})
    assert stored(term, "SEM")["preferred"] == ["Mon 08:00", "Tue 08:00", "Wed 08:00"]
    form("ada").submit(SEM={"preferred": []})
    assert stored(term, "SEM")["preferred"] == ["Tue 08:00", "Wed 08:00"]


def test_a_wish_left_ticked_counts_although_a_colleague_submitted_meanwhile(term, form):
    save_entry(entry(term, "SEM"), {"preferred": ["Mon 08:00"]}, None, source=SOURCE)
    page = form("ada")
    form("bob").submit(SEM={"preferred": ["Tue 08:00"]})
    page.submit()
    assert stored(term, "SEM")["preferred"] == ["Mon 08:00", "Tue 08:00"]


def test_contradictions_in_a_team_go_to_the_planner(term, form, review):
    form("ada").submit(SEM={"seats": "12", "preferred": ["Fri 18:00"]})
    form("bob").submit(SEM={"seats": "14", "continuity": "False"})
    continuity, twelve, fourteen = review.requests()
    assert (continuity.answer.reason, stored(term, "SEM")["continuity"]) == (Answer.Reason.CONTRADICTS, True)
    assert (twelve.contested, fourteen.contested) == (True, True)
    assert "Bob Sample cannot teach in the preferred Fri 18:00–20:00" in review.page().text
    assert "contradict each other" in review.decide("accept", twelve, fourteen).text
    review.decide("accept", fourteen)
    assert stored(term, "SEM")["seats"] == 14
    assert Answer.objects.get(pk=twelve.answer.pk).state == Answer.State.DECLINED


def test_somebody_taken_off_a_course_no_longer_speaks_for_it(term, form, review, planner_user):
    form("bob").submit(SEM={"seats": "14", "preferred": ["Wed 08:00"]})
    save_entry(entry(term, "SEM"), {"lecturers": ["ada"]}, planner_user)
    form("ada").submit(SEM={"preferred": ["Mon 08:00"]})
    assert (stored(term, "SEM")["preferred"], review.requests()) == (["Mon 08:00"], [])


@pytest.mark.parametrize("source", ["", "upload.xlsx"])
@pytest.mark.slow
def test_a_planners_edit_is_not_overwritten_but_put_to_them(term, form, review, planner_user, source):
    save_entry(entry(term, "ada"), {"within_day": "breaks", "unavailable": ["Wed 14:00"]}, planner_user, source=source)
    form("ada").submit(within_day="consecutive", across_week="spread", unavailable=["Mon 08:00"])
    ada = stored(term, "ada")
    assert (ada["within_day"], ada["across_week"]) == ("breaks", "spread")
    assert ada["unavailable"] == ["Mon 08:00", "Wed 14:00"]

    review.decide("accept", *review.requests())
    assert (stored(term, "ada")["within_day"], stored(term, "ada")["unavailable"]) == ("consecutive", ["Mon 08:00"])
    form("ada").submit(within_day="", unavailable=["Wed 14:00"])
    assert (stored(term, "ada")["within_day"], stored(term, "ada")["unavailable"]) == (None, ["Wed 14:00"])


@pytest.mark.parametrize(("source", "result"), [("", "breaks"), ("upload.xlsx", "consecutive")])
def test_before_the_round_only_edits_by_hand_are_the_planners_own(client, planner_user, source, result):
    term = small_term()
    save_entry(entry(term, "ada"), {"within_day": "breaks"}, planner_user, source=source)
    opened(term)
    Form(client, term, "ada").submit(within_day="consecutive")
    assert stored(term, "ada")["within_day"] == result


def test_a_form_left_open_does_not_ask_to_undo_what_a_planner_did_meanwhile(term, form, review, planner_user):
    page = form("ada")
    save_entry(entry(term, "ada"), {"unavailable": ["Wed 14:00"]}, planner_user)
    save_entry(entry(term, "ALG"), {"seats": 33}, planner_user)
    page.submit(unavailable=["Mon 08:00"])
    assert stored(term, "ada")["unavailable"] == ["Mon 08:00", "Wed 14:00"]
    assert review.requests() == []


def test_answers_that_wait_to_be_merged_are_applied_together(term, form, review):
    form("ada").submit(SEM={"preferred": ["Mon 08:00"]})
    form("bob").submit(SEM={"preferred": ["Tue 08:00"]}, within_day="breaks")
    before = term.revision
    review.page()
    term.refresh_from_db()
    assert term.revision == before + 1
    assert stored(term, "SEM")["preferred"] == ["Mon 08:00", "Tue 08:00"]
    assert stored(term, "bob")["within_day"] == "breaks"
