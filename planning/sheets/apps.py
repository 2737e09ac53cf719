from django.apps import AppConfig


class SheetsConfig(AppConfig):
    name = "planning.sheets"
    label = "sheets"
