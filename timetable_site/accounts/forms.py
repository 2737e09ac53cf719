from typing import Any

from django import forms
from django.conf import settings
from django.contrib.auth.forms import AuthenticationForm
from django.utils.translation import gettext_lazy as _

from timetable_site.accounts.models import Role, User


class SignInForm(AuthenticationForm):
    error_messages = {
        **AuthenticationForm.error_messages,
        "invalid_login": _("That e-mail address and password do not match an account."),
    }


class EmailForm(forms.Form):
    email = forms.EmailField(label=_("E-mail address"), widget=forms.EmailInput({"autocomplete": "email"}))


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

    class Meta:
        model = User
        fields = ["email", "name", "role", "may_optimise", "language"]
        help_texts = {"email": _("For a lecturer, use the address that their entry in the term has.")}
        error_messages = {"email": {"unique": _("Somebody with this address already has an account.")}}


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
