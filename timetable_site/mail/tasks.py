"""A Celery worker sends mail beside its tasks. It reads the database, so no mail is lost with the broker."""

from typing import Any

from celery.signals import worker_ready

from timetable_site.mail.sending import start_sending


@worker_ready.connect
def send_mail_too(**_: Any) -> None:
    start_sending()
