"""Queueing mail, and queueing failed mail again. This is all that other apps need."""

from collections.abc import Mapping
from typing import Any

from django.conf import settings
from django.db.models import QuerySet
from django.template import Context
from django.template.engine import Engine
from django.utils import timezone, translation

from timetable_site.mail.models import Mail, Queue, expiry


def has_mail_server() -> bool:
    return bool(settings.EMAIL_HOST)


def queue_mail(to: str, template: str, context: Mapping[str, Any], language: str = "") -> Mail:
    """Store a message for the worker to send. It shares the caller's transaction.

    The template is plain text, and its first line is the subject. It also gets `site_url`. Without a mail server
    the message is stored as failed, so that it goes out later only if somebody asks for that.
    """
    plain = Context({"site_url": settings.SITE_URL, **context}, autoescape=False)
    with translation.override(language or settings.LANGUAGE_CODE):
        subject, _, body = Engine.get_default().get_template(template).render(plain).strip().partition("\n")
    state = Mail.State.WAITING if has_mail_server() else Mail.State.FAILED
    return Mail.objects.create(to=to, subject=" ".join(subject.split()), body=body.strip() + "\n", state=state)


def retry(mails: QuerySet[Mail]) -> int:
    """Queue the failed ones among these again, and return their number."""
    if not has_mail_server():
        return 0
    failed = mails.filter(state=Mail.State.FAILED)
    return failed.update(state=Mail.State.WAITING, attempts=0, error="", due_at=timezone.now(), expires_at=expiry())


def current_pause() -> Queue | None:
    """Return the queue's state if a fault of the mail server holds mail back."""
    return Queue.objects.exclude(error="").first() if Mail.objects.filter(state=Mail.State.WAITING).exists() else None


def resume() -> None:
    """End a pause, so that the mail server is tried again at once."""
    Queue.objects.exclude(error="").update(due_at=timezone.now(), error="")
