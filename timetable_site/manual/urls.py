from django.urls import path

from timetable_site.manual import views

app_name = "manual"

urlpatterns = [
    path("manual/", views.index, name="index"),
    path("manual/<slug:name>/", views.page, name="page"),
    path("manual/images/<str:name>", views.picture, name="picture"),
]
