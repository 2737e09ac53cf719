from django.urls import URLPattern, URLResolver, include, path, re_path

from planning.publishing.views import files, history, publish, reading

app_name = "publishing"

FILE = r"timetable\.(?P<suffix>pdf|xlsx|csv)$"

for_planners: list[URLPattern | URLResolver] = [
    path("", history.version_list, name="versions"),
    path("public/", history.set_public, name="set_public"),
    path("renew-links/", history.renew_links, name="renew_links"),
    re_path(
        r"^from-(?P<kind>timetable|draft|version)/",
        include(
            [
                path("<int:number>/", publish.publish, name="publish"),
                path("<int:number>/draft/", publish.open_as_draft, name="open_as_draft"),
            ]
        ),
    ),
    path("<int:number>/", history.version_page, name="version"),
    path("<int:number>/grid/", reading.numbered_timetable, name="numbered_timetable"),
    path("<int:number>/grid/", include([re_path(f"^{FILE}", files.numbered_download)])),
]
for_readers = [
    path("", reading.timetable, name="timetable"),
    re_path(f"^{FILE}", files.download, name="download"),
    path("<str:kind>/<int:pk>.ics", files.feed, name="feed"),
]
urlpatterns = [
    path("terms/<str:code>/published/", include(for_planners)),
    path("timetables/", reading.index, name="index"),
    path("timetables/<str:code>/", include(for_readers)),
]
