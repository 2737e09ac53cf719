import pytest

from planning.terms.remap import followed_periods, followed_starts, renamed_since
from planning.terms.saving import add_entry, save_entry


def test_renamings_are_followed_through_chains_and_swaps(term):
    hall, half, third = term.rooms.all()
    save_entry(third, {"id": "EARLIER"}, None)
    revision = term.changes.first().revision
    newcomer = add_entry(term, "room", {"id": "NEW", "seats": 1}, None)
    for room, code in ((hall, "X"), (half, "HALL"), (hall, "HALF"), (newcomer, "Y"), (third, "Z"), (third, "EARLIER")):
        save_entry(room, {"id": code}, None)
    save_entry(term.period_groups.get(), {"name": "Mornings"}, None)
    save_entry(term.courses.first(), {"name": "Only a name"}, None)
    renamed = {kind: codes for kind, codes in renamed_since(term, revision).items() if codes}
    assert renamed == {"room": {"HALL": "HALF", "HALF": "HALL"}, "period_group": {"Early": "Mornings"}}


def test_periods_follow_translated_days_and_shifted_slots():
    old, new = (["Mon", "Tue", "X"], ["08:00", "09:00", "14:00"]), (["Mo", "Mi", "X"], ["09:00", "14:15"])
    assert followed_periods(old, new) == {
        "Mon 09:00": "Mo 09:00",
        "Mon 14:00": "Mo 14:15",
        "X 09:00": "X 09:00",
        "X 14:00": "X 14:15",
    }


@pytest.mark.parametrize("new", [["08:30", "09:20", "10:10"], ["07:30", "08:20", "09:10"], ["08:30", "09:40", "10:30"]])
def test_slots_that_are_all_shifted_keep_their_places(new):
    old = ["08:00", "08:50", "09:40"]
    assert followed_starts(old, new) == dict(zip(old, new, strict=True))


def test_removing_the_first_slot_and_adding_a_last_shifts_nothing():
    assert followed_starts(["08:00", "09:00", "10:00"], ["09:00", "10:00", "11:00"]) == {
        "09:00": "09:00",
        "10:00": "10:00",
    }
