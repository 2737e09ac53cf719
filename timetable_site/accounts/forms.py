from typing import Any

from django import forms
from django.conf import settings
from django.contrib.auth.forms import AuthenticationForm
from django.db import transaction
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from timetable_site.accounts.models import Department, Role, User

_LIMITS = ("terms", "departments")


class SignInForm(AuthenticationForm):
    error_messages = {
        **AuthenticationForm.error_messages,
        "invalid_login": _("That e-mail address and password do not match an account."),
    }


class EmailForm(forms.Form):
    email = forms.EmailField(label=_("E-mail address"), widget=forms.EmailInput({"autocomplete": "email"}))


def _extent(label: StrOrPromise, everything: StrOrPromise, some: StrOrPromise) -> forms.ChoiceField:
    choices = [("all", everything), ("some", some)]
    return forms.ChoiceField(label=label, choices=choices, widget=forms.RadioSelect, required=False)


class InvitationForm(forms.ModelForm[User]):
    role = forms.ChoiceField(
        label=_("Role"),
        widget=forms.RadioSelect,
        initial=Role.PLANNER,
        choices=[
            (Role.LECTURER, _("Lecturer: sees only their own preferences and the published timetables")),
            (Role.PLANNER, _("Planner: edits data and timetables")),
            (Role.ADMIN, _("Admin: also manages people and settings, and starts optimisations")),
        ],
    )
    language = forms.ChoiceField(
        label=_("Language"), required=False, choices=[("", _("The browser's language")), *settings.LANGUAGES]
    )
    which_terms = _extent(_("Terms"), _("May change all terms"), _("May change only some terms"))
    terms: forms.ModelMultipleChoiceField[Any] = forms.ModelMultipleChoiceField(
        None,
        label=_("Their terms"),
        help_text=_("They can look at the others. A term that they make themselves is added here."),
        widget=forms.CheckboxSelectMultiple,
        required=False,
    )
    which_departments = _extent(
        _("Departments"), _("May change everything in a term"), _("May change only what belongs to some departments")
    )
    departments = forms.ModelMultipleChoiceField(
        Department.objects.all(),
        label=_("Their departments"),
        help_text=_("They can look at the rest. Settings, rounds and publishing are left to other planners."),
        widget=forms.CheckboxSelectMultiple,
        required=False,
    )

    field_order = [
        *("email", "name", "role", "may_optimise"),
        *("which_terms", "terms", "which_departments", "departments", "language"),
    ]

    class Meta:
        model = User
        fields = ["email", "name", "role", "may_optimise", "language"]
        help_texts = {"email": _("For a lecturer, use the address that their entry in the term has.")}
        error_messages = {"email": {"unique": _("Somebody with this address already has an account.")}}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        # Terms belong to an app that builds on this one, so their model is reached through its relation to people.
        terms: Any = User._meta.get_field("terms").related_model
        self.fields["terms"].queryset = terms.objects.all()  # type: ignore[attr-defined]
        for key in _LIMITS:
            self.initial[f"which_{key}"] = "all" if getattr(self.instance, f"all_{key}") else "some"
            self.initial[key] = list(getattr(self.instance, key).all()) if self.instance.pk else []
        if not Department.objects.exists():
            self.fields["departments"].help_text = _("There are none yet. Add them under People, Departments.")

    def clean(self) -> None:
        super().clean()
        values = self.cleaned_data
        newly_limited = values.get("which_departments") == "some" and self.initial["which_departments"] == "all"
        if newly_limited and values.get("role") == Role.PLANNER and not values.get("departments", True):
            self.add_error("departments", _("Tick at least one department."))

    @transaction.atomic
    def save(self, commit: bool = True) -> User:
        """A limit that the request does not mention stays as it is."""
        stated = {key: which for key in _LIMITS if (which := self.cleaned_data[f"which_{key}"])}
        for key, which in stated.items():
            setattr(self.instance, f"all_{key}", which == "all")
        if not self.instance.pk:
            self.instance.set_unusable_password()
        user = super().save()
        for key, which in stated.items():
            getattr(user, key).set(self.cleaned_data[key] if which == "some" else [])
        return user


class PersonForm(InvitationForm):
    class Meta(InvitationForm.Meta):
        fields = [*InvitationForm.Meta.fields, "is_active"]

    def __init__(self, *args: Any, editor: User, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.instance == editor:
            # Admins cannot demote or lock out themselves, so an installation always keeps one.
            self.fields["role"].disabled = self.fields["is_active"].disabled = True
            self.fields["role"].help_text = _("Only another admin can change your role.")


class ProfileForm(forms.ModelForm[User]):
    """The form for one's own name. The address is left out, because it decides which lecturer's data a person sees."""

    class Meta:
        model = User
        fields = ["name"]
