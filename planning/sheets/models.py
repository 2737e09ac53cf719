"""The FET file from which a term was read."""

from django.db import models

from optimizer.text import Text
from planning.terms.models import Term


class FetFile(models.Model):
    """It is kept because a timetable goes back to FET inside the original file. `fet_files` stores and uses it."""

    term = models.OneToOneField(Term, models.CASCADE, primary_key=True, related_name="+")
    name = models.TextField(blank=True)
    content = models.TextField(blank=True)  # empty once it has been erased with a lecturer's personal data
    term_revision = models.PositiveIntegerField()  # the one that the import has made
    notes_data = models.JSONField(default=list, blank=True)
    lacks_hard_constraints = models.BooleanField(default=False)
    imported_at = models.DateTimeField(auto_now=True)

    def __str__(self) -> str:
        return f"FET file of term {self.pk}"

    @property
    def notes(self) -> list[Text]:
        return [Text.model_validate(note) for note in self.notes_data]
