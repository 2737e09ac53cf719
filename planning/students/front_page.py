"""The term on which the site opens for a visitor."""

from django.contrib.auth.models import AnonymousUser
from django.urls import reverse

from planning.publishing.audience import nearest_first, terms_open_to


def public_page() -> str:
    """Return the start page of the running or next public term, or an empty text if none is public."""
    terms = nearest_first(terms_open_to(AnonymousUser()))
    return reverse("students:start", args=[terms[0].code]) if terms else ""
