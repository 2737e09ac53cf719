"""Messages speak in names, although the optimizer speaks in codes."""

import pytest
from django.utils import translation

from optimizer.diagnosis import check
from planning.terms.course_names import Naming, distinct_names
from planning.terms.data import problem_of
from planning.terms.finding_wording import FindingWording
from tests.runs.helpers import small_term


def test_a_course_is_named_as_briefly_as_tells_it_from_the_others():
    courses = [
        Naming("A", "Algebra", "lecture", "", ""),
        Naming("O", "Optics", "lecture", "", ""),
        Naming("O-1", "Optics", "exercise", "Lab", "1"),
        Naming("O-T1", "Optics", "tutorial", "", ""),
        Naming("O-T2", "Optics", "tutorial", "", ""),
        Naming("X", "", "lecture", "", ""),
    ]
    names = ["Algebra", "Optics (Lecture)", "Optics (Lab 1)", "Optics (O-T1)", "Optics (O-T2)", "X"]
    assert list(distinct_names(courses).values()) == names


@pytest.mark.parametrize(("language", "period"), [("en", "Mon 08:00"), ("de", "Mo 08:00")])
def test_a_finding_names_its_entries_and_days_for_the_reader(db, language, period):
    """The room shares its code with the lecturer, and must not lend her its name."""
    course = {"seats": 1, "lecturers": ["P1"], "fixed": ["Mon 08:00"]}
    term = small_term(
        rooms=[{"id": "P1", "name": "Hall", "seats": 5}, {"id": "R2", "seats": 5}],
        lecturers=[{"id": "P1", "name": "Ada Example"}],
        courses=[{"id": "C1", "name": "Algebra", **course}, {"id": "C2", "name": "100% Optics", **course}],
    )
    with translation.override(language):
        text = " ".join(map(FindingWording(term).sentence, check(problem_of(term)).errors))
    assert [word for word in ("Algebra", "100% Optics", "Ada Example", period) if word not in text] == []
    assert [word for word in ("C1", "C2", "P1", "Hall") if word in text] == []
