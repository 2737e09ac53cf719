from django.apps import AppConfig


class ClassListsConfig(AppConfig):
    name = "planning.class_lists"
