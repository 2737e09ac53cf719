from django.urls import reverse

from tests.conftest import PASSWORD


def test_signing_in_with_a_browser(open_page, planner_user):
    page = open_page()
    page.goto(reverse("accounts:sign_in"))
    assert page.title() == "Sign in · Fairweek"
    page.get_by_label("E-mail address").fill("Planner@example.org")
    page.get_by_label("Password").fill(PASSWORD)
    page.get_by_role("button", name="Sign in").click()
    page.wait_for_url(lambda url: "sign-in" not in url)
    assert "Sign out" in page.content()
