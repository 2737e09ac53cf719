"""Everybody's personal link in one table, for a mail merge."""

from collections.abc import Iterable

from django.utils import timezone
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from planning.sheets.tables import Page
from planning.terms.models import Term
from preferences.models import Invitation


def link_sheet(term: Term, invitations: Iterable[Invitation]) -> Page:
    """Return a row for each lecturer whose link is not revoked. Cells are text, which a mail merge keeps."""
    header = [_("Code"), _("Name"), _("E-mail"), _("Link"), _("Term"), _("Deadline"), _("Submitted")]
    with timezone.override(term.time_zone):
        rows = [
            [
                invitation.lecturer.code,
                str(invitation.lecturer),
                invitation.lecturer.email,
                invitation.link,
                str(term),
                date_format(timezone.localtime(invitation.deadline), "DATETIME_FORMAT") if invitation.deadline else "",
                _("yes") if invitation.submitted_at else _("no"),
            ]
            for invitation in invitations
            if invitation.link
        ]
    return Page(_("Links"), header, rows, text_columns=range(len(header)))
