from django.apps import AppConfig


class TermsConfig(AppConfig):
    name = "planning.terms"
    label = "terms"
