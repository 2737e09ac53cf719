"""The admins' forms for a department."""

from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from planning.terms.saving import valid_code
from timetable_site.accounts.models import Department


class DepartmentForm(forms.ModelForm[Department]):
    class Meta:
        model = Department
        fields = ["name"]
        help_texts = {"name": _("Spreadsheets and the API refer to the department by this name.")}

    def clean(self) -> None:
        if "name" not in self.cleaned_data:
            return
        name = valid_code("name", self.cleaned_data["name"])
        others = Department.objects.exclude(pk=self.instance.pk).values_list("name", flat=True)
        if name.casefold() in map(str.casefold, others):
            self.add_error("name", gettext("There is already a department of this name."))
        super().clean()


class DeletionForm(forms.Form):
    successor = forms.ModelChoiceField(
        Department.objects.none(),
        label=_("Give its entries and planners to"),
        help_text=_("Choose a department to merge the two. No entry is deleted."),
        empty_label=_("No department"),
        required=False,
    )

    def __init__(self, department: Department, data: Any = None) -> None:
        super().__init__(data)
        self.fields["successor"].queryset = Department.objects.exclude(pk=department.pk)  # type: ignore[attr-defined]
