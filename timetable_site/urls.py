"""Root URLs. Each app mounts its routes at the root, under its own namespace."""

from importlib.util import find_spec

from django.conf import settings
from django.urls import include, path

from timetable_site import health, views

urlpatterns = [
    path("", views.home, name="home"),
    path("health/", health.health, name="health"),
    path("", include("timetable_site.accounts.urls")),
    path("", include("timetable_site.mail.urls")),
    *(path("", include(f"{app}.urls")) for app in settings.FEATURE_APPS if find_spec(f"{app}.urls")),
]
