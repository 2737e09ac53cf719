"""Signing in, and getting a password."""

from typing import Any

from django.conf import settings
from django.contrib.auth import views as auth
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse_lazy

from timetable_site.accounts.access import Access, allow
from timetable_site.accounts.forms import EmailForm, SignInForm
from timetable_site.accounts.models import User
from timetable_site.accounts.password_links import PASSWORD_TOKENS, send_password_link
from timetable_site.mail.outbox import has_mail_server
from timetable_site.throttle import Throttle, client_address

# Neither counts by address alone, which would let one person lock out a campus.
PER_ACCOUNT_AND_ADDRESS = Throttle("sign-in from one address", limit=10, seconds=15 * 60)
PER_ACCOUNT = Throttle("sign-in", limit=100, seconds=60 * 60)
RESETS = Throttle("password reset", limit=3, seconds=60 * 60)


@allow(Access.PUBLIC)
class SignIn(auth.LoginView):
    template_name = "accounts/sign_in.html"
    form_class = SignInForm

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        # Tries are counted under the name that will be looked up, so that another spelling earns no further ones.
        typed = request.POST.get("username", "")
        email = str(self.get_form().fields["username"].to_python(typed)).lower()
        PER_ACCOUNT_AND_ADDRESS.hit(email, client_address(request))
        PER_ACCOUNT.hit(email)
        response = super().post(request, *args, **kwargs)
        if response.status_code == 302:
            PER_ACCOUNT_AND_ADDRESS.reset(email, client_address(request))
            PER_ACCOUNT.reset(email)
        return response

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(single_sign_on=bool(settings.OIDC_ISSUER), **kwargs)


@allow(Access.PUBLIC)
class SignOut(auth.LogoutView):
    pass


@allow(Access.PUBLIC)
def forgot_password(request: HttpRequest) -> HttpResponse:
    """Mail a password link. The page says the same whether or not the address has an account."""
    form = EmailForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        email = form.cleaned_data["email"].lower()
        RESETS.hit(email)
        user = User.objects.filter(email=email, is_active=True).first()
        # Somebody who only uses single sign-on must lose access when the provider withdraws it.
        if user and (user.has_usable_password() or not user.oidc_subject):
            send_password_link(user)
    return render(request, "accounts/forgot_password.html", {"form": form, "has_mail_server": has_mail_server()})


@allow(Access.PUBLIC)
class SetPassword(auth.PasswordResetConfirmView):
    template_name = "accounts/set_password.html"
    token_generator = PASSWORD_TOKENS
    post_reset_login = True
    post_reset_login_backend = "django.contrib.auth.backends.ModelBackend"
    success_url = reverse_lazy("home")

    def get_user(self, uidb64: str) -> User | None:
        user = super().get_user(uidb64)
        return user if user and user.is_active else None
