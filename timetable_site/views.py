"""Pages that belong to no app."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from timetable_site import navigation
from timetable_site.accounts.access import Access, allow


@allow(Access.SIGNED_IN)
def home(request: HttpRequest) -> HttpResponse:
    """Send each role to the first page of its menu."""
    return redirect(navigation.links(request, navigation.MAIN)[0].url)
