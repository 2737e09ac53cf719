"""The mail of a round. Without a mail server none is queued, and planners pass the links on themselves."""

from typing import Any

from django.conf import settings
from django.utils import timezone, translation

from preferences.models import Invitation
from preferences.questions import Questionnaire, Values
from preferences.summary import summary_of
from timetable_site.accounts.models import User
from timetable_site.mail.models import Mail
from timetable_site.mail.outbox import has_mail_server, queue_mail


def can_mail(invitation: Invitation) -> bool:
    return has_mail_server() and bool(invitation.lecturer.email)


def write(invitation: Invitation, template: str, language: str = "", **context: Any) -> Mail:
    lecturer = invitation.lecturer
    context |= {"name": str(lecturer), "term": lecturer.term, "round": invitation.round, "invitation": invitation}
    with timezone.override(lecturer.term.time_zone):
        return queue_mail(lecturer.email, f"preferences/{template}.txt", context, language or _language(invitation))


def confirm(asked: Questionnaire, values: Values, entered_by: User | None) -> None:
    if can_mail(asked.invitation):
        # Lecturers read it in the language in which they filled in the form.
        language = _language(asked.invitation) if entered_by else translation.get_language() or ""
        with translation.override(language):
            lines = summary_of(asked, values)
        write(asked.invitation, "confirmation", language, lines=lines, comment=values["comment"], entered_by=entered_by)


def _language(invitation: Invitation) -> str:
    user = invitation.lecturer.user
    return (user and user.language) or settings.LANGUAGE_CODE
