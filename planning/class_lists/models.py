"""What is kept of a class list: its rows, to export a timetable in their shape, and the meaning of its columns."""

from django.db import models
from django.urls import reverse

from optimizer import limits
from planning.editing.models import Draft
from planning.terms.models import Term


class ClassList(models.Model):
    """The list from which a term was made. A row is known by its position in `rows`."""

    term = models.OneToOneField(Term, models.CASCADE, related_name="class_list")
    draft = models.ForeignKey(Draft, models.SET_NULL, null=True, blank=True, related_name="+")
    file_name = models.CharField(max_length=limits.NAME_LENGTH, blank=True)
    separator = models.CharField(max_length=1, blank=True)  # empty for a workbook
    headers = models.JSONField()
    columns = models.JSONField()  # the positions of each field's columns
    answers = models.JSONField(default=dict)  # to the preview's questions, by key
    rows = models.JSONField()  # the texts of the term's rows
    numbers = models.JSONField()  # the number that each row had in the file
    meetings = models.JSONField()  # a `ListedMeeting` for each session of the first draft
    spellings = models.JSONField(default=dict)  # by primary key, each lecturer's names in the rows
    unused = models.JSONField(default=list)  # [reason, rows] for the rows that are not in the timetable
    remarks = models.JSONField(default=list)  # [remark, rows] for those that are in it, but not as written
    guesses = models.JSONField(default=list)
    guessed_seats = models.JSONField(default=dict)  # by the room's primary key

    def __str__(self) -> str:
        return self.file_name

    def get_absolute_url(self) -> str:
        return reverse("class_lists:report", args=[self.term.code])


class RememberedColumns(models.Model):
    """What a planner last said about the columns of lists with certain headers. It outlives the term."""

    headers_hash = models.CharField(max_length=64, unique=True)
    columns = models.JSONField()

    def __str__(self) -> str:
        return self.headers_hash
