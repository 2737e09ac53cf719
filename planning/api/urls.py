from django.urls import include, path, re_path

from planning.api.views import dates, entries, reference, terms, timetables

app_name = "api"
in_term = [
    path("", terms.TermDetail.as_view(), name="term"),
    path("history/", terms.History.as_view(), name="history"),
    path("check/", terms.Check.as_view(), name="check"),
    path("import/", terms.Import.as_view(), name="import"),
    re_path(r"^export\.(?P<suffix>xlsx|zip|json)$", terms.Export.as_view(), name="export"),
    *(route for kind in entries.SERIALIZERS for route in entries.entry_routes(kind)),
    path("runs/", timetables.RunList.as_view(), name="runs"),
    path("runs/<int:number>/", timetables.RunDetail.as_view(), name="run"),
    path("runs/<int:number>/cancel/", timetables.Cancel.as_view(), name="cancel"),
    path("runs/<int:number>/timetables/", timetables.TimetableList.as_view(), name="timetables"),
    path("runs/<int:number>/timetables/<int:id>/", timetables.TimetableDetail.as_view(), name="timetable"),
    path("drafts/", timetables.DraftList.as_view(), name="drafts"),
    path("drafts/<int:number>/", timetables.DraftDetail.as_view(), name="draft"),
    path("versions/", timetables.VersionList.as_view(), name="versions"),
    path("versions/<int:number>/", timetables.VersionDetail.as_view(), name="version"),
    path("meetings/", dates.MeetingList.as_view(), name="meetings"),
    path("exceptions/", dates.ExceptionList.as_view(), name="exceptions"),
    path("exceptions/<int:id>/", dates.ExceptionDetail.as_view(), name="exception"),
    path("events/", dates.EventList.as_view(), name="events"),
    path("events/<int:id>/", dates.EventDetail.as_view(), name="event"),
]
urlpatterns = [
    path("api/v1/", reference.Viewer.as_view(), name="docs"),
    path("api/v1/schema/", reference.Schema.as_view(), name="schema"),
    path("api/v1/terms/", terms.TermList.as_view(), name="terms"),
    path("api/v1/terms/<str:code>/", include(in_term)),
]
