"""An edit reads only an excerpt of its term, and still does exactly what it would do to the whole."""

import random

import pytest
from django.core.exceptions import ValidationError
from django.db import connection, transaction
from django.test.utils import CaptureQueriesContext

from optimizer import limits
from planning.terms import deleting, revising
from planning.terms.data import record_of, term_data
from planning.terms.deleting import delete_entries, preview_deletion
from planning.terms.importing import apply_data
from planning.terms.models import PeriodGroup
from planning.terms.pairs import SIDES
from planning.terms.saving import add_entry, save_entries, save_entry
from planning.terms.schema import clean_data
from planning.terms.storage.layout import KINDS
from planning.terms.storage.reading import read_data
from tests.terms.forms import controls
from tests.terms.samples import with_rules


def grown(term, groups):
    """The term with further groups of entries, which are tied to each other in every way and to nothing else."""
    data = term_data(with_rules(term))
    for n in range(groups):
        lecture, exercise, tutorial, extra = (f"{letter}{n}" for letter in "LETX")
        data["rooms"] += [{"id": f"R{n}", "seats": 9}, {"id": f"S{n}", "seats": 9}]
        data["lecturers"].append({"id": f"P{n}"})
        data["courses"] += [
            {"id": lecture, "seats": 9, "module": f"M{n}", "followed_by": exercise, "lecturers": [f"P{n}"]},
            {"id": exercise, "seats": 9, "followed_by": extra, "rooms": [f"R{n}"]},
            {"id": tutorial, "seats": 9, "module": f"M{n}", "kind": "tutorial"},
            {"id": extra, "seats": 9},
        ]
        data["curricula"].append({"id": f"C{n}", "mandatory": [lecture], "elective": {extra: 1}})
        data["room_conflicts"].append([f"R{n}", f"S{n}"])
        data["order"] += [[lecture, tutorial], [tutorial, extra]]
        data["different_days"] += [[tutorial, exercise], [exercise, tutorial]]
        data["rules"].append({"id": f"G{n}", "type": "gap", "courses": [tutorial, extra], "min": 1})
    apply_data(term, data)
    return term


def random_values(rng, term, kind, record):
    fields = {name: (field.refers, field.shape) for name, field in KINDS[kind].fields_of(record).items()}
    fields |= dict.fromkeys(SIDES.get(kind, ()), (kind, "list"))
    plain = {
        "kind": ["lecture", "tutorial", "tutorial", "seminar"],
        "weeks": [None, "A", "B"],
        "type": ["days", "gap", "gaps"],
        KINDS[kind].code_key: ["NEW", "L0", "R0", "P0"],
    }
    ties = [name for name, (target, _) in fields.items() if target in KINDS or name in ("kind", "weeks")]
    values = {}
    for name in rng.choices([*fields, *ties * 4], k=rng.randint(1, 3)):
        target, shape = fields[name]
        options = plain.get(name, [None, 1, 2, -1, "\0"])
        if target in KINDS:
            codes = list(KINDS[target].model.objects.filter(term=term).values_list("code", flat=True)) or ["GONE"]
            options = [*codes, *codes, f" {rng.choice(codes)} ", f"{rng.choice(codes)}x"]
        elif target:
            options = ["Mon 8:00", "Tue 10:00", "10:00"]
        picked = rng.choices(options, k=rng.randint(0, 2))
        values[name] = {"single": rng.choice(options), "list": picked, "mapping": dict.fromkeys(picked, 1)}[shape]
    return values


def random_edit(rng, term):
    kind = KINDS[rng.choice([*KINDS, *["course"] * 6])]
    rows = kind.model.objects.filter(term=term)
    if not (entries := list(rows)):
        return random_edit(rng, term)
    entry, other = rng.choices(entries, k=2)
    record = record_of(entry)
    values, more = (random_values(rng, term, kind.name, record) for _ in range(2))
    one, both = rows.filter(pk=entry.pk), rows.filter(pk__in=[entry.pk, other.pk])
    ways = [
        lambda: save_entry(one.get(), values, None),
        lambda: add_entry(term, kind.name, record | {kind.code_key: f"N{len(entries)}"} | values, None).code,
        lambda: save_entries(term, {(kind.name, entry.code): values, (kind.name, other.code): more}, None),
        lambda: [(c.kind, c.code, c.values) for c in preview_deletion(term, list(both.all()))],
        lambda: delete_entries(term, list(both.all()), None),
    ]
    return rng.choices(ways, weights=[8, 3, 3, 1, 1])[0]


def outcome(term, edit):
    """The errors, or else the answer, the stored data and the history."""
    try:
        answer = edit()
    except ValidationError as error:
        return "refused", getattr(error, "message_dict", error.messages)
    history = term.changes.filter(revision__gt=2).values_list("revision", "action", "kind", "code", "version", "values")
    return "saved", str(answer), read_data(term), list(history)


def on_the_whole_term(term, edit, monkeypatch):
    with monkeypatch.context() as patch, transaction.atomic():
        for module in (revising, deleting):
            patch.setattr(module, "read_excerpt", lambda term, edits: read_data(term))
        patch.setattr(revising, "clean_excerpt", lambda term, before, after: clean_data(after))
        expected = outcome(term, edit)
        transaction.set_rollback(True)
    return expected


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.slow
def test_random_edits_have_the_same_errors_and_effects_as_on_the_whole_term(term, seed, monkeypatch):
    rng, verdicts = random.Random(seed), set()
    grown(term, 3)
    for _ in range(40):
        edit = random_edit(rng, term)
        expected = on_the_whole_term(term, edit, monkeypatch)
        assert outcome(term, edit) == expected
        verdicts.add(expected[0])
    assert verdicts == {"saved", "refused"}
    assert clean_data(term_data(term)) == term_data(term)


def test_the_limits_count_the_whole_term(term, monkeypatch):
    monkeypatch.setattr(limits, "SESSIONS", 6)
    groups = (PeriodGroup(term=term, code=str(n), position=n, max=1) for n in range(1, limits.PERIOD_GROUPS - 1))
    PeriodGroup.objects.bulk_create(groups)
    for edit, verdict in (
        (lambda: save_entry(term.courses.get(code="LAB"), {"sessions": 2}, None), "saved"),
        (lambda: save_entry(term.courses.get(code="LAB"), {"sessions": 3}, None), "refused"),
        (lambda: add_entry(term, "period_group", {"name": "last", "periods": [], "max": 1}, None), "saved"),
        (lambda: add_entry(term, "period_group", {"name": "over", "periods": [], "max": 1}, None), "refused"),
    ):
        expected = on_the_whole_term(term, edit, monkeypatch)
        assert outcome(term, edit) == expected
        assert expected[0] == verdict


def test_an_edit_takes_the_same_queries_and_records_whatever_the_size(term, client, planner_user, monkeypatch):
    client.force_login(planner_user)
    validated = []
    monkeypatch.setattr(
        "planning.terms.excerpts.clean_data",
        lambda data, rest: validated.append([len(data[kind.key]) for kind in KINDS.values()]) or clean_data(data, rest),
    )
    counts = []
    for groups in (1, 100):
        with transaction.atomic():
            course = grown(term, groups).courses.get(code="L0")
            form = controls(client.get(course.get_absolute_url())) | {"seats": 7, "before": "X0"}
            for edit in (
                lambda: client.post(course.get_absolute_url(), form),  # noqa: B023
                lambda: add_entry(term, "course", {"id": "NEW", "seats": 1, "module": "M0", "lecturers": ["P0"]}, None),
                lambda: delete_entries(term, [term.courses.get(code="X0")], None),
            ):
                with CaptureQueriesContext(connection) as queries:
                    edit()
                counts.append(len(queries))
            transaction.set_rollback(True)
    assert (counts[:3], validated[:3]) == (counts[3:], validated[3:])
    assert max(counts) <= 65
