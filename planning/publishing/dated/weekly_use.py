"""The periods of a term in which other terms use its rooms and lecturers week after week."""

from optimizer import Problem
from optimizer.grid import period_label
from planning.publishing.dated.other_terms import OtherTerm, terms_beside
from planning.runs.keeping_clear import OthersUse
from planning.terms.models import Term
from planning.terms.weeks import teaching_weeks


def weekly_use(term: Term, problem: Problem) -> OthersUse:
    """A period counts as taken if a weekly session needs it on any date still to come. Single dates do not count."""
    use = OthersUse()
    if not (term.starts_on and term.ends_on):
        return use
    first = max(term.starts_on, term.today())
    for other in terms_beside(term, first, term.ends_on):
        day_of = {on: day for week in teaching_weeks(term, problem) for on, day in week.taught.items()}
        found = {
            (day_of[meeting.date], meeting.start, meeting.end, kind, ref.code)
            for meeting in OtherTerm(term, other).meetings(first, term.ends_on)
            if meeting.weekly and not meeting.change and meeting.date in day_of
            for kind, own in (("room", meeting.rooms), ("lecturer", meeting.lecturers))
            for ref in own
        }
        for day, start, end, kind, code in found:
            periods = {period_label(day, slot.start) for slot in problem.slots if slot.start < end and start < slot.end}
            same_floor = (room for pair in problem.room_conflicts if kind == "room" and code in pair for room in pair)
            if periods:
                use.terms += [] if str(other) in use.terms else [str(other)]
                for own in {code, *same_floor}:
                    use.periods[kind, own] |= periods
    return use
