from django.urls import URLPattern, URLResolver, include, path, re_path

from planning.publishing.views import downloads, fet, publish, timetable, versions

app_name = "publishing"

FILE = r"timetable\.(?P<suffix>pdf|xlsx|csv)$"

for_planners: list[URLPattern | URLResolver] = [
    path("", versions.version_list, name="versions"),
    path("public/", versions.set_public, name="set_public"),
    path("renew-links/", versions.renew_links, name="renew_links"),
    re_path(
        r"^from-(?P<kind>timetable|draft|version)/",
        include(
            [
                path("<int:number>/", publish.publish, name="publish"),
                path("<int:number>/draft/", publish.open_as_draft, name="open_as_draft"),
                path("<int:number>/timetable.fet", fet.download, name="fet"),
            ]
        ),
    ),
    path("<int:number>/", versions.version_page, name="version"),
    path("<int:number>/withdraw/", versions.withdraw_version, name="withdraw"),
    path("<int:number>/grid/", timetable.numbered_timetable, name="numbered_timetable"),
    path("<int:number>/grid/", include([re_path(f"^{FILE}", downloads.numbered_download)])),
]
for_readers = [
    path("", timetable.timetable, name="timetable"),
    re_path(f"^{FILE}", downloads.download, name="download"),
    path("<str:kind>/<int:pk>.ics", downloads.feed, name="feed"),
]
urlpatterns = [
    path("terms/<str:code>/published/", include(for_planners)),
    path("timetables/", timetable.index, name="index"),
    path("timetables/<str:code>/", include(for_readers)),
]
