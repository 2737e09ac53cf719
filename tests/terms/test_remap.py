from planning.terms.remap import followed_periods, renamed_since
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
