"""Hands stored mail to the SMTP server. Any number of workers may do so at once."""

import logging
import smtplib
import threading
import time
from datetime import timedelta

from django.core.mail import send_mail
from django.db import connection
from django.db.models import F
from django.utils import timezone

from timetable_site.mail.models import Mail
from timetable_site.mail.outbox import has_mail_server

log = logging.getLogger(__name__)

# The wait after each attempt. One more attempt follows the last wait; if that fails, so has the mail.
PAUSES = [timedelta(minutes=5), timedelta(minutes=15), timedelta(hours=1)]
POLL_SECONDS = 2


def send_due() -> int:
    """Try each mail that is due, and return how many were sent."""
    due = Mail.objects.filter(state=Mail.State.WAITING, due_at__lte=timezone.now()).order_by("id")
    return sum(deliver(mail) for mail in due if claim(mail))


def claim(mail: Mail) -> bool:
    """Claim a mail by scheduling its next attempt, and return whether that worked.

    This keeps other workers off, and the mail is tried again if this worker is killed.
    """
    pause = PAUSES[min(mail.attempts, len(PAUSES) - 1)]
    unclaimed = Mail.objects.filter(pk=mail.pk, state=Mail.State.WAITING, due_at=mail.due_at)
    return bool(unclaimed.update(attempts=F("attempts") + 1, due_at=timezone.now() + pause))


def deliver(mail: Mail) -> bool:
    row = Mail.objects.filter(pk=mail.pk)
    try:
        if not mail.body:
            raise ValueError("The text cannot be read, because the secret key has changed. Send it anew.")
        send_mail(mail.subject, mail.body, None, [mail.to])
    except (OSError, ValueError) as error:  # the first includes every SMTP error, the second a malformed address
        given_up = is_final(error) or mail.attempts >= len(PAUSES)
        row.update(state=Mail.State.FAILED if given_up else Mail.State.WAITING, error=describe(error))
        return False
    row.update(state=Mail.State.SENT, sent_at=timezone.now(), body="", error="")
    return True


def server_reply(error: Exception) -> tuple[int, bytes | str] | None:
    if isinstance(error, smtplib.SMTPRecipientsRefused):
        return next(iter(error.recipients.values()))
    if isinstance(error, smtplib.SMTPResponseException):
        return error.smtp_code, error.smtp_error
    return None


def is_final(error: Exception) -> bool:
    reply = server_reply(error)
    return reply[0] >= 500 if reply else isinstance(error, ValueError)


def describe(error: Exception) -> str:
    if reply := server_reply(error):
        code, text = reply
        return f"{code} {text.decode(errors='replace') if isinstance(text, bytes) else text}"
    return str(error) or type(error).__name__


def start_sending() -> None:
    """Send mail for as long as this process lives, in a thread, so that a long run never holds it up."""
    if has_mail_server():
        threading.Thread(target=keep_sending, name="mail", daemon=True).start()


def keep_sending() -> None:
    while True:
        try:
            send_due()
        except Exception:  # most likely a database restart, which this thread has to outlive
            log.exception("Mail could not be sent.")
            connection.close()
        time.sleep(POLL_SECONDS)
