"""What a student should know about their choice, now that the timetable may have changed since they made it."""

from collections.abc import Iterator

from django.utils.translation import gettext

from planning.publishing.dated.semester import Semester
from planning.students.offers import Offer, clashes, course_name, session_name, sessions_by_course


def advice_on(offer: Offer, semester: Semester) -> list[str]:
    """Return a sentence for each thing that has gone, is to be chosen, or is new."""
    return [*_about_group(offer), *_gone(offer, semester), *_undecided(offer), *_new(offer, semester)]


def _about_group(offer: Offer) -> Iterator[str]:
    if not offer.group:
        yield gettext("Your programme or group is no longer in the timetable. Please choose another.")
    elif any(offer.group.id in other.part_of for other in offer.weekly.problem.curricula):
        yield gettext("Your programme is divided into groups. Choose yours to see its sessions too.")


def _gone(offer: Offer, semester: Semester) -> Iterator[str]:
    unknown = False
    for course in sorted(offer.choice.picks.keys() - offer.mandatory - offer.electives):
        if course in offer.sessions:
            if offer.group:
                text = gettext("%(course)s is no longer offered to your group. It stays here until you untick it.")
                yield text % {"course": course_name(offer.sessions[course][0])}
            continue
        others = (sessions_by_course(semester.weekly(version)).get(course) for version in reversed(semester.versions))
        if sessions := next(filter(None, others), None):
            yield gettext("%(course)s is no longer held.") % {"course": course_name(sessions[0])}
        else:
            unknown = True
    if unknown:
        yield gettext("A course that you chose is not in the timetable.")


def _undecided(offer: Offer) -> Iterator[str]:
    for course in sorted(offer.undecided):
        if number := offer.choice.picks.get(course):
            text = gettext(
                "Session %(number)s of %(course)s is no longer held. Until you choose another, all are shown."
            )
        else:
            text = gettext("Choose a session of %(course)s. Until then, all are shown.")
        yield text % {"course": course_name(offer.sessions[course][0]), "number": number}


def _new(offer: Offer, semester: Semester) -> Iterator[str]:
    if offer.choice.seen in (None, offer.weekly.version.number):
        return
    if not (seen := next((version for version in semester.versions if version.number == offer.choice.seen), None)):
        return
    then = Offer(semester.weekly(seen), offer.choice)
    for text, courses in (
        (gettext("Newly mandatory: %(courses)s."), offer.mandatory - then.taken),
        (gettext("New to choose from: %(courses)s."), offer.electives - then.electives - offer.taken),
    ):
        if courses:
            yield text % {"courses": ", ".join(sorted(course_name(offer.sessions[pk][0]) for pk in courses))}
    for course in sorted(then.mandatory - offer.taken - offer.electives - offer.choice.picks.keys()):
        yield gettext("%(course)s is no longer among your courses.") % {"course": course_name(then.sessions[course][0])}


def clashes_in_words(offer: Offer) -> list[str]:
    text, pairs = (
        gettext("%(one)s clashes with %(other)s."),
        clashes(offer.settled, offer.weekly.problem.teaching_weeks),
    )
    return list(dict.fromkeys(text % {"one": session_name(one), "other": session_name(other)} for one, other in pairs))
