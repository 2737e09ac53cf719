"""The connection to the mail server, and what its errors mean."""

import ipaddress
import smtplib
from collections.abc import Callable
from contextlib import suppress
from email.utils import make_msgid
from typing import Any
from urllib.parse import urlsplit

from django.conf import settings
from django.core.mail import EmailMessage
from django.core.mail.backends.smtp import EmailBackend
from django.utils.encoding import punycode

CLOSING, SIGN_IN_REQUIRED, TOO_LARGE = 421, 530, 552


class Connection(EmailBackend):
    """Greets with the site's host name. Django would use the machine's, which in a container is no domain."""

    @property
    def connection_class(self) -> Callable[..., smtplib.SMTP]:  # type: ignore[override]
        def connect(*address: Any, **options: Any) -> smtplib.SMTP:
            protocol = smtplib.SMTP_SSL if self.use_ssl else smtplib.SMTP
            options["local_hostname"] = site_domain()
            return protocol(*address, **options)

        return connect

    def send(self, to: str, subject: str, body: str) -> None:
        message_id = make_msgid(domain=site_domain())
        self.send_messages([EmailMessage(subject, body, None, [to], headers={"Message-ID": message_id})])

    def close(self) -> None:
        with suppress(OSError):  # what was sent stays sent, however the server takes its leave
            super().close()


def site_domain() -> str | None:
    """Return the site's host name if it is a domain. Without one, smtplib greets with the machine's or its address."""
    host = urlsplit(settings.SITE_URL).hostname or ""
    with suppress(ValueError):
        ipaddress.ip_address(host)
        return None
    return punycode(host) if "." in host else None


def is_fault_of_server(error: Exception) -> bool:
    """Tell whether an error in sending one message would meet the next message too."""
    if not (reply := _reply(error)):
        return isinstance(error, OSError)  # the connection is lost, as opposed to a malformed address
    if isinstance(error, smtplib.SMTPRecipientsRefused):
        return reply[0] in (CLOSING, SIGN_IN_REQUIRED)
    if isinstance(error, smtplib.SMTPDataError):
        return reply[0] < 500
    return reply[0] != TOO_LARGE  # the greeting or the sender is refused


def is_final(error: Exception) -> bool:
    reply = _reply(error)
    return reply[0] >= 500 if reply else isinstance(error, ValueError)


def describe(error: Exception) -> str:
    if reply := _reply(error):
        code, text = reply
        return f"{code} {text.decode(errors='replace') if isinstance(text, bytes) else text}"
    return str(error) or type(error).__name__


def _reply(error: Exception) -> tuple[int, bytes | str] | None:
    if isinstance(error, smtplib.SMTPRecipientsRefused):
        return next(iter(error.recipients.values()))
    if isinstance(error, smtplib.SMTPResponseException):
        return error.smtp_code, error.smtp_error
    return None
