from django.contrib.auth import views as auth
from django.urls import path

from timetable_site.accounts.access import Access, allow

public = allow(Access.PUBLIC)

app_name = "accounts"
urlpatterns = [
    path("sign-in/", public(auth.LoginView.as_view(template_name="accounts/sign_in.html")), name="sign_in"),
    path("sign-out/", public(auth.LogoutView.as_view()), name="sign_out"),
]
