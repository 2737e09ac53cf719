import pytest
from axe_playwright_python.sync_playwright import Axe
from django.urls import reverse

from tests.conftest import PASSWORD


def test_signing_in_and_out_with_a_browser(open_page, planner_user):
    page = open_page()
    page.goto(reverse("accounts:profile"))
    assert page.title() == "Sign in · Fairweek"
    page.get_by_label("E-mail address").fill("Planner@example.org")
    page.get_by_label("Password").fill(PASSWORD)
    page.get_by_role("button", name="Sign in").click()
    page.wait_for_url("**/account/")
    page.locator("summary", has_text="Test Planner").click()
    page.get_by_role("button", name="Sign out").click()
    page.wait_for_url("**/sign-in/")


def test_the_account_pages_are_accessible_and_fit_a_phone(open_page, admin_user):
    page = open_page(admin_user, viewport={"width": 360, "height": 740})
    for route in ["accounts:people", "accounts:invite", "accounts:change_password", "mail:outbox"]:
        page.goto(reverse(route))
        results = Axe().run(page)
        assert results.violations_count == 0, results.generate_report()
        assert page.evaluate("document.documentElement.scrollWidth") == 360


def test_plotly_draws_within_the_policy_and_inline_script_does_not_run(open_page, browser_errors):
    page = open_page()
    page.goto(reverse("accounts:sign_in"))
    page.add_script_tag(url="/static/plotly/plotly.min.js")
    page.evaluate("Plotly.newPlot('main', [{x: [1, 2], y: [2, 1]}]).then(() => null)")
    assert page.locator(".point").count() == 2
    assert browser_errors == []

    with page.expect_console_message(lambda message: "Content Security Policy" in message.text):
        page.evaluate("document.head.append(Object.assign(document.createElement('script'), {text: 'ran = 1'}))")
    assert page.evaluate("window.ran") is None
    browser_errors.clear()


def test_a_page_title_is_the_heading_as_text(admin_client, planner_user):
    planner_user.name = "</title> & Co"
    planner_user.save()
    page = admin_client.get(reverse("accounts:person", args=[planner_user.pk])).text
    assert "<title>&lt;/title&gt; &amp; Co · Fairweek</title>" in page


@pytest.mark.parametrize(
    ("role", "labels"), [("planner", ["Outbox"]), ("admin", ["People", "Outbox"]), ("lecturer", [])]
)
@pytest.mark.slow
def test_the_menu_shows_only_what_a_person_may_open(request, role, labels):
    page = request.getfixturevalue(f"{role}_client").get(reverse("accounts:profile")).text
    assert [label for label in ["People", "Outbox"] if f">{label}</a>" in page] == labels
