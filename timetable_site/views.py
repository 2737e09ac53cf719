"""Pages that belong to no app."""

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.module_loading import import_string

from timetable_site import navigation
from timetable_site.accounts.access import Access, allow, user_of


@allow(Access.SIGNED_IN)
def home(request: HttpRequest) -> HttpResponse:
    """Send each role to the first page of its menu, or a planner who has only the demo to its result."""
    demo = import_string(settings.DEMO_PAGE)() if user_of(request).is_planner else ""
    return redirect(demo or navigation.links(request, navigation.MAIN)[0].url)
