from datetime import timedelta

import pytest
from django.urls import reverse
from django.utils import timezone

from tests.conftest import free_port
from timetable_site.mail import sending
from timetable_site.mail.models import Mail
from timetable_site.mail.outbox import queue_mail
from timetable_site.mail.sending import send_due

pytestmark = pytest.mark.django_db


def queue(to="ada@example.org", name="Ada"):
    return queue_mail(to, "accounts/reset.txt", {"name": name, "link": "http://localhost/secret?a=1&b=2"})


def make_due():
    Mail.objects.update(due_at=timezone.now() - timedelta(seconds=1))


def test_mail_that_was_stored_under_another_secret_key_fails_and_says_why(smtp, settings):
    queue()
    settings.SECRET_KEY = "another key"
    assert (send_due(), Mail.objects.get().state, smtp) == (0, "failed", [])
    assert "secret key has changed" in Mail.objects.get().error


def test_mail_is_sent_once_as_plain_text_and_its_body_is_then_dropped(smtp):
    queue(name="Żaneta <O'Neil>")
    assert smtp == []
    assert send_due() == 1
    make_due()
    assert send_due() == 0
    [message] = smtp
    assert (message["To"], message["Subject"]) == ("ada@example.org", "A new password for Fairweek")
    assert "Hello Żaneta <O'Neil>," in message.get_content()
    assert "secret?a=1&b=2" in message.get_content()
    assert list(Mail.objects.values_list("state", "body")) == [("sent", "")]


@pytest.mark.parametrize("line_break", ["\n", "\r", "\r\n", "\u2028"])
def test_a_name_cannot_add_a_header(smtp, settings, tmp_path, line_break):
    (tmp_path / "note.txt").write_text("News for {{ name }}\nHello")
    settings.TEMPLATES = [{**settings.TEMPLATES[0], "DIRS": [tmp_path]}]
    queue_mail("ada@example.org", "note.txt", {"name": f"Ada{line_break}Bcc: other@example.org"})
    assert send_due() == 1
    assert smtp[0]["Bcc"] is None


def test_a_refusal_is_shown_holds_up_no_other_mail_and_can_be_retried(smtp, planner_client):
    smtp.refused["gone@example.org"] = "550 No such mailbox"
    refused, _ = queue("gone@example.org"), queue()
    assert send_due() == 1
    page = planner_client.get(reverse("mail:outbox"), {"state": "failed"}).text
    assert "550 No such mailbox" in page
    assert "ada@example.org" not in page
    assert "secret" not in page

    smtp.refused.clear()
    planner_client.post(reverse("mail:retry", args=[refused.pk]))
    assert send_due() == 1
    assert [message["To"] for message in smtp] == ["ada@example.org", "gone@example.org"]


def test_an_unreachable_server_is_tried_four_times_with_pauses(smtp, settings):
    settings.EMAIL_PORT = free_port()
    queue()
    states = []
    for _ in range(5):
        send_due()
        send_due()  # not due again yet
        states.append(Mail.objects.values_list("state", "attempts").get())
        make_due()
    assert states == [("waiting", 1), ("waiting", 2), ("waiting", 3), ("failed", 4), ("failed", 4)]


def test_a_malformed_address_fails_at_once(smtp):
    queue("two\nlines@example.org")
    assert send_due() == 0
    assert Mail.objects.get().state == "failed"


def test_only_one_worker_gets_a_mail_and_its_death_loses_nothing(smtp):
    queue()
    first, second = Mail.objects.get(), Mail.objects.get()
    assert sending.claim(first)
    assert not sending.claim(second)
    make_due()
    assert send_due() == 1


def test_without_a_mail_server_the_outbox_says_so(planner_client):
    queue()
    planner_client.post(reverse("mail:retry"))
    assert Mail.objects.get().state == "failed"
    assert "No mail server is set up" in planner_client.get(reverse("mail:outbox")).text
