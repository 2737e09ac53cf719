"""The OpenAPI schema and its viewer."""

from django.views.generic import TemplateView
from drf_spectacular.views import SpectacularJSONAPIView

from timetable_site.accounts.access import Access, allow


@allow(Access.PLANNER)
class Schema(SpectacularJSONAPIView):
    pass


@allow(Access.PLANNER)
class Viewer(TemplateView):
    """Not drf-spectacular's own page, whose inline style the content security policy forbids."""

    template_name = "api/viewer.html"
