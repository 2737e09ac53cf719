from django.urls import path, re_path

from planning.class_lists import views

app_name = "class_lists"
urlpatterns = [
    path("class-list/", views.new_term, name="new"),
    path("terms/<str:code>/class-list/", views.report, name="report"),
    re_path(
        r"^terms/(?P<code>[^/]+)/class-list/(?P<kind>draft|version|timetable)-(?P<number>[0-9]{1,9})"
        r"\.(?P<suffix>csv|xlsx)\Z",
        views.export,
        name="export",
    ),
]
