"""From a file's bytes to its text or JSON, however the file was saved."""

import codecs
import json
from collections import Counter
from typing import Any

from optimizer import limits
from optimizer.errors import InputError
from optimizer.text import Text, say

# UTF-32's little-endian mark begins like UTF-16's, so it is tried first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)


def line(number: int) -> Text:
    return say("line %(number)s", number=number)


def decode(data: bytes, limit: int = limits.FILE_BYTES) -> str:
    """UTF-8, UTF-16, UTF-32 or Windows-1252, with any line ending, as text with plain newlines."""
    if len(data) > limit:
        raise InputError.at("", say("The file is larger than %(limit)s MB.", limit=limit // 10**6))
    for encoding in _encodings(data):
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    raise InputError.at("", say("This is not a text file in a known encoding. Save it as UTF-8."))


def _encodings(data: bytes) -> list[str]:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return [encoding]
    if b"\0" in data[:2]:
        return ["utf-16-be" if data[0] == 0 else "utf-16-le"]
    return ["utf-8", "cp1252"]


def load_json(text: str) -> Any:
    if not text.strip():
        raise InputError.at("", say("The file is empty."))
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        place = say("line %(line)s, column %(column)s", line=error.lineno, column=error.colno)
        raise InputError.at(place, say("This is not valid JSON (%(reason)s).", reason=error.msg)) from None
    except RecursionError:
        raise InputError.at("", say("The file is nested too deeply.")) from None
    except ValueError:
        raise InputError.at("", say("The file has a number with too many digits.")) from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """JSON readers keep the last of two equal keys, which would lose the first without a word."""
    data = dict(pairs)
    if len(data) < len(pairs):
        key = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise InputError.at(shown(data.get("id", "")), say("The key “%(key)s” is given twice.", key=shown(key)))
    return data


def shown(value: Any) -> str:
    """A user's value, made short and printable for a message."""
    text = (
        value if isinstance(value, str) else "…" if isinstance(value, dict | list) else json.dumps(value, default=str)
    )
    text = text if len(text) <= limits.ID_LENGTH else text[: limits.ID_LENGTH] + "…"
    return "".join(char if char.isprintable() else "\ufffd" for char in text)
