"""Pages that belong to no app."""

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.module_loading import import_string

from timetable_site import navigation
from timetable_site.accounts.access import Access, allow, user_of


@allow(Access.PUBLIC)
def home(request: HttpRequest) -> HttpResponse:
    """Send each role to the first page of its menu, or a planner who has only the demo to its result.

    A visitor is sent to the public timetable, or to sign in if there is none.
    """
    if not request.user.is_authenticated:
        return redirect(import_string(settings.PUBLIC_PAGE)() or settings.LOGIN_URL)
    demo = import_string(settings.DEMO_PAGE)() if user_of(request).is_planner else ""
    return redirect(demo or navigation.links(request, navigation.MAIN)[0].url)
