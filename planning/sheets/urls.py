from django.urls import path, re_path

from planning.sheets import views

app_name = "sheets"
urlpatterns = [
    path("upload-term/", views.new_term, name="new"),
    path("template.xlsx", views.template, name="template"),
    path("terms/<str:code>/sheets/", views.Home.as_view(), name="home"),
    re_path(r"^terms/(?P<code>[^/]+)/sheets/export\.(?P<suffix>xlsx|zip|json)\Z", views.export, name="export"),
]
