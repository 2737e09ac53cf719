import re
from collections import Counter
from datetime import timedelta

import pytest
from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult
from django.urls import reverse
from django.utils import timezone

from tests.conftest import free_port
from timetable_site.mail import sending
from timetable_site.mail.models import Mail, Queue
from timetable_site.mail.outbox import queue_mail
from timetable_site.mail.sending import send_due

pytestmark = pytest.mark.django_db


def queue(to="ada@example.org", name="Ada"):
    return queue_mail(to, "accounts/reset.txt", {"name": name, "link": "http://localhost/secret?a=1&b=2"})


def make_due():
    for model in (Mail, Queue):
        model.objects.update(due_at=timezone.now() - timedelta(seconds=1))


def states():
    return Counter(Mail.objects.values_list("state", flat=True))


def minutes_paused():
    return round((Queue.objects.get().due_at - timezone.now()) / timedelta(minutes=1))


class StrictServer:
    """Takes `limit` messages on a connection, and then answers the command `at` with `reply`."""

    def __init__(self):
        self.limit, self.at, self.reply = 1000, "MAIL", "421 4.4.2 Too many messages"
        self.greetings, self.logins, self.received = [], [], []

    def authenticate(self, server, session, envelope, mechanism, data):
        self.logins.append(data.password)
        return AuthResult(success=data.password == b"right", handled=False)

    def refusal(self, command):
        return self.reply if command == self.at and self.taken >= self.limit else None

    async def handle_EHLO(self, server, session, envelope, hostname, responses):
        session.host_name, self.taken = hostname, 0
        self.greetings.append(hostname)
        return responses

    async def handle_MAIL(self, server, session, envelope, address, options):
        envelope.mail_from = address
        return self.refusal("MAIL") or "250 OK"

    async def handle_RCPT(self, server, session, envelope, address, options):
        envelope.rcpt_tos.append(address)
        if address.startswith("upsetting"):
            server.transport.abort()
        return self.refusal("RCPT") or "250 OK"

    async def handle_DATA(self, server, session, envelope):
        if not (refusal := self.refusal("DATA")):
            self.taken += 1
            self.received += envelope.rcpt_tos
        return refusal or "250 OK"


@pytest.fixture
def strict(settings):
    handler = StrictServer()
    options = {"authenticator": handler.authenticate, "auth_require_tls": False, "ready_timeout": 60}
    server = Controller(handler, hostname="127.0.0.1", port=free_port(), server_hostname="test", **options)
    server.start()
    settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
    settings.EMAIL_HOST, settings.EMAIL_PORT = server.hostname, server.port
    yield handler
    server.stop()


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


def test_an_unreachable_server_is_tried_with_growing_pauses_for_three_days(smtp, settings, planner_client):
    port, settings.EMAIL_PORT = settings.EMAIL_PORT, free_port()
    assert queue().expires_at > timezone.now() + timedelta(hours=71)
    pauses = []
    for _ in range(6):
        make_due()
        send_due()
        send_due()  # not due again yet
        pauses.append(minutes_paused())
    assert (pauses, states()) == ([1, 2, 5, 15, 30, 30], {"waiting": 1})
    Mail.objects.update(expires_at=timezone.now())
    queue("later@example.org")
    make_due()
    send_due()
    assert states() == {"failed": 1, "waiting": 1}

    planner_client.post(reverse("mail:retry"))
    make_due()
    send_due()
    assert states() == {"waiting": 2}
    settings.EMAIL_PORT = port
    make_due()
    assert send_due() == 2


def test_a_full_mailbox_is_tried_until_the_mail_expires_and_pauses_no_other(smtp):
    smtp.refused["full@example.org"] = "452 Mailbox full"
    queue("full@example.org")
    for _ in range(6):
        queue()
        make_due()
        assert send_due() == 1
    assert states() == {"waiting": 1, "sent": 6}
    Mail.objects.update(expires_at=timezone.now())
    make_due()
    send_due()
    assert Mail.objects.get(state="failed").error == "452 Mailbox full"


@pytest.mark.parametrize(
    ("at", "reply"),
    [
        ("MAIL", "421 Too many messages"),
        ("RCPT", "421 Too many messages"),
        ("DATA", "421 Too many messages"),
        ("DATA", "451 Try again later"),
        ("MAIL", "550 The sender's quota is used up"),
        ("RCPT", "530 Sign in first"),
    ],
)
def test_a_server_that_takes_a_few_messages_at_a_time_gets_each_once(strict, at, reply):
    strict.limit, strict.at, strict.reply = 3, at, reply
    addresses = [queue(f"lecturer{number:02}@example.org").to for number in range(20)]
    for _ in range(6):
        assert (send_due(), send_due(), minutes_paused()) == (3, 0, 1)
        make_due()
    assert send_due() == 2
    assert (sorted(strict.received), len(strict.greetings)) == (addresses, 7)


def test_a_wrong_password_is_tried_once_for_all_mail(strict, settings, planner_client):
    settings.EMAIL_HOST_USER, settings.EMAIL_HOST_PASSWORD = "fairweek", "wrong"
    for _ in range(10):
        queue()
        send_due()
    assert (len(strict.greetings), minutes_paused(), states()) == (1, 60, {"waiting": 10})
    assert len(strict.logins) <= 2, "Each of the server's two mechanisms is tried."
    page = planner_client.get(reverse("mail:outbox")).text
    assert "Sending is paused" in page
    assert "535" in page

    settings.EMAIL_HOST_PASSWORD = "right"
    planner_client.post(reverse("mail:resume"))
    assert (send_due(), strict.logins.count(b"right")) == (10, 1)
    assert "Sending is paused" not in planner_client.get(reverse("mail:outbox")).text


def test_a_message_at_which_the_server_hangs_up_holds_up_the_rest_only_once(strict):
    queue("upsetting@example.org")
    queue()
    assert send_due() == 0
    make_due()
    assert send_due() == 1


@pytest.mark.parametrize(
    ("url", "greeting"),
    [
        ("https://plan.example.org:8443", r"plan\.example\.org"),
        ("https://pläne.example.org", r"xn--plne-moa\.example\.org"),
        ("http://localhost:8000", r"\[[\d.]+]|.+\..+"),
    ],
)
def test_the_greeting_is_the_sites_domain_and_never_a_bare_name(strict, settings, url, greeting):
    settings.SITE_URL = url
    queue()
    send_due()
    assert re.fullmatch(greeting, strict.greetings[0])


def test_workers_take_turns_and_a_killed_one_loses_its_turn(smtp):
    queue()
    assert sending.take_turn()
    assert send_due() == 0
    make_due()
    assert send_due() == 1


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
