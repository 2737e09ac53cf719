"""The people, groups and rooms that a cell names."""

import re
from collections.abc import Collection, Iterable

from timetable_site.searching import plain

_NOTHING = re.compile(
    r"(the )?staff|tb[acd]|tb[acd] ?tb[acd]|to be (announced|arranged|confirmed|determined|assigned)|arr(anged)?|n ?n"
    r"|n ?a|nan|none|null|nil|unknown|unassigned|not assigned|no room( needed| required)?|(noch )?offen|folgt|k a|n v"
    r"|wird bekannt gegeben|kein raum|nach vereinbarung|(a|por) (definir|determinar|confirmar|designar)|indefinido"
    r"|sem sala|sin asignar|da definire|n ?t ?b|brak|(location|room) pending|(room|instructor|staff) tb[acd]|"
)
# A real room may be called “Digital Lab”, so such words count only if they stand alone.
_ELSEWHERE = re.compile(
    r"\b(online|on line|zoom|(ms|microsoft) teams|webex|e ?learning|distanciel|a distancia|en ligne|en linea|zdalnie"
    r"|off campus|https?|онлаин)\b"
    r"|^(virtual|virtuell\w*|remote|remoto|teams|moodle|web|internet|digital|distance|extern|onl)"
    r"( (room|classroom|raum|learning|course|class))?$"
)
_TITLES = re.compile(
    r"\b(prof|professor|professorin|profa|dr|dra|drs|doc|ing|dipl|habil|hab|rer|nat|pol|med|phil|jur|mgr|mag|inz|univ"
    r"|apl|jun|pd|phd|ph d|msc|m sc|bsc|b sc|mba|mr|mrs|ms|mme|herr|frau|dott|ssa|jr|sr|ii|iii)\b"
)
_PEOPLE = re.compile(r"[;/|\n&+]| (?:and|und) ")
_GROUPS = re.compile(r"[,;|\n]| [+&/] | (?:and|und) |(?<=\w)[+&](?=\w)")
_ROOMS = re.compile(r"[;|\n]| [+&/] ")
_ROLE = re.compile(r"\((?:p|primary|\d+ ?%)\)", re.IGNORECASE)
_INITIALS = re.compile(r"(?:[^\W\d_][. -]*){1,3}")


def words_in(text: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", plain(text)))


def is_placeholder(text: str) -> bool:
    """Tell whether a cell only says that nobody or nothing has been chosen, as “Staff” and “tbc” do."""
    return bool(_NOTHING.fullmatch(words_in(text)))


def is_elsewhere(place: str) -> bool:
    """Tell whether a place is no room that classes could compete for, such as “Online”."""
    return bool(_ELSEWHERE.search(words_in(place)))


def without_titles(name: str) -> list[str]:
    return _TITLES.sub(" ", words_in(name)).split() or words_in(name).split()


def people_in(cells: Collection[str]) -> dict[str, tuple[str, ...]]:
    """Return the people whom each cell of a column names.

    A comma may stand between two people, or between a surname and a first name. The whole column decides which.
    """
    pieces = {cell: _named(_PEOPLE.split(_ROLE.sub("", cell))) if _named([cell]) else () for cell in cells}
    surname_first = _has_surnames_first({piece for own in pieces.values() for piece in own})
    return {
        cell: _named(person for piece in own for person in _at_commas(piece, surname_first))
        for cell, own in pieces.items()
    }


def groups_in(cells: Collection[str]) -> dict[str, tuple[str, ...]]:
    """Return the groups that each cell of a column names. A slash divides only names that also occur alone."""
    pieces = {cell: _named(_GROUPS.split(cell)) for cell in cells}
    alone = {piece for own in pieces.values() for piece in own}
    return {
        cell: _named(
            part for piece in own for part in (piece.split("/") if set(piece.split("/")) <= alone else [piece])
        )
        for cell, own in pieces.items()
    }


def rooms_in(cells: Collection[str]) -> dict[str, tuple[str, ...]]:
    """Return the rooms that each cell of a column names. “Main Hall, 12” is one, unless a part also occurs alone."""
    pieces = {cell: _named(_ROOMS.split(cell)) for cell in cells}
    alone = {piece for own in pieces.values() for piece in own}

    def parts_of(piece: str) -> tuple[str, ...]:
        parts = _named(re.split("[,/+]", piece))
        return parts if parts and parts[0] in alone and any(map(str.isdigit, parts[0])) else (piece,)

    return {cell: _named(part for piece in own for part in parts_of(piece)) for cell, own in pieces.items()}


def _named(pieces: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(" ".join(piece.split()) for piece in pieces if not is_placeholder(piece)))


def _has_surnames_first(pieces: Collection[str]) -> bool:
    pairs = [parts for piece in pieces if len(parts := [part.strip() for part in piece.split(",")]) == 2]
    pairs = [pair for pair in pairs if not any(part in pieces for part in pair)]
    pairs = [pair for pair in pairs if not all(" " in part for part in pair) and not _is_initials(pair[0])]
    return 2 * len(pairs) > len(pieces)


def _at_commas(piece: str, surname_first: bool) -> list[str]:
    parts = [part.strip() for part in piece.split(",") if part.strip()]
    if surname_first:
        return [piece] if len(parts) % 2 else [", ".join(parts[at : at + 2]) for at in range(0, len(parts), 2)]
    people: list[str] = []
    for part in parts:
        is_title = not _TITLES.sub("", words_in(part)).strip() and not _is_initials(part)
        if people and (is_title or (_is_initials(part) and not _is_initials(people[-1]) and "," not in people[-1])):
            people[-1] += f", {part}"
        else:
            people.append(part)
    return people


def _is_initials(text: str) -> bool:
    return text.isupper() and bool(_INITIALS.fullmatch(text))
