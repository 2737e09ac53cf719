"""The forms for choosing files."""

from collections.abc import Iterable
from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile
from django.utils.translation import gettext_lazy as _

from optimizer import limits
from planning.sheets.importing import File
from planning.terms.forms.term import term_code_field


def files_of(uploads: Iterable[UploadedFile]) -> list[File]:
    return [File(upload.name or "", upload.read(limits.FILE_BYTES + 1)) for upload in uploads]


class FilesInput(forms.FileInput):
    allow_multiple_selected = True


class FilesField(forms.FileField):
    widget = FilesInput

    def clean(self, data: Any, initial: Any = None) -> list[File]:
        clean_one = super().clean
        return files_of([clean_one(upload, initial) for upload in data or [None]])


class FilesForm(forms.Form):
    file = FilesField(
        label=_("Files"),
        allow_empty_file=True,  # the reader's refusal names the file
        help_text=_(
            "A workbook (.xlsx, .xls, .ods), CSV files, a FET file (.fet), or an instance file (.json, .ctt, .ectt)."
        ),
    )


class ImportForm(FilesForm):
    remove = forms.BooleanField(
        label=_("Also remove what a sheet does not list"),
        required=False,
        help_text=_(
            "Otherwise, spreadsheets only add and change. A FET or instance file always replaces the term’s data."
        ),
    )


class NewTermForm(FilesForm):
    code = term_code_field(required=False, help_text=_("Such as “2026-winter”. Left empty, it is the file’s name."))
