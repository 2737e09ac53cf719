import pytest

from planning.terms.data import problem_of, read_settings, record_of, term_data
from planning.terms.deleting import delete_entries
from planning.terms.models import Term
from planning.terms.presets import PRESETS
from planning.terms.saving import save_entry, save_term
from planning.terms.storage.layout import KINDS
from planning.terms.views.sections import SECTIONS
from planning.terms.weeks import teaching_weeks
from tests.terms.forms import controls, errors, resubmit, submit
from tests.terms.samples import with_rules

TERM_PAGES = [f"/terms/small/{page}/" for page in ("settings", "settings/weeks", "periods", "periods/grid", "weights")]


@pytest.mark.slow
def test_saving_any_form_untouched_changes_nothing(planner_client, term):
    planner_client.cookies["django_language"] = "de"  # where a number shown with a comma would not be read back
    before, revision = term_data(term), term.revision
    entries = [entry.get_absolute_url() for kind in KINDS.values() for entry in kind.model.objects.all()]
    assert {submit(planner_client, url).status_code for url in TERM_PAGES + entries} == {302}
    assert (term_data(term), Term.objects.get().revision) == (before, revision)


def test_every_value_of_every_entry_is_on_its_form(term):
    with_rules(term)
    for section in SECTIONS.values():
        record = record_of(section.entries(term).first())
        form = section.form(term, record=record)
        shown = [field.name for _, rows, _ in form.groups() for row in rows for field in row]
        sent = [*shown, *(field.name for field in form.hidden_fields())]
        assert sorted(name for name in sent if name != "strength") == sorted(record)


def test_only_the_parts_in_use_are_unfolded(planner_client, term):
    def unfolded(url):
        form = planner_client.get(url).context["form"]
        return [group.title for group, _, in_use in form.groups() if group.folded and in_use]

    assert unfolded("/terms/small/courses/add/") == unfolded("/terms/small/rooms/add/") == []
    assert unfolded(term.lecturers.first().get_absolute_url()) == ["Daily limit"]
    assert unfolded(term.courses.get(code="TUT").get_absolute_url()) == ["Room needs", "Relations to other courses"]


def test_a_new_term_needs_a_free_and_plain_code(planner_client, term):
    assert "already exists" in errors(submit(planner_client, "/new-term/", code="small"))["code"]
    assert "no spaces" in errors(submit(planner_client, "/new-term/", code="a b/c"))["code"]
    backwards = submit(planner_client, "/new-term/", code="new", starts_on="2027-01-02", ends_on="2027-01-01")
    assert "before the first" in errors(backwards)["ends_on"]
    assert Term.objects.count() == 1
    assert submit(planner_client, "/new-term/", code="new").url == "/terms/new/"
    assert "Enter the term’s data" in planner_client.get("/terms/new/").text


@pytest.mark.parametrize(
    ("page", "changes", "field", "words"),
    [
        ("courses/add", {"id": "N", "seats": "1", "lecturers": ["ADAM"]}, "lecturers", "is very like ADA"),
        ("curricula/add", {"id": "N", "mandatory": ["LEC"], "elective": ["LEC"]}, "elective", "both mandatory"),
        ("curricula/add", {"id": "N", "elective": ["LEC"], "elective_weight": ["x"]}, "elective", "LEC: Enter a whole"),
        ("rooms/add", {"id": "HALL", "seats": "1"}, "id", "already in use"),
        ("periods", {"period_penalties:Mon 08:00": "-1"}, "period_penalties", "Mon 08:00: "),
        ("periods/grid", {"slots_start": ["8", "9"], "slots_end": ["10", "11"]}, "slots", "from 09:00 starts before"),
        ("periods/grid", {"slots_start": ["8"], "slots_end": ["25:00"]}, "slots", "Row 1, “End”: Enter a time"),
        ("settings/holidays", {"holidays_starts_on": [""]}, "holidays", "Row 1, “First day”"),
        ("settings", {"starts_on": "0026-12-07"}, "starts_on", "year must be"),
        ("weights", {"same_day": "nan"}, "same_day", "Enter a number"),
    ],
)
@pytest.mark.slow
def test_a_refusal_says_why_and_keeps_what_was_typed(planner_client, term, page, changes, field, words):
    response = submit(planner_client, f"/terms/small/{page}/", **changes)
    assert words in errors(response)[field]
    for name, typed in changes.items():
        assert set(controls(response)[name]) >= set(typed if isinstance(typed, list) else [typed])
    assert Term.objects.get().revision == term.revision


def test_after_a_newer_edit_the_form_offers_both_edits_together(planner_client, admin_user, term):
    lab = term.courses.get(code="LAB")
    page = planner_client.get(lab.get_absolute_url())
    save_entry(lab, {"id": "LAB2", "seats": 6, "name": "Theirs"}, admin_user)

    caught = resubmit(planner_client, page, name="Mine", sessions="3")
    assert caught.status_code == 409
    assert "Test Admin" in caught.text and "Theirs" in caught.text
    assert record_of(lab)["name"] == "Theirs"

    assert resubmit(planner_client, caught).status_code == 302
    assert [record_of(lab)[key] for key in ("id", "name", "seats", "sessions")] == ["LAB2", "Mine", 6, 3]


def test_two_planners_weights_are_merged_one_by_one(planner_client, term):
    page = planner_client.get("/terms/small/weights/")
    save_term(term, {"weights": {"same_day": 1, "idle_period": 2}}, None)
    resubmit(planner_client, resubmit(planner_client, page, wrong_order="3"))
    weight = problem_of(term).weight
    assert (weight["same_day"], weight["idle_period"], weight["wrong_order"]) == (1, 2, 3)


def test_an_edit_of_something_just_deleted_can_be_saved_as_new(planner_client, term):
    room = term.rooms.last()
    page = planner_client.get(room.get_absolute_url())
    delete_entries(term, [room], None)
    caught = resubmit(planner_client, page, seats="12")
    assert caught.status_code == 409
    planner_client.post(caught.context["action"], controls(caught))
    assert term.rooms.get(code=room.code).seats == 12


def test_a_preset_fills_the_form_and_applies_once_saved(planner_client, term):
    page = planner_client.get("/terms/small/weights/?preset=compact")
    assert problem_of(term).weight["idle_period"] == 0
    resubmit(planner_client, page)
    assert problem_of(term).weight == PRESETS["compact"].weights
    submit(planner_client, "/terms/small/weights/?preset=breaks")
    assert problem_of(term).weight == PRESETS["breaks"].weights


def test_a_week_is_corrected_after_a_break(planner_client, term):
    submit(planner_client, "/terms/small/settings/weeks/", **{"week_2027-01-04": "B", "week_2027-01-11": ""})
    assert [week.name for week in teaching_weeks(term)] == ["A", "B", "B", "A"]
    assert "4 Jan – 6 Jan" in planner_client.get("/terms/small/").text


def test_a_grid_change_asks_only_if_it_affects_entries_and_again_if_they_change(planner_client, term):
    url = "/terms/small/periods/grid/"
    assert submit(planner_client, url, days=["0", "1", "2", "6"], first_day="6").status_code == 302
    assert read_settings(term)["days"] == ["Sun", "Mon", "Tue", "Wed"]

    question = submit(planner_client, url, days=["0", "1"])
    assert [change.code for change in question.context["affected"]] == ["", "HALF", "ADA"]
    save_entry(term.rooms.first(), {"unavailable": ["Wed 10:00"]}, None)
    again = resubmit(planner_client, question, confirmed=question.context["term"].revision)
    assert "HALL" in again.text
    resubmit(planner_client, again, confirmed=again.context["term"].revision)
    assert read_settings(term)["days"] == ["Mon", "Tue"]


def test_periods_are_shown_in_the_readers_language_and_sent_as_stored(planner_client, term):
    german = {"Accept-Language": "de"}
    form = planner_client.get(term.lecturers.first().get_absolute_url(), headers=german)
    assert controls(form)["unavailable"] == ["Mon 08:00", "Wed 12:00"]
    for page in (form, *(planner_client.get(f"/terms/small/{own}/", headers=german) for own in ("history", "periods"))):
        assert "Mi 12:00" in page.text
