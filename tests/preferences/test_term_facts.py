from planning.terms.saving import save_entry
from preferences import term_facts
from tests.preferences.helpers import entry, small_term


def ordered(personal):
    return personal.own, list(personal.taught.items()), list(personal.courses.items()), personal.rules


def test_a_rush_reads_everybody_once_and_each_gets_what_they_would_alone(db, monkeypatch, django_assert_num_queries):
    lecturers = [{"id": code, "unavailable": ["Fri 18:00"] * (code == "bob")} for code in ("ada", "bob", "idle")]
    term = small_term(lecturers=lecturers)
    ada, *others = everybody = list(term.lecturers.all())
    alone = [ordered(term_facts.facts_for(term, lecturer)[1]) for lecturer in everybody]

    monkeypatch.setattr(term_facts, "RUSH_LEAST", 0)
    save_entry(term.rooms.first(), {"seats": 51}, None)
    together = [ordered(term_facts.facts_for(term, ada)[1])]
    with django_assert_num_queries(len(others)):  # each asks only for the revision
        together += [ordered(term_facts.facts_for(term, lecturer)[1]) for lecturer in others]
    assert together == alone

    save_entry(entry(term, "ALG"), {"seats": 21}, None)
    assert [course.seats for course in term_facts.facts_for(term, ada)[1].courses.values()] == [21, 10]
