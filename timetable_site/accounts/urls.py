from django.urls import path

from timetable_site.accounts import oidc
from timetable_site.accounts.views import account, people, privacy, signing_in

app_name = "accounts"
urlpatterns = [
    path("sign-in/", signing_in.SignIn.as_view(), name="sign_in"),
    path("sign-in/forgot/", signing_in.forgot_password, name="forgot_password"),
    path("sign-in/password/<uidb64>/<token>/", signing_in.SetPassword.as_view(), name="set_password"),
    path("sign-in/oidc/", oidc.begin, name="oidc_begin"),
    path("sign-in/oidc/callback/", oidc.finish, name="oidc_finish"),
    path("sign-out/", signing_in.SignOut.as_view(), name="sign_out"),
    path("language/", account.language, name="language"),
    path("account/", account.profile, name="profile"),
    path("account/password/", account.ChangePassword.as_view(), name="change_password"),
    path("account/token/", account.token, name="token"),
    path("account/data/", privacy.export_own, name="export_own"),
    path("people/", people.people, name="people"),
    path("people/invite/", people.invite, name="invite"),
    path("people/data/", privacy.search, name="personal_data"),
    path("people/data/export/", privacy.export, name="export_person"),
    path("people/data/erase/", privacy.erase, name="erase_person"),
    path("people/<int:pk>/", people.person, name="person"),
    path("people/<int:pk>/link/", people.new_link, name="new_link"),
    path("people/<int:pk>/unlink/", people.unlink_sign_on, name="unlink_sign_on"),
]
