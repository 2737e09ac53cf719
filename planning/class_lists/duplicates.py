"""Names that are spelt in more than one way."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from dataclasses import replace
from hashlib import sha256

from optimizer.text import say
from planning.class_lists.meetings import Meeting, Report, grouped
from planning.class_lists.names import without_titles
from planning.sheets.tables.cells import folded

MOST_QUESTIONS = 100
_SHORTEST_WITH_TYPO = 8
_OPTIONS = {"no": say("No, keep both"), "yes": say("Yes, merge them")}


def with_one_spelling(meetings: list[Meeting], report: Report) -> tuple[list[Meeting], dict[str, str]]:
    """Merge names that differ only in case, spaces or punctuation, and ask about others that may mean the same.

    Return the meetings, and the name that each spelling of a lecturer has become.
    """
    people = _usual_spellings(name for meeting in meetings for name in meeting.lecturers)
    groups = _usual_spellings(name for meeting in meetings for name in meeting.groups)
    rooms = _usual_spellings(meeting.room for meeting in meetings if meeting.room)
    courses = _usual_spellings((text for m in meetings for text in (m.code, m.module)), key=str.casefold)
    kinds = _usual_spellings((meeting.kind for meeting in meetings), key=str.casefold)
    for template, spellings, pairs in (
        (say("Are “%(a)s” and “%(b)s” one person?").template, people, _similar_people(set(people.values()))),
        (say("Are “%(a)s” and “%(b)s” one room?").template, rooms, _similar_codes(set(rooms.values()))),
        (say("Are “%(a)s” and “%(b)s” one group?").template, groups, _similar_codes(set(groups.values()))),
    ):
        for short, full in sorted(set(pairs))[:MOST_QUESTIONS]:
            key = "same-" + sha256(f"{template}\n{short}\n{full}".encode()).hexdigest()[:12]
            if report.ask(key, say(template, a=short, b=full), _OPTIONS, "no") == "yes":
                old, new = spellings[short], spellings[full]
                spellings.update({name: new for name, usual in spellings.items() if usual == old})
    respelt = [
        replace(
            meeting,
            code=courses[meeting.code],
            module=courses[meeting.module],
            name=courses.get(meeting.name, meeting.name),
            kind=kinds[meeting.kind],
            lecturers=_respelt(meeting.lecturers, people),
            groups=_respelt(meeting.groups, groups),
            room=rooms.get(meeting.room, ""),
        )
        for meeting in meetings
    ]
    return respelt, people


def _respelt(names: Iterable[str], spellings: Mapping[str, str]) -> tuple[str, ...]:
    return tuple(sorted({spellings[name] for name in names}))


def _runs(name: str) -> tuple[str, ...]:
    """“H 1” and “h1” have the same runs of letters and digits, but “1.11” and “11.1” do not."""
    return tuple(re.findall(r"[^\W\d_]+|\d+|[+#*']|(?<!\w)-(?=\d)|(?<=\.)-", name.casefold()))


def _usual_spellings(names: Iterable[str], key: Callable[[str], Hashable] = _runs) -> dict[str, str]:
    by_use = [name for name, _ in Counter(names).most_common()]
    return {name: alike[0] for alike in grouped(by_use, key).values() for name in alike}


def _similar_codes(names: Iterable[str]) -> Iterator[tuple[str, str]]:
    """Yield codes that differ in leading zeros or in accents, such as “B2” and “B02”."""
    for alike in grouped(sorted(names), lambda name: tuple(folded(run).lstrip("0") for run in _runs(name))).values():
        yield from ((name, alike[0]) for name in alike[1:])


def _similar_people(names: Iterable[str]) -> Iterator[tuple[str, str]]:
    """Yield a shorter and a fuller name that differ in titles, in order, in a shortened first name, or by a typo."""
    words = {name: sorted(without_titles(name)) for name in names}
    by_word, by_typo = defaultdict(set), defaultdict(set)
    for name, own in words.items():
        for word in own:
            by_word[word].add(name)
        by_typo["".join(sorted(map(folded, name.split())))].add(name)
        if len(letters := "".join(own)) >= _SHORTEST_WITH_TYPO and letters.isalpha() and min(map(len, own)) > 1:
            for at in range(len(letters) + 1):
                by_typo[letters[:at] + letters[at + 1 :]].add(name)

    def size(name: str) -> tuple[int, int, str]:
        return len("".join(words[name])), len(name), name

    for name, own in words.items():
        sharing = min((by_word[word] for word in own if len(word) > 1), key=len, default=set())
        fuller = [other for other in sharing if size(other) > size(name) and _is_short_for(own, words[other])]
        # A surname that several people have says nothing about which of them is meant.
        if len({tuple(words[other]) for other in fuller}) == 1:
            yield name, max(fuller, key=size)
    for alike in by_typo.values():
        if len(alike) == 2:
            yield min(alike, key=size), max(alike, key=size)


def _is_short_for(short: list[str], full: list[str]) -> bool:
    left = list(full)
    for word in sorted(short, key=len, reverse=True):
        match = next((other for other in left if other == word or (len(word) == 1 and other[0] == word)), None)
        if match is None:
            return False
        left.remove(match)
    return True
