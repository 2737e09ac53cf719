from django.urls import path

from planning.reports import views

app_name = "reports"
urlpatterns = [
    path("terms/<str:code>/reports/", views.teaching, name="teaching"),
    path("terms/<str:code>/reports/rooms/", views.rooms, name="rooms"),
]
