import json

import pytest
from django.apps import apps
from django.urls import reverse

from optimizer import Settings
from optimizer.diagnosis import check
from optimizer.formats import parse_problem
from planning.runs.models import Run
from planning.runs.starting import start_run
from planning.runs.worker.polling import work_off
from planning.terms.data import problem_of
from planning.terms.deleting import delete_entries
from planning.terms.saving import add_entry, create_term, save_entry
from timetable_site.accounts import privacy
from timetable_site.accounts.mentions import mentions, parts_of
from timetable_site.accounts.models import User
from timetable_site.mail.outbox import queue_mail

pytestmark = pytest.mark.django_db
EMAIL = "zyx@example.org"
ENTRY = {"id": "ZYX", "name": "Zyxia Example", "email": EMAIL, "unavailable": ["Fri 18:00"], "within_day": "breaks"}
QUICK = Settings(moves=2000, threads=1, bounds=(None,))


def stored_text():
    """Every value in every table."""
    return {model._meta.label: repr(list(model._base_manager.values_list())).lower() for model in apps.get_models()}


def term_with_a_run(code, **course):
    term = create_term(code)
    add_entry(term, "room", {"id": "R", "seats": 10}, None)
    lecturer = add_entry(term, "lecturer", ENTRY, None, source="answers of Zyxia Example")
    add_entry(term, "course", {"id": "C", "seats": 5, "lecturers": ["ZYX"], **course}, None)
    own = {"id": "zyx-days", "name": "Zyxia’s days", "lecturers": ["ZYX"]}
    for rule in (own, {"id": "everyone", "lecturers": "all"}):
        add_entry(term, "rule", rule | {"type": "days", "max": 3}, None)
    start_run(term, settings=QUICK)
    work_off()
    return term, lecturer


@pytest.fixture
def terms(lecturer_user):
    """In one term the entry was renamed and its old code reused; in the other it made a run fail and was deleted."""
    winter, entry = term_with_a_run("winter", previous=["Fri 18:00"])
    save_entry(entry, {"id": "ZYX2", "name": "Zyxia Married"}, None)
    summer, entry = term_with_a_run("summer", fixed=["Fri 18:00"])
    summer.runs.update(findings_data=[cause.model_dump(mode="json") for cause in check(problem_of(summer)).errors])
    delete_entries(summer, [entry], None)
    add_entry(winter, "lecturer", {"id": "OTHER", "email": lecturer_user.email}, None)
    User.objects.create_user(EMAIL, name="Zyxia Example")
    queue_mail(EMAIL, "accounts/reset.txt", {"name": "Zyxia"})
    return winter, summer


def test_the_export_covers_entries_history_snapshots_account_and_mail(terms, admin_client):
    listed = admin_client.get(reverse("accounts:personal_data"), {"q": "married"}).context["page_obj"]
    assert [person.key for person in listed] == [EMAIL]
    data = admin_client.get(reverse("accounts:export_person"), {"person": EMAIL}).json()
    winter, summer = data["terms"]["entries"]
    assert (winter["entry"]["unavailable"], summer["entry"]) == (["Fri 18:00"], None)
    assert [course["id"] for course in winter["courses"]] == ["C"]
    assert [rule["id"] for rule in winter["rules"]] == ["zyx-days"]
    assert [change["action"] for change in summer["history"]] == ["add", "remove"]
    assert [snapshot["entry"]["name"] for snapshot in data["runs"]["snapshots"]] == ["Zyxia Example"] * 2
    assert data["accounts"]["account"]["email"] == data["mail"]["messages"][0]["to"] == EMAIL


def test_ones_own_export_has_nobody_else(terms, lecturer_client):
    exported = json.dumps(lecturer_client.get(reverse("accounts:export_own"), {"person": EMAIL}).json())
    assert "OTHER" in exported
    assert "zyx" not in exported.lower()


def test_erasing_leaves_no_trace_in_any_table_and_runs_still_open(terms, admin_client):
    assert {"runs.Run", "runs.Snapshot", "terms.Change"} <= {t for t, text in stored_text().items() if "zyx" in text}
    url = f"{reverse('accounts:erase_person')}?person={EMAIL}"
    assert "ZYX2" in admin_client.get(url).text
    admin_client.post(url)

    assert [table for table, text in stored_text().items() if "zyx" in text and "session" not in table] == []
    alias, other = problem_of(terms[0]).lecturers
    assert (alias.unavailable, alias.within_day, other.id) == ((), None, "OTHER")
    assert problem_of(terms[0]).course["C"].lecturers == (alias.id,)
    assert sorted(privacy.everyone()) == ["admin@example.org", "lecturer@example.org"]
    for run in Run.objects.all():
        assert parse_problem(run.snapshot.problem_data).lecturers[0].unavailable == ()
        for page in (run, *run.timetables.all()):
            assert admin_client.get(page.get_absolute_url()).status_code == 200
    assert admin_client.get(reverse("terms:history", args=["winter"])).status_code == 200


def test_erasing_deletes_a_lecturers_own_rules_and_takes_them_out_of_shared_ones(terms):
    add_entry(terms[0], "rule", {"id": "shared", "type": "days", "lecturers": ["ZYX2", "OTHER"], "max": 2}, None)
    run = start_run(terms[0], settings=QUICK)
    privacy.erase(privacy.everyone()[EMAIL])
    for problem in (problem_of(terms[0]), Run.objects.get(pk=run.pk).problem):
        assert {rule.id: rule.lecturers for rule in problem.rules} == {"everyone": "all", "shared": ("OTHER",)}
    assert "zyx" not in stored_text()["terms.Change"]


def test_the_next_holder_of_a_code_is_left_alone(terms):
    add_entry(terms[0], "lecturer", {"id": "ZYX", "name": "Successor"}, None)
    run = start_run(terms[0], settings=QUICK)
    privacy.erase(privacy.everyone()[EMAIL])
    assert Run.objects.get(pk=run.pk).problem.lecturer["ZYX"].name == "Successor"


def test_admins_cannot_erase_themselves(admin_client, admin_user):
    page = admin_client.post(f"{reverse('accounts:erase_person')}?person={admin_user.email}")
    assert "Only another admin" in page.text
    assert User.objects.get() == admin_user


@pytest.mark.parametrize(
    ("name", "text", "named"),
    [
        ("Li", "Published early", False),
        ("Li", "wishes_LI2026.xlsx", True),
        ("Han", "For Hans", False),
        ("L1", "L12 moves", False),
        ("Ayşe Öztürk", "ayşe-öztürk.csv", True),
        ("Ada Müller", "Mu\u0308llers Kurs", True),
        ("Ada von Beispiel", "Wunsch von allen", False),
        ("王伟", "王伟的课", True),
    ],
)
def test_a_name_is_found_only_as_whole_words(name, text, named):
    assert mentions(text, {name, "", *parts_of(name)}) == named
