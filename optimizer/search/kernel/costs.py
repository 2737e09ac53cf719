"""What a move would cost. Pricing changes the masks in place, through the journal.

Each flip turns one period of a lecturer or curriculum on or off and returns the change in cost. Flips commute, so
the units of a move can be priced in any order, even though they collide on the way.

Some comparisons are used as factors here and in the ratings. Their outcome is as good as random, so an `if` would be a
branch that the processor often guesses wrong.
"""

from optimizer.search.kernel.audiences import flip_takings
from optimizer.search.kernel.journal import write
from optimizer.search.kernel.state import (
    ABSENT,
    DAYS,
    ELECTIVES_PER_WORD,
    FIRST,
    FREE,
    ROOMS,
    Course,
    Curriculum,
    Elective,
    Lecturer,
    Search,
    Unit,
)
from optimizer.search.kernel.stated_rules import flip_limits, price_rules
from optimizer.search.native.bits import count_bits, leading_zeros, lowest_bit, rotate_right
from optimizer.search.native.compiler import compiled, inlined


@inlined
def _day_cost(s: Search, lecturer: Lecturer, slots: int) -> float:
    return lecturer.adjacent_cost * count_bits(slots & slots >> 1 & s.joined) + lecturer.load_cost[count_bits(slots)]


@inlined
def flip_teaching(s: Search, lecturer: Lecturer, period: int, really: bool) -> float:
    day, slot = s.day_of[period], s.slot_of[period]
    before, days_before = lecturer.busy[day], lecturer.busy[s.days]
    after = before ^ 1 << slot
    days_after = days_before & ~(1 << day) | (after != 0) << day
    if really:
        write(s, lecturer.busy, day, after)
        write(s, lecturer.busy, s.days, days_after)
    today = _day_cost(s, lecturer, after) - _day_cost(s, lecturer, before)
    return today + lecturer.days_cost[days_after] - lecturer.days_cost[days_before]


@inlined
def _flip_room(s: Search, lecturer: Lecturer, period: int, room: int) -> float:
    # There is a free cell for each night and each long pause, so that neighbours need no test.
    at = s.spaced[period]
    left, old, right = lecturer.rooms[at - 1], lecturer.rooms[at], lecturer.rooms[at + 1]
    new = old ^ room
    write(s, lecturer.rooms, at, new)
    return lecturer.room_change_cost * (_room_changes(left, new, right) - _room_changes(left, old, right))


@inlined
def _room_changes(left: int, room: int, right: int) -> int:
    return (room != 0) * (((left != 0) & (left != room)) + ((right != 0) & (right != room)))


@inlined
def _window(s: Search, slots: int, slot: int) -> int:
    return rotate_right(slots, slot - 2) & s.windows[slot]


@inlined
def _idle_periods(s: Search, slots: int) -> int:
    if not slots:
        return 0
    return s.spaced[63 - leading_zeros(slots)] - s.spaced[lowest_bit(slots)] + 1 - count_bits(slots)


@inlined
def _heaviest(curriculum: Curriculum, period: int) -> float:
    """Return the overlap that is forgiven in a period without a mandatory session. The rest of z16 is a constant."""
    first = period * curriculum.words
    word = 0
    while word + 1 < curriculum.words and not curriculum.present[first + word]:
        word += 1
    return curriculum.overlap_cost[word * ELECTIVES_PER_WORD + lowest_bit(curriculum.present[first + word])]


@inlined
def flip_mandatory(s: Search, curriculum: Curriculum, period: int, really: bool) -> float:
    day, slot = s.day_of[period], s.slot_of[period]
    before = curriculum.mandatory[day]
    after = before ^ 1 << slot
    if really:
        write(s, curriculum.mandatory, day, after)
    around, cost = _window(s, before, slot), 0.0
    if curriculum.words:
        around |= _window(s, curriculum.elective[day], slot) << 5
        cost = _heaviest(curriculum, period) * (2 * (after >> slot & 1) - 1)
    if curriculum.idle_cost:
        cost += curriculum.idle_cost * (_idle_periods(s, after) - _idle_periods(s, before))
    return cost + curriculum.mandatory_flip_cost[around]


@inlined
def _flip_elective(s: Search, elective: Elective, period: int) -> float:
    curriculum, day, slot = elective.curriculum, s.day_of[period], s.slot_of[period]
    at = period * curriculum.words + elective.word
    before = _heaviest(curriculum, period)
    write(s, curriculum.present, at, curriculum.present[at] ^ elective.bit)
    after = _heaviest(curriculum, period)
    mandatory, slots = curriculum.mandatory[day], curriculum.elective[day]
    taught = 0
    for word in range(curriculum.words):
        taught |= curriculum.present[period * curriculum.words + word]
    flips = (taught != 0) ^ (slots >> slot & 1)
    write(s, curriculum.elective, day, slots ^ flips << slot)
    pattern = curriculum.elective_flip_cost[_window(s, mandatory, slot) | _window(s, slots, slot) << 5]
    return (before - after) * (~(mandatory | curriculum.away[day]) >> slot & 1) + pattern * flips


@inlined
def elective_terms(s: Search, curriculum: Curriculum, period: int) -> tuple[float, float]:
    """Return the overlap cost above which one more elective in the period is forgiven, and about what it adds."""
    mandatory, slot = curriculum.mandatory[s.day_of[period]], s.slot_of[period]
    heaviest = _heaviest(curriculum, period)
    pattern = curriculum.elective_flip_cost[_window(s, mandatory, slot)] * (heaviest == 0)
    return heaviest + 1e300 * ((mandatory | curriculum.away[s.day_of[period]]) >> slot & 1), pattern


@inlined
def spread_cost(course: Course, days: int, first: int) -> float:
    """Return what students pay if the course is on these days and begins in this period. That covers z11 and z12."""
    cost = course.missing_day_cost * max(0, course.min_days - count_bits(days))
    for link in course.links:
        its_first = link.other.summary[FIRST]
        its_first = first if its_first == ABSENT else its_first
        cost += link.same_day_cost * count_bits(days & link.other.summary[DAYS])
        cost += link.earlier_cost * (first < its_first) + link.later_cost * (first > its_first)
    return cost


@inlined
def _update_course(s: Search, course: Course) -> tuple[float, float]:
    s.walk.stamp += 1
    stamp, days, first, rooms = s.walk.stamp, 0, s.periods, 0
    for piece in course.pieces:
        # A unit has NO_ROOM while it is being regrouped. The count of rooms is then taken back unused.
        start, room = piece.unit.new_start + piece.offset, max(piece.unit.new_room, 0)
        days |= 1 << s.day_of[start]
        first = min(first, start)
        rooms += s.room_stamps[room] != stamp
        s.room_stamps[room] = stamp
    lecturers = course.extra_room_cost * (rooms - course.summary[ROOMS])
    students = spread_cost(course, days, first) - spread_cost(course, course.summary[DAYS], course.summary[FIRST])
    write(s, course.summary, DAYS, days)
    write(s, course.summary, FIRST, first)
    write(s, course.summary, ROOMS, rooms)
    return lecturers, students


@inlined
def price(s: Search) -> tuple[float, float]:
    """Return the change that the proposed move makes for lecturers and for students."""
    lecturers = students = 0.0
    rules = 0
    for i in range(s.walk.movers):
        unit = s.movers[i]
        old, new = unit.start, unit.new_start
        lecturers += unit.lecturer_cost[new] - unit.lecturer_cost[old]
        students += unit.student_cost[new] - unit.student_cost[old]
        students += unit.room_cost[unit.new_room] - unit.room_cost[unit.room]
        lecturers += unit.lecturer_room_cost[unit.new_room] - unit.lecturer_room_cost[unit.room]
        for teaching in unit.teaching:
            lecturers += _flip_room(s, teaching.lecturer, old + teaching.offset, unit.room)
            lecturers += _flip_room(s, teaching.lecturer, new + teaching.offset, unit.new_room)
        if new != old:
            for teaching in unit.teaching:
                lecturers += flip_teaching(s, teaching.lecturer, old + teaching.offset, True)
                lecturers += flip_teaching(s, teaching.lecturer, new + teaching.offset, True)
            for mandatory in unit.mandatory:
                students += flip_mandatory(s, mandatory.curriculum, old + mandatory.offset, True)
                students += flip_mandatory(s, mandatory.curriculum, new + mandatory.offset, True)
            for elective in unit.elective:
                students += _flip_elective(s, elective, old + elective.offset)
                students += _flip_elective(s, elective, new + elective.offset)
        for course in unit.courses:
            to_lecturers, to_students = _update_course(s, course)
            lecturers += to_lecturers
            students += to_students
        rules += unit.weighted.count
    if rules:
        to_lecturers, to_students = price_rules(s)
        lecturers += to_lecturers
        students += to_students
    return lecturers, students


@inlined
def lift(s: Search, unit: Unit, start: int) -> None:
    """Take a unit out of the masks of its lecturers, mandatory curricula and limits or, if it is out, put it in."""
    for teaching in unit.teaching:
        flip_teaching(s, teaching.lecturer, start + teaching.offset, True)
    for mandatory in unit.mandatory:
        flip_mandatory(s, mandatory.curriculum, start + mandatory.offset, True)
    if unit.weighted.count | unit.hard.count:
        flip_limits(s, unit, unit.weighted, start, False)
        flip_limits(s, unit, unit.hard, start, False)


@compiled
def flip_unit(s: Search, unit: Unit, present: bool) -> None:
    """Put the unit in at its new start, or take it out there, in all the state that ratings look at."""
    unit.absent = not present
    lift(s, unit, unit.new_start)
    for elective in unit.elective:
        _flip_elective(s, elective, unit.new_start + elective.offset)
    for claim in unit.claims:
        write(s, s.holder, claim + unit.new_start, unit.index if present else FREE)
    for course in unit.courses:
        if present:
            _update_course(s, course)
        else:
            write(s, course.summary, DAYS, 0)
            write(s, course.summary, FIRST, ABSENT)


@inlined
def flip_for_good(s: Search, unit: Unit, present: bool) -> None:
    flip_unit(s, unit, present)
    for teaching in unit.teaching:
        _flip_room(s, teaching.lecturer, unit.start + teaching.offset, unit.room)
    flip_limits(s, unit, unit.weighted, unit.start, True)
    flip_limits(s, unit, unit.hard, unit.start, True)
    flip_takings(s, unit.weighted, unit.start)
    flip_takings(s, unit.hard, unit.start)
    s.walk.journal = 0
