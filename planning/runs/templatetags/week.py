"""`{% load week %}`: positions in a week grid."""

from django import template
from django.utils.http import urlencode

register = template.Library()


@register.simple_tag
def minutes(start: int, length: int) -> str:
    """Return the classes that place an element, one for the hundreds, tens and ones of each number of minutes.

    The content security policy forbids inline styles, so `week.css` adds the digits up again.
    """
    numbers = {"at": start, "for": length}
    return " ".join(f"{name}-h{n // 100} {name}-t{n // 10 % 10} {name}-o{n % 10}" for name, n in numbers.items())


@register.filter
def more_query(values: dict[str, str] | None) -> str:
    """Return the values in the form in which they are added to a query string."""
    return f"&{urlencode(values)}" if values else ""
