"""The sources that Fairweek itself writes into the history. Any other is the name of a file or of a copied term.

A change without a source was made by hand, which gives it precedence over lecturers' answers.
"""

from django.utils.translation import gettext_noop

API = "API"
DEMO = "load_demo"
ERASED = gettext_noop("Name erased")
PREFERENCE_FORM = gettext_noop("Preference form")
SURVEYS = gettext_noop("Surveys")
OWN = frozenset({API, DEMO, ERASED, PREFERENCE_FORM, SURVEYS})
