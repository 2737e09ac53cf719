"""What people manage for themselves: name, password, language and API token."""

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import views as auth
from django.contrib.messages.views import SuccessMessageMixin
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse_lazy
from django.utils.translation import gettext, gettext_lazy
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST
from django.views.i18n import set_language
from rest_framework.authtoken.models import Token

from timetable_site.accounts.access import Access, allow, user_of
from timetable_site.accounts.api_tokens import new_token
from timetable_site.accounts.forms import ProfileForm
from timetable_site.accounts.models import User


@allow(Access.SIGNED_IN)
def profile(request: HttpRequest) -> HttpResponse:
    form = ProfileForm(request.POST if request.method == "POST" else None, instance=user_of(request))
    if form.is_valid():
        form.save()
        messages.success(request, gettext("Your name has been saved."))
        return redirect("accounts:profile")
    return render(request, "accounts/profile.html", {"form": form})


@allow(Access.SIGNED_IN)
class ChangePassword(SuccessMessageMixin, auth.PasswordChangeView):
    template_name = "accounts/change_password.html"
    success_url = reverse_lazy("accounts:profile")
    success_message = gettext_lazy("Your password has been changed.")


@allow(Access.PLANNER)
@never_cache
def token(request: HttpRequest) -> HttpResponse:
    """Create or revoke the API token. A token is not stored, so only the answer to its creation can show it."""
    user = user_of(request)
    tokens = Token.objects.filter(user=user)
    if "revoke" in request.POST:
        tokens.delete()
        messages.success(request, gettext("The token has been revoked."))
        return redirect("accounts:token")
    key = new_token(user) if request.method == "POST" else ""
    context = {"token": tokens.first(), "key": key, "site": settings.SITE_URL}
    return render(request, "accounts/token.html", context)


@allow(Access.PUBLIC)
@require_POST
def language(request: HttpRequest) -> HttpResponse:
    """Remember the choice in this browser, and in the account, for its mail and its other browsers."""
    chosen = request.POST.get("language", "")
    if chosen not in dict(settings.LANGUAGES):
        return redirect("home")
    if isinstance(request.user, User):
        request.user.language = chosen
        request.user.save(update_fields=["language"])
    return set_language(request)
