"""Plain words for what is wrong with a file, and where."""

from collections.abc import Iterable, Mapping
from difflib import get_close_matches
from itertools import islice
from typing import Any

from pydantic import ValidationError

from optimizer import limits
from optimizer.errors import Fault, InputError
from optimizer.fields import Flaw, Path
from optimizer.formats.decoding import shown
from optimizer.rules import RULE_TYPES
from optimizer.text import Text, say


def refuse(data: Any, flaws: Iterable[Flaw]) -> None:
    """Raise an InputError if there are any flaws."""
    first = list(islice(flaws, limits.REPORTED_FAULTS + 1))
    faults = [Fault(_place(data, path), cause, path) for path, cause in first[: limits.REPORTED_FAULTS]]
    if len(first) > len(faults):
        faults.append(Fault("", say("There are further errors. Mend these first.")))
    if faults:
        raise InputError(faults)


def with_hint(cause: Text, value: str, known: Iterable[str]) -> Text:
    """Add the nearest valid value, if one is near."""
    by_folded = {name.casefold(): name for name in known}
    for match in get_close_matches(value[: limits.NAME_LENGTH].casefold(), by_folded, n=1):
        return say("%(cause)s Did you mean “%(match)s”?", cause=cause, match=by_folded[match])
    return cause


def flaws_of(error: ValidationError, keys: Iterable[str] = ()) -> Iterable[Flaw]:
    """`keys` are offered in place of a misspelt one."""
    details = error.errors(include_url=False)
    with_bad_items = {detail["loc"][:-depth] for detail in details for depth in (1, 2)}
    for detail in details:
        # A list whose only items are bad is reported as too short as well.
        if not (detail["type"] == "too_short" and detail["loc"] in with_bad_items):
            yield tuple(step for step in detail["loc"] if step != "[key]"), _cause(detail, keys)


def _cause(detail: Mapping[str, Any], keys: Iterable[str]) -> Text:
    value, context = shown(detail["input"]), detail.get("ctx", {})
    match detail["type"]:
        case "missing" | "missing_argument":
            return say("This is required.")
        case "extra_forbidden" | "unexpected_keyword_argument":
            key = shown(detail["loc"][-1])
            return with_hint(say("The key “%(key)s” is unknown.", key=key), key, keys)
        case "int_type" | "int_parsing" | "int_from_float" | "int_parsing_size":
            return say("“%(value)s” is not a whole number.", value=value)
        case "float_type" | "float_parsing" | "finite_number":
            return say("“%(value)s” is not a number.", value=value)
        case "greater_than_equal":
            return say("%(value)s is too small: the least is %(limit)s.", value=value, limit=int(context["ge"]))
        case "greater_than":
            return say("%(value)s is too small: it must be above %(limit)s.", value=value, limit=int(context["gt"]))
        case "less_than_equal":
            return say("%(value)s is too large: the most is %(limit)s.", value=value, limit=int(context["le"]))
        case "string_type":
            return say("%(value)s must be text, in quotation marks.", value=value)
        case "string_too_short" | "too_short":
            return say("This must not be empty.")
        case "string_too_long":
            return say("This is longer than %(limit)s characters.", limit=context["max_length"])
        case "too_long":
            return say("This has more than %(limit)s entries.", limit=context["max_length"])
        case "control_character" | "string_unicode":
            return say("This contains a line break or a character that cannot be printed.")
        case "clock":
            return say("“%(value)s” is not a time such as 08:15.", value=value)
        case "weeks":
            return say("“%(value)s” is neither A, B nor a list of teaching weeks.", value=value)
        case "rule_type":
            return with_hint(say("There is no type of rule “%(value)s”.", value=value), value, RULE_TYPES)
        case "literal_error":
            return say("“%(value)s” is not allowed. Use %(choices)s.", value=value, choices=context["expected"])
        case "bool_type" | "bool_parsing":
            return say("“%(value)s” is neither true nor false.", value=value)
        case "tuple_type" | "list_type":
            return say("This must be a list, in square brackets.")
        case "model_type" | "dict_type" | "arguments_type":
            return say("This must be an object, in curly brackets.")
    return say("This value is not valid (%(reason)s).", reason=detail["msg"])


def _place(data: Any, path: Path) -> str:
    """Such as `courses[MATH].seats`: an item is named by its id, or else by its position from 0."""
    place = ""
    for step in path:
        if isinstance(step, int):
            data = data[step] if isinstance(data, list | tuple) and step < len(data) else None
            code = data.get("id") if isinstance(data, dict) else None
            place += f"[{shown(code) if code and isinstance(code, str) else step}]"
        else:
            data = data.get(step) if isinstance(data, dict) else None
            place += f".{shown(step)}"
    return place.removeprefix(".")
