import pytest
from django.utils import translation

from planning.terms.shown_days import shown_day, shown_period, with_shown_periods
from tests.runs.helpers import small_term


@pytest.mark.parametrize(
    ("entered", "reader", "shown"),
    [
        ("Mon Tue Wed", "de", "Mo Di Mi"),
        ("Monday Tuesday", "de", "Montag Dienstag"),
        ("MO TU TH", "de", "Mo Di Do"),
        ("Mo. Di. Do.", "en", "Mon Tue Thu"),
        ("Montag Freitag", "en", "Monday Friday"),
        ("Mo Tu", "en", "Mo Tu"),
        ("Ma Di Wo Do", "en", "Ma Di Wo Do"),
        ("Mon Block", "de", "Mon Block"),
        ("Mon Monday", "de", "Mon Monday"),
    ],
)
def test_only_a_whole_week_in_the_other_language_is_translated(entered, reader, shown):
    days = entered.split()
    with translation.override(reader):
        assert [shown_day(day, days) for day in days] == shown.split()


def test_periods_are_translated_with_one_query_for_the_term(db, django_assert_num_queries):
    term = small_term()
    with translation.override("de"), django_assert_num_queries(1):
        assert shown_period("Tue 08:00", term) == "Di 08:00"
        assert shown_period("Sat 08:00", term) == "Sat 08:00"
        assert with_shown_periods("Mon Chéri: Mon 08:00", term) == "Mon Chéri: Mo 08:00"
