from django.urls import path

from planning.workspace import views

app_name = "workspace"

urlpatterns = [path("terms/<str:code>/search/", views.search, name="search")]
