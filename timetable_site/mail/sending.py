"""Hands stored mail to the SMTP server. Workers take turns, so that the server sees one connection at a time."""

import logging
import smtplib
import threading
import time
from contextlib import closing
from datetime import timedelta

from django.db import connection
from django.db.models import F, QuerySet
from django.utils import timezone

from timetable_site.mail import smtp
from timetable_site.mail.models import Mail, Queue
from timetable_site.mail.outbox import has_mail_server, resume

log = logging.getLogger(__name__)

# The minutes to wait after each fault in a row. The last wait is repeated until the mail expires.
MESSAGE_PAUSES = [5, 15, 60, 240]
SERVER_PAUSES = [1, 2, 5, 15, 30]
LOGIN_PAUSES = [60, 240]  # a directory locks an account after a few failed logins
TURN = timedelta(minutes=2)
"""How long the other workers keep off after a sender was last heard of."""
POLL_SECONDS = 2


def send_due() -> int:
    """Send the mail that is due over one connection, unless the queue is paused. Return how many were sent."""
    # Mail that has been tried goes last, so that one which upsets the server cannot hold up the rest.
    due = Mail.objects.filter(state=Mail.State.WAITING, due_at__lte=timezone.now()).order_by("attempts", "id")
    if not (due.exists() and take_turn()):
        return 0
    sent = 0
    with closing(smtp.Connection()) as server:
        try:
            server.open()
            for mail in due:
                if claim(mail):
                    sent += deliver(mail, server)
                    Queue.objects.update(due_at=timezone.now() + TURN, faults=0)
        except (OSError, ValueError) as error:  # the first includes every SMTP error, the second a malformed password
            pause(error)
        else:
            Queue.objects.update(due_at=timezone.now())
    return sent


def take_turn() -> bool:
    Queue.objects.get_or_create(pk=1)
    now = timezone.now()
    return bool(Queue.objects.filter(due_at__lte=now).update(due_at=now + TURN, error=""))


def claim(mail: Mail) -> bool:
    """Claim a mail by scheduling its next attempt, and return whether that worked.

    This keeps other workers off, and the mail is tried again if this worker is killed.
    """
    unclaimed = Mail.objects.filter(pk=mail.pk, state=Mail.State.WAITING, due_at=mail.due_at)
    due_at = timezone.now() + _wait(MESSAGE_PAUSES, mail.attempts)
    return bool(unclaimed.update(attempts=F("attempts") + 1, due_at=due_at))


def deliver(mail: Mail, server: smtp.Connection) -> bool:
    """Return whether the mail was sent. A fault of the server is raised, and leaves the mail due."""
    row = Mail.objects.filter(pk=mail.pk)
    try:
        if not mail.body:
            raise ValueError("The text cannot be read, because the secret key has changed. Send it anew.")
        server.send(mail.to, mail.subject, mail.body)
    except (OSError, ValueError) as error:
        if smtp.is_fault_of_server(error):
            row.update(due_at=mail.due_at)
            raise
        row.update(error=smtp.describe(error))
        _give_up(row if smtp.is_final(error) else row.filter(expires_at__lte=timezone.now()), error)
        return False
    row.update(state=Mail.State.SENT, sent_at=timezone.now(), body="", error="")
    return True


def pause(error: Exception) -> None:
    """Hold back all mail after a fault of the server, for longer the more faults there have been in a row."""
    refused_login = isinstance(error, smtplib.SMTPAuthenticationError) and smtp.is_final(error)
    wait = _wait(LOGIN_PAUSES if refused_login else SERVER_PAUSES, Queue.objects.get().faults)
    log.warning("Mail is paused for %s, because of the mail server: %s", wait, smtp.describe(error))
    Queue.objects.update(due_at=timezone.now() + wait, faults=F("faults") + 1, error=smtp.describe(error))
    _give_up(Mail.objects.filter(state=Mail.State.WAITING, expires_at__lte=timezone.now()), error)


def _give_up(mails: QuerySet[Mail], error: Exception) -> None:
    mails.update(state=Mail.State.FAILED, error=smtp.describe(error))


def _wait(pauses: list[int], earlier_faults: int) -> timedelta:
    return timedelta(minutes=pauses[min(earlier_faults, len(pauses) - 1)])


def start_sending() -> None:
    """Send mail for as long as this process lives, in a thread, so that a long run never holds it up."""
    if has_mail_server():
        threading.Thread(target=keep_sending, name="mail", daemon=True).start()


def keep_sending() -> None:
    just_started = True
    while True:
        try:
            if just_started:
                resume()  # the operator may have corrected EMAIL_URL
                just_started = False
            send_due()
        except Exception:  # most likely a database restart, which this thread has to outlive
            log.exception("Mail could not be sent.")
            connection.close()
        time.sleep(POLL_SECONDS)
