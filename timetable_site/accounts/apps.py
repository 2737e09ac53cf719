from django.apps import AppConfig


class AccountsConfig(AppConfig):
    name = "timetable_site.accounts"
