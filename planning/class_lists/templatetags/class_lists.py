"""What other apps' pages show of a term's class list."""

from django import template

from planning.class_lists.models import ClassList
from planning.terms.models import Term

register = template.Library()


@register.filter
def has_class_list(term: Term) -> bool:
    return ClassList.objects.filter(term=term).exists()


@register.simple_tag
def guessed_entries(term: Term, kind: str) -> set[int]:
    """Return the primary keys of the entries whose seats are still the number that was guessed. Only rooms' are."""
    lists = ClassList.objects.filter(term=term)
    if kind != "room" or not (guessed := lists.values_list("guessed_seats", flat=True).first()):
        return set()
    return {pk for pk, seats in term.rooms.values_list("pk", "seats") if guessed.get(str(pk)) == seats}
