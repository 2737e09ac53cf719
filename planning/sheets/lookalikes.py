"""Codes that are different to the machine and the same to a person, such as `lab` and `Lab`."""

from unicodedata import normalize

from optimizer.text import Text, say
from planning.terms.schema import Data

_MOST = 20


def lookalikes(before: Data, after: Data) -> list[Text]:
    """A note for each pair that the import brings about. It is no error, as a term may mean both."""
    notes = []
    for old, new in zip(_codes(before), _codes(after), strict=True):
        first: dict[str, str] = {}
        for code in new:
            other = first.setdefault(normalize("NFKC", code).casefold().rstrip("."), code)
            if other != code and not (code in old and other in old):
                notes.append(say("“%(first)s” and “%(second)s” look alike but count as two.", first=other, second=code))
    return notes[:_MOST]


def _codes(data: Data) -> list[dict[str, None]]:
    kinds = [
        [record["id"] for record in data[key]] for key in ("rooms", "lecturers", "modules", "courses", "curricula")
    ]
    features = [feature for record in (*data["rooms"], *data["courses"]) for feature in record["features"]]
    sites = [room["site"] for room in data["rooms"] if room["site"]]
    return [dict.fromkeys(codes) for codes in (*kinds, features, sites)]
