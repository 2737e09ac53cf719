from django.apps import AppConfig


class MailConfig(AppConfig):
    name = "timetable_site.mail"
