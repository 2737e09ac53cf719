from django.apps import AppConfig


class RunsConfig(AppConfig):
    name = "planning.runs"
