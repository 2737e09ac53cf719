from django.urls import include, path

from planning.students.views import browsing, mine

app_name = "students"

of_a_term = [
    path("start/", browsing.start, name="start"),
    path("changes/", browsing.changes, name="changes"),
    path("courses/<int:pk>/", browsing.course, name="course"),
    path("courses/<int:pk>/calendar.ics", browsing.course_feed, name="course_feed"),
    path("programmes/", mine.programmes, name="programmes"),
    path("mine/", mine.enter, name="enter"),
    path("mine/<str:token>/", mine.timetable, name="mine"),
    path("mine/<str:token>/choose/", mine.choose, name="choose"),
    path("mine/<str:token>/remember/", mine.set_remembered, name="remember"),
    path("mine/<str:token>/calendar.ics", mine.feed, name="feed"),
    path("mine/<str:token>/timetable.pdf", mine.pdf, name="pdf"),
]
urlpatterns = [path("timetables/<str:code>/", include(of_a_term))]
