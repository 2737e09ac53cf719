from django.urls import include, path, re_path

from planning.semester.views import absences, bookings, events, meeting, overview, week

app_name = "semester"

of_term = [
    path("", overview.overview, name="overview"),
    path("lapsed/<int:pk>/discard/", overview.discard, name="discard"),
    path("week/", week.week, name="week"),
    path("meetings/<slug:key>/", meeting.meeting_page, name="meeting"),
    path("absences/", absences.absence_list, name="absences"),
    re_path(r"^absences/(?P<kind>lecturer|room)/$", absences.absence_form, name="new_absence"),
    path("absences/<int:pk>/", absences.absence_page, name="absence"),
    path("absences/<int:pk>/edit/", absences.absence_form, name="edit_absence"),
    path("absences/<int:pk>/remove/", absences.remove_absence, name="remove_absence"),
    path("events/", events.event_list, name="events"),
    path("events/new/", events.event_form, name="new_event"),
    path("events/<int:pk>/", events.event_form, name="event"),
    path("events/<int:pk>/delete/", events.remove_event, name="delete_event"),
    path("events/import/", bookings.upload, name="import"),
    re_path(r"^events/template\.(?P<suffix>csv|xlsx)$", bookings.template, name="template"),
    path("rooms/", events.room_finder, name="finder"),
]
urlpatterns = [path("terms/<str:code>/dates/", include(of_term))]
