from django.urls import path

from planning.continuity import views

app_name = "continuity"

urlpatterns = [
    path("terms/<str:code>/copy/", views.copy, name="copy"),
    path("terms/<str:code>/last-year/", views.previous, name="previous"),
]
