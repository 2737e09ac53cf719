"""Root URLs. Each app mounts its routes at the root, under its own namespace."""

from django.urls import include, path

from timetable_site import health, views

urlpatterns = [
    path("", views.home, name="home"),
    path("health/", health.health, name="health"),
    path("", include("timetable_site.accounts.urls")),
    path("", include("timetable_site.mail.urls")),
    path("", include("timetable_site.manual.urls")),
    path("", include("planning.terms.urls")),
    path("", include("planning.sheets.urls")),
    path("", include("planning.runs.urls")),
    path("", include("planning.choosing.urls")),
    path("", include("planning.editing.urls")),
    path("", include("planning.publishing.urls")),
    path("", include("planning.semester.urls")),
    path("", include("planning.students.urls")),
    path("", include("planning.continuity.urls")),
    path("", include("planning.reports.urls")),
    path("", include("planning.class_lists.urls")),
    path("", include("planning.api.urls")),
    path("", include("preferences.urls")),
    path("", include("planning.workspace.urls")),
]
