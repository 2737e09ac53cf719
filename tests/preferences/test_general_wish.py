"""One grid of wishes for all of a lecturer's courses."""

from planning.terms.data import term_data
from planning.terms.regridding import change_grid
from planning.terms.saving import add_entry, save_entry
from preferences.models import Invitation
from preferences.planner_edits import SOURCE
from tests.preferences.helpers import entry, invitation, stored

MON, TUE, WED = ["Mon 08:00"], ["Tue 08:00"], ["Wed 08:00"]


def wishes(term):
    return [stored(term, code)["preferred"] for code in ("ALG", "SEM", "BIO")]


def test_one_grid_serves_every_course_and_a_team_gets_the_union(term, form):
    page = form("ada").submit(preferred=MON)
    assert page.text.count("Mon 08:00–10:00") == 1
    form("bob").submit(preferred=TUE)
    assert wishes(term) == [MON, MON + TUE, TUE]
    again = form("ada")
    assert (again.shows("preferred"), again.shows("follows", "SEM")) == (MON, ["True"])
    again.submit(preferred=WED)
    assert wishes(term) == [WED, TUE + WED, TUE]


def test_an_exception_stays_until_it_is_given_up(term, form):
    form("ada").submit(preferred=MON, ALG={"preferred": []})
    form("ada").submit(preferred=TUE)
    assert wishes(term) == [[], TUE, []]
    form("ada").submit(ALG={"follows": "True", "preferred": ["Sun 08:00"]})
    assert wishes(term) == [TUE, TUE, []]


def test_answers_and_drafts_from_before_the_general_grid_keep_their_meaning(term, form):
    add_entry(term, "course", {"id": "NEW", "seats": 1, "lecturers": ["ada"]}, None)
    form("ada").submit(ALG={"preferred": WED}, SEM={"preferred": MON}, NEW={"preferred": MON})
    Invitation.objects.update(general_wish=None, draft={f"preferred-{entry(term, 'NEW').pk}": TUE})
    page = form("ada")
    assert page.shows("preferred") == MON
    assert [page.shows("follows", code) for code in ("ALG", "SEM", "NEW")] == [["False"], ["True"], ["False"]]
    page.submit()
    assert [*wishes(term), stored(term, "NEW")["preferred"]] == [WED, MON, [], TUE]


def test_a_course_assigned_later_takes_the_grid_with_the_next_submission(term, form):
    form("ada").submit(preferred=MON)
    add_entry(term, "course", {"id": "NEW", "seats": 1, "lecturers": ["ada"]}, None)
    assert form("ada").shows("follows", "NEW") == ["True"]
    form("ada").autosave(NEW={"preferred": []})
    assert form("ada").shows("follows", "NEW") == ["False"]
    form("ada").submit(NEW={"follows": "True"})
    assert stored(term, "NEW")["preferred"] == MON


def test_a_planners_edit_shows_as_an_exception_and_is_kept(term, form, planner_user):
    form("ada").submit(preferred=MON)
    assert wishes(term) == [MON, MON, []]
    save_entry(entry(term, "ALG"), {"preferred": WED}, planner_user)
    form("ada").submit(preferred=TUE)
    assert wishes(term) == [WED, TUE, []]


def test_a_single_course_has_one_grid_and_no_exception(term, form):
    save_entry(entry(term, "SEM"), {"lecturers": ["bob"]}, None, source=SOURCE)
    page = form("ada")
    assert (page.html.count('value="Mon 08:00"'), "follows-" in page.html) == (3, False)  # blocked, wished and fixed
    page.submit(ALG={"preferred": MON})
    assert wishes(term) == [MON, [], []]


def test_the_grid_follows_shifted_slots(term, form):
    form("ada").submit(preferred=MON)
    data = term_data(term)
    change_grid(term, data["days"], [{"start": "08:15", "end": "10:00"}, *data["slots"][1:]], None)
    assert invitation(term, "ada").general_wish == ["Mon 08:15"]
