from django.apps import AppConfig


class ChoosingConfig(AppConfig):
    name = "planning.choosing"
