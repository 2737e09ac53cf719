from django.urls import path

from timetable_site.mail import views

app_name = "mail"
urlpatterns = [
    path("outbox/", views.show, name="outbox"),
    path("outbox/resume/", views.resume, name="resume"),
    path("outbox/retry/", views.retry, name="retry"),
    path("outbox/<int:pk>/retry/", views.retry, name="retry"),
]
