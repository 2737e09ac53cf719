"""`{% load fet_files %}`: the FET file of a term on a page."""

from django import template

from planning.sheets.models import FetFile
from planning.terms.models import Term

register = template.Library()


@register.filter
def fet_file(term: Term) -> FetFile | None:
    """Return the term's file without its content, which is large."""
    return FetFile.objects.filter(term=term).defer("content").first()
