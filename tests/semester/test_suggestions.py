from planning.publishing.dated.changing import Alteration, change_meeting
from planning.publishing.dated.obstacles import Occupancy
from planning.publishing.dated.semester import Semester
from planning.publishing.dated.unavailability import mark_unavailable
from planning.semester.suggestions import free_rooms, free_stand_ins, free_times
from tests.semester.helpers import MONDAY, book, meeting, november


def times(term, course="ALG", day=9, count=6):
    return free_times(Occupancy(Semester(term)), meeting(term, course, day), count)


def test_every_suggested_time_can_be_taken(term):
    book(term, "HALL", 10, "10:00")
    found = times(term, count=10)
    assert len(found) == 10 and [s.cost for s in found] == sorted(s.cost for s in found)
    for there in (s.meeting for s in found):
        rooms = list(term.rooms.filter(pk=there.rooms[0].id))
        change_meeting(term, Alteration(there.key, new_date=there.date, start=there.start, rooms=rooms), None)


def test_the_best_time_is_beside_other_meetings_and_costs_no_choice(term):
    """Without Algebra, Monday is free for everybody. On Thursday both Ada and her students come in anyway."""
    best = times(term)[0]
    assert best.meeting.date == november(12) and best.meeting.start in ("08:15", "12:15")
    assert (best.lost, best.students_come_in, best.lecturer_comes_in) == ([], False, False)
    assert best.meeting.place == "Great Hall"


def test_no_time_is_in_the_past_or_in_an_absence(term, set_today):
    set_today(MONDAY)
    mark_unavailable(term.lecturers.get(code="ADA"), MONDAY, november(30))
    found = times(term)
    assert len(found) == 6 and all(s.meeting.date > november(30) for s in found)
    set_today("2027-02-05")
    assert times(term) == []


def test_rooms_are_large_enough_and_free_and_those_on_the_same_site_come_first(term):
    def rooms():
        return [m.place for m in free_rooms(Occupancy(Semester(term)), meeting(term, "ALG", 9))]

    assert rooms() == ["Aula", "North Hall"]
    book(term, "AULA", 9)
    mark_unavailable(term.lecturers.get(code="ADA"), MONDAY, MONDAY)
    assert rooms() == ["North Hall"]


def test_stand_ins_are_free(term):
    ada, bo, cy = term.lecturers.all()
    book(term, "AULA", 9, lecturers=[bo])
    assert list(free_stand_ins(Occupancy(Semester(term)), meeting(term, "ALG", 9), ada)) == [cy]
