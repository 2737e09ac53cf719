"""Chains of courses that follow each other at once, in the same room."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping

from optimizer.records import Course


def chain_from(course: Course, by_code: Mapping[str, Course]) -> Iterator[Course]:
    """The course, its follow-up, that one's follow-up and so on. A chain that runs in a circle is walked once."""
    seen = set()
    link: Course | None = course
    while link and link.id not in seen:
        seen.add(link.id)
        yield link
        link = by_code.get(link.followed_by) if link.followed_by else None


def tied_by_follow_ups(codes: Iterable[str], links: Iterable[tuple[str, str | None]]) -> set[str]:
    """These courses, with all that come before or after one of them in a chain.

    A link is the code of a course and that of its follow-up, if it has one.
    """
    neighbours = defaultdict(list)
    for leader, follower in links:
        if follower:
            neighbours[leader].append(follower)
            neighbours[follower].append(leader)
    tied = set(codes)
    waiting = list(tied)
    while waiting:
        joining = [code for code in neighbours[waiting.pop()] if code not in tied]
        tied.update(joining)
        waiting += joining
    return tied
