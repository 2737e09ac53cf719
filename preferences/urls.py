from django.urls import include, path

from preferences.views import answering, asking, deciding, personal, review, round, surveys, week

app_name = "preferences"
of_round = [
    path("", round.status, name="round"),
    path("settings/", round.settings, name="settings"),
    path("requests/", review.requests, name="requests"),
    path("links.<slug:suffix>", round.links, name="links"),
    path("map/", review.heat_maps, name="map"),
    path("lecturers/<int:pk>/", round.lecturer, name="lecturer"),
    path("lecturers/<int:pk>/form/", answering.on_behalf, name="on_behalf"),
]
urlpatterns = [
    path("preferences/", personal.mine, name="mine"),
    *personal.personal_paths("", week.first_page),
    *personal.personal_paths("away/", asking.away, "_away"),
    *personal.personal_paths("sessions/<slug:key>/", asking.meeting, "_meeting"),
    *personal.personal_paths("requests/<int:number>/withdraw/", asking.withdraw, "_withdraw"),
    path("terms/<code>/requests/", deciding.date_requests, name="date_requests"),
    path("terms/<code>/requests/<int:pk>/", deciding.decide, name="decide"),
    path("survey/<slug:token>/", surveys.survey, name="survey"),
    path("terms/<code>/preferences/", include(of_round)),
    path("terms/<code>/surveys/", surveys.overview, name="surveys"),
    path("terms/<code>/surveys/calibrate/", surveys.calibration, name="calibrate"),
    path("terms/<code>/surveys/result/", surveys.result, name="result"),
    path("terms/<code>/runs/<int:number>/timetables/<int:pk>/wishes/", review.timetable_wishes, name="wishes"),
]
