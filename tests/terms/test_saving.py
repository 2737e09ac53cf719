from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import pytest
from django.core.exceptions import ValidationError
from django.db import IntegrityError, connection, transaction
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from optimizer.formats import parse_problem, problem_data
from planning.terms.data import problem_of, read_settings, record_of, term_data
from planning.terms.deleting import delete_entries, preview_deletion
from planning.terms.models import CoursePair, Term
from planning.terms.regridding import change_grid, grid_changed, preview_grid
from planning.terms.revising import StaleEdit
from planning.terms.saving import add_entry, enrol, save_entries, save_entry, save_term
from planning.terms.storage.layout import KINDS, TERM_FIELDS
from tests.terms.samples import small_term, with_rules


def course(term, code):
    return term.courses.get(code=code)


def touched(changes):
    return {change.code: sorted(change.values) for change in changes if change.action == "change"}


def test_a_renamed_entry_is_still_referred_to(term):
    save_entry(course(term, "EX"), {"id": " EX2 ", "seats": 70}, None)
    problem = problem_of(term)
    assert problem.course["LEC"].followed_by == "EX2"
    assert problem.curricula[0].mandatory == ("LEC", "EX2", "TUT")
    assert [change.values for change in term.changes.all()[:2]] == [{"seats": [80, 70]}, {"id": ["EX", "EX2"]}]


@pytest.mark.parametrize(
    ("values", "field", "words"),
    [
        ({"id": "LEC"}, "id", "already in use"),
        ({"id": "NEW", "lecturers": ["ADAM"]}, "lecturers", "Did you mean “ADA”?"),
        ({"before": ["LAB"]}, "before", "paired with itself"),
        ({"different_days": ["NONE"]}, "different_days", "no course “NONE”"),
        ({"followed_by": "LEC"}, "followed_by", "same weeks"),
        ({"fixed": ["Sun 08:00"]}, "fixed", "no period"),
        ({"colour": "red"}, "colour", "unknown"),
    ],
)
def test_an_invalid_value_is_refused_on_its_field(term, values, field, words):
    before, lab = term_data(term), course(term, "LAB")
    with pytest.raises(ValidationError) as refusal:
        save_entry(lab, values, None)
    assert words in refusal.value.message_dict[field][0]
    assert (term_data(term), lab.code) == (before, "LAB")


def test_a_fault_in_another_entry_names_that_entry(term):
    with pytest.raises(ValidationError, match="Course LEC, Weeks: None of the term’s teaching weeks is a week"):
        save_term(term, {"teaching_weeks": ["B"]}, None)


def test_a_pair_is_a_change_to_both_partners(term):
    changes = save_entry(course(term, "TUT"), {"after": ["EX", "LEC"], "different_days": []}, None)
    assert touched(changes) == {"TUT": ["after", "different_days"], "EX": ["before"], "LAB": ["different_days"]}
    assert problem_of(term).order == (("LEC", "TUT"), ("EX", "TUT"))
    assert course(term, "LAB").version == 2


def test_weeks_change_for_a_whole_chain_of_follow_ups(term):
    assert touched(save_entry(course(term, "EX"), {"weeks": "B"}, None)) == {"LEC": ["weeks"], "EX": ["weeks"]}


@pytest.mark.parametrize("follower", [None, "LAB"])
def test_a_follow_up_that_is_let_go_keeps_its_weeks(term, follower):
    save_entry(course(term, "LEC"), {"weeks": None, "followed_by": follower}, None)
    assert course(term, "EX").weeks == "A"


def test_saving_over_a_newer_edit_is_refused(term, planner_user):
    mine = course(term, "LAB")
    save_entry(course(term, "LAB"), {"seats": 6}, planner_user, version=1)
    for attempt in (
        lambda: save_entry(mine, {"seats": 7}, None, version=1),
        lambda: delete_entries(term, [mine], None, version=1),
    ):
        with pytest.raises(StaleEdit) as refusal:
            attempt()
        assert [(change.user, change.values) for change in refusal.value.changes] == [(planner_user, {"seats": [5, 6]})]
    assert course(term, "LAB").seats == 6


def test_edits_of_a_terms_own_values_clash_only_on_the_same_field(term):
    seen = term.version
    save_term(term, {"name": "One"}, None, version=seen)
    save_term(term, {"closed": []}, None, version=seen)
    with pytest.raises(StaleEdit):
        save_term(term, {"name": "Two"}, None, version=seen)


def test_of_simultaneous_saves_of_one_version_one_wins(transactional_db):
    pk = small_term().rooms.first().pk

    def save(seats):
        try:
            return save_entry(KINDS["room"].model.objects.get(pk=pk), {"seats": seats}, None, version=1) and seats
        except StaleEdit:
            return None
        finally:
            connection.close()

    with ThreadPoolExecutor(4) as pool:
        winners = list(filter(None, pool.map(save, [1, 2, 3, 4])))
    assert winners == [Term.objects.get().rooms.first().seats]


def test_deleting_shows_and_removes_every_mention(term):
    entries = [course(term, "EX"), course(term, "LAB"), term.rooms.get(code="HALF"), term.lecturers.get(code="BO")]
    expected = {
        "HALL": ["conflicts"],
        "LEC": ["followed_by", "lecturers"],
        "TUT": ["different_days", "rooms"],
        "Y1": ["elective", "mandatory"],
    }
    assert touched(preview_deletion(term, entries)) == expected
    assert touched(delete_entries(term, entries, None)) == expected
    assert list(problem_of(term).course) == ["LEC", "TUT"]
    assert term.changes.get(code="LAB", action="remove").values["fixed"] == [["Mon 08:00"], None]


def test_a_deleted_module_leaves_its_courses(term):
    delete_entries(term, list(term.modules.all()), None)
    assert list(term.courses.values_list("module", flat=True)) == [None] * 4


def test_courses_are_enrolled_as_electives_or_as_mandatory(term):
    enrol(term, ["LAB", "LEC"], "Y1", None, None)
    enrol(term, ["TUT"], "Y1", 4, None)
    enrol(term, ["TUT"], "Y2", None, None)
    found = [(curriculum.mandatory, curriculum.elective) for curriculum in problem_of(term).curricula]
    assert found == [(("LEC", "EX", "LAB"), {"TUT": 4}), (("TUT",), {})]


def test_entries_follow_a_shifted_slot_and_lose_a_removed_day(term):
    slots = [{"start": "08:15", "end": "09:45"}, {"start": "10:00", "end": "11:30"}, {"start": "14:00", "end": "16:00"}]
    expected = {"HALF": ["unavailable"], "ADA": ["unavailable"], "LAB": ["fixed"], "Early": ["periods"]}
    expected[""] = ["closed", "days", "lunch", "period_penalties", "slots"]
    heard = []

    def listen(periods, **_):
        heard.append(periods)

    grid_changed.connect(listen)
    assert touched(preview_grid(term, ["Mon", "Tue"], slots)) == expected
    assert touched(change_grid(term, ["Mon", "Tue"], slots, None)) == expected
    grid_changed.disconnect(listen)
    assert record_of(term.lecturers.first())["unavailable"] == ["Mon 08:15"]
    assert read_settings(term)["lunch"] == ["10:00"]
    assert [periods["Tue 08:00"] for periods in heard] == ["Tue 08:15"]


def test_a_plain_save_does_not_drop_periods_in_use(term):
    with pytest.raises(ValidationError, match="Room HALF, Booked periods: There is no period “Wed 08:00”"):
        save_term(term, {"days": ["Mon", "Tue"]}, None)


def test_the_tables_refuse_nonsense_by_themselves(term):
    lecture = course(term, "LEC")
    for write in (
        lambda: term.courses.update(code="SAME"),
        lambda: term.courses.update(kind="party"),
        lambda: term.courses.update(sessions=0),
        lambda: lecture.memberships.update(mandatory=False),
        lambda: CoursePair.objects.create(term=term, rule="order", first=lecture, second=lecture),
    ):
        with pytest.raises(IntegrityError), transaction.atomic():
            write()


WORDS = st.sampled_from(["", " ", "\0", "A", "LEC", "EX", "BO", "HALF", "ALG", "tutorial", "Mon 8:00", "2027-01-04"])
SCALARS = WORDS | st.none() | st.booleans() | st.sampled_from([-1, 0, 1, 2.5, 10**20, float("nan")])
VALUES = SCALARS | st.lists(SCALARS | st.lists(WORDS), max_size=3) | st.dictionaries(WORDS, SCALARS, max_size=2)


@settings(suppress_health_check=list(HealthCheck))
@given(st.data())
@pytest.mark.slow
def test_any_save_is_refused_or_leaves_a_valid_problem(term, data):
    with_rules(term)
    kind = data.draw(st.sampled_from(["term", *KINDS]))
    entry = None if kind == "term" else data.draw(st.sampled_from(list(getattr(term, KINDS[kind].key).all())))
    fields = list(record_of(entry) if entry else TERM_FIELDS)
    values = data.draw(st.dictionaries(st.sampled_from(fields), VALUES, min_size=1, max_size=2))
    ways = [
        lambda: save_entry(entry, values, None),
        lambda: add_entry(term, kind, record_of(entry) | {KINDS[kind].code_key: "NEW"} | values, None),
        lambda: save_entries(term, {(kind, entry.code): values}, None),
    ]
    with transaction.atomic():
        with suppress(ValidationError):
            data.draw(st.sampled_from(ways))() if entry else save_term(term, values, None)
        assert parse_problem(problem_data(problem_of(term))) == problem_of(term)
        transaction.set_rollback(True)
