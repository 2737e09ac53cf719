"""The form for a new module with all its courses, and the one for a copy of a module."""

from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from optimizer import limits
from planning.terms.forms.base import Group, RecordForm
from planning.terms.forms.derived import form_field
from planning.terms.forms.fields import Cell, RowsField, count_field
from planning.terms.forms.names import NamesField
from planning.terms.labels import FIELDS, field_label
from planning.terms.new_entries import NewName
from planning.terms.schema import Record
from planning.terms.similar_names import is_respelt
from planning.terms.splitting import MOST_GROUPS
from planning.terms.whole_modules import PART_KINDS

MOST_PARTS = 6
_PART_FIELDS = ("kind", "sessions", "groups", "lecturers", "in_turn", "rooms")


def audience_fields(form: RecordForm) -> dict[str, forms.Field]:
    """The fields that say who takes a new course or module."""
    return {
        "curricula": NamesField(
            "curriculum",
            form.directory,
            label=_("Curricula"),
            help_text=_("The cohorts that take it, such as “Physics, year 1”. A new name makes a new one."),
        ),
        "obligation": forms.ChoiceField(
            label=_("Mandatory or elective"),
            choices=[("mandatory", _("Mandatory")), ("elective", _("Elective"))],
            required=False,
        ),
    }


class NewModuleForm(RecordForm):
    """It has a fixed number of rows for courses. A row without a kind is not in use, and the page hides it."""

    KIND = "module"
    template_name = "terms/module_fields.html"
    repeated = ("curricula", "obligation", "students", "department")

    students = count_field(label=_("Students"), help_text=_("If left empty, as many as the curricula have."))
    new_rooms = RowsField(
        Cell("name", _("Name"), forms.CharField(max_length=limits.NAME_LENGTH)),
        Cell("seats", _("Seats"), count_field(required=True)),
        label=_("New rooms"),
        help_text=_("Any course can be given one of them."),
    )

    class Media:
        js = [forms.Script("terms/module-form.js", defer=True)]

    def term_fields(self) -> dict[str, forms.Field]:
        self.initial.setdefault("kind_0", "lecture")
        department = form_field(FIELDS["course"]["department"], self.grid)
        department.label = field_label("course", "department")
        fields = audience_fields(self) | {"department": department}
        for i in range(MOST_PARTS):
            fields |= {f"{name}_{i}": field for name, field in self._part_fields().items()}
        return fields

    def _part_fields(self) -> dict[str, forms.Field]:
        kinds = [(key, kind.label) for key, kind in PART_KINDS.items()]
        return {
            "kind": forms.ChoiceField(label=_("Kind"), choices=[*kinds, ("", _("None"))], required=False, initial=""),
            "sessions": count_field(1, limits.SESSIONS_PER_COURSE, label=_("Sessions a week"), initial=1),
            "groups": count_field(1, MOST_GROUPS, label=_("Groups"), initial=1),
            "lecturers": NamesField("lecturer", self.directory, label=_("Lecturers")),
            "in_turn": forms.BooleanField(label=_("The lecturers share out the groups"), required=False, initial=True),
            "rooms": NamesField("room", self.directory, label=_("Only these rooms")),
        }

    def full_clean(self) -> None:
        """What is left in a removed row is not looked at."""
        fields = self.fields
        unused = {f"{name}_{i}" for i in range(MOST_PARTS) if not self.data.get(f"kind_{i}") for name in _PART_FIELDS}
        self.fields = {name: field for name, field in fields.items() if name not in unused}
        super().full_clean()
        self.fields = fields

    def clean_new_rooms(self) -> list[NewName]:
        """They are cleaned before the courses, which may then name them."""
        rooms = []
        for row in self.cleaned_data["new_rooms"]:
            self.directory.count_search()
            if is_respelt("room", row["name"], self.directory.names("room")):
                raise forms.ValidationError(gettext("There is a room “%(name)s” already.") % {"name": row["name"]})
            rooms.append(self.directory.add("room", row["name"], row["seats"]))
        return rooms

    def clean(self) -> None:
        super().clean()
        values = self.cleaned_data
        if "curricula" in values and values.get("students", 0) is None:
            sizes = list(self.term.curricula.filter(code__in=values["curricula"]).values_list("size", flat=True))
            values["students"] = sum(filter(None, sizes))
            known = sizes and all(sizes) and len(sizes) == len(values["curricula"])
            if self._used() and not known:
                self.add_error("students", gettext("Enter how many students take the module."))

    def values(self) -> Record:
        values = super().values()
        rows = [{name: values.pop(f"{name}_{i}") for name in _PART_FIELDS} for i in self._used()]
        return values | {"parts": [{key: value for key, value in row.items() if value is not None} for row in rows]}

    def parts(self) -> list[dict[str, Any]]:
        return [{name: self[f"{name}_{i}"] for name in _PART_FIELDS} for i in range(MOST_PARTS)]

    def needs_rooms(self) -> bool:
        return bool(self["new_rooms"].value()) or not self.term.rooms.exists()

    def _used(self) -> list[int]:
        return [i for i in range(MOST_PARTS) if self.cleaned_data.get(f"kind_{i}")]


class ModuleCopyForm(RecordForm):
    KIND = "module"
    layout = (Group("", ("name id", "same_curricula", "notes")),)

    same_curricula = forms.BooleanField(label=_("Put its courses in the same curricula"), required=False, initial=True)
