"""Makes courses of a file's activities, and rules on these courses of the drafts."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence

from optimizer import limits
from optimizer.formats.fet.contents import Activity, Record
from optimizer.formats.fet.demands import Demands
from optimizer.formats.fet.entries import Codes

Courses = Mapping[str, Sequence[Activity]]
"""It has the activities that are the sessions of each course."""


def courses_of(demands: Demands) -> Courses:
    """The equal parts of a split activity form one course, unless a constraint tells them apart.

    The sessions of a course never overlap, so this needs somebody who attends them. A course's code is its subject
    with the id of its first activity.
    """
    rules_on = defaultdict(set)
    for position, draft in enumerate(demands.drafts):
        for number in draft.activities or ():
            rules_on[number].add(position)
    alike: dict[Hashable, list[Activity]] = defaultdict(list)
    for activity in demands.contents.activities.values():
        key: Hashable = activity.id
        if activity.split_from and (activity.teachers or activity.students) and activity.id not in demands.kept_apart:
            fields = demands.fields[activity.id]
            if "fixed" not in fields:
                key = (activity._replace(id=0), frozenset(rules_on[activity.id]), frozenset(fields.items()))
        alike[key].append(activity)
    return {f"{parts[0].subject}-{parts[0].id}": parts for parts in alike.values()}


def _groups(courses: Courses) -> dict[str, str | None]:
    """Courses of one module may overlap unless they are of one group, so they are of one only if they share students.

    No group is named after a teacher, because that name would outlast the erasure of the teacher's personal data.
    """
    names = Codes()
    groups: dict[Hashable, str] = {}
    of_course, of_module = {}, defaultdict(set)
    for code, (first, *_) in courses.items():
        if (key := frozenset(first.students) or code) not in groups:
            groups[key] = names.unused(", ".join(first.students) or code)
        of_course[code] = groups[key]
        of_module[first.subject].add(groups[key])
    return {code: of_course[code] if len(of_module[parts[0].subject]) > 1 else None for code, parts in courses.items()}


def course_records(demands: Demands, courses: Courses) -> Iterator[Record]:
    groups = _groups(courses)
    for code, parts in courses.items():
        first, fields = parts[0], demands.fields[parts[0].id]
        yield fields | {
            "id": code,
            "name": demands.contents.modules[first.subject]["name"],
            "module": first.subject,
            "group": groups[code],
            "label": first.tags[0] if first.tags else None,
            "tags": (*first.tags, *fields.get("tags", ())),
            "lecturers": first.teachers,
            "seats": first.seats,
            "sessions": len(parts),
            "length": first.length,
        }


def curriculum_records(demands: Demands, courses: Courses) -> Iterator[Record]:
    mandatory = defaultdict(list)
    for code, parts in courses.items():
        for students in parts[0].students:
            mandatory[students].append(code)
    for code, record in demands.contents.curricula.items():
        yield {key: value for key, value in record.items() if key != "level"} | {"mandatory": mandatory[code]}


def rule_records(demands: Demands, courses: Courses) -> Iterator[Record]:
    course_of = {activity.id: code for code, parts in courses.items() for activity in parts}
    codes = Codes()
    for record, activities, divisible in demands.drafts:
        if activities is None:
            yield record | {"id": codes.unused(record["id"])}
            continue
        own = list(dict.fromkeys(course_of[number] for number in activities))
        step = limits.COURSES_PER_RULE if divisible else len(own)
        for first in range(0, len(own), step):
            yield record | {"id": codes.unused(record["id"]), "courses": own[first : first + step]}
