"""The menus. A person sees only the entries that they may open."""

from collections.abc import Sequence
from typing import NamedTuple

from django.http import HttpRequest
from django.urls import resolve, reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from django_stubs_ext import StrOrPromise

from timetable_site.accounts.access import required_access


class Entry(NamedTuple):
    route: str
    label: StrOrPromise
    group: StrOrPromise = ""


class Link(NamedTuple):
    url: str
    label: StrOrPromise
    group: StrOrPromise
    current: bool


MAIN = [
    Entry("terms:list", _("Terms")),
    Entry("preferences:mine", _("My preferences")),
    Entry("publishing:index", _("Timetables")),
    Entry("accounts:people", _("People")),
    Entry("mail:outbox", _("Outbox")),
]
TERM = [
    Entry("terms:overview", _("Overview")),
    Entry("terms:courses", _("Courses"), _("Data")),
    Entry("terms:lecturers", _("Lecturers"), _("Data")),
    Entry("terms:rooms", _("Rooms"), _("Data")),
    Entry("terms:curricula", _("Curricula"), _("Data")),
    Entry("terms:periods", _("Periods"), _("Data")),
    Entry("terms:rules", _("Rules"), _("Data")),
    Entry("terms:weights", _("Weights"), _("Data")),
    Entry("preferences:round", _("Preferences"), _("Ask")),
    Entry("preferences:surveys", _("Surveys"), _("Ask")),
    Entry("runs:list", _("Optimise"), _("Timetable")),
    Entry("editing:drafts", _("Drafts"), _("Timetable")),
    Entry("publishing:versions", _("Published"), _("Timetable")),
    Entry("semester:overview", pgettext_lazy("of meetings", "Dates"), _("During the term")),
    Entry("preferences:date_requests", _("Requests"), _("During the term")),
    Entry("reports:teaching", _("Reports"), _("During the term")),
    Entry("terms:settings", _("Settings"), _("Term")),
    Entry("sheets:home", _("Spreadsheets"), _("Term")),
    Entry("terms:history", _("History"), _("Term")),
]


def links(request: HttpRequest, entries: Sequence[Entry], *args: str) -> list[Link]:
    """Return the entries open to this person. The one sharing the longest path with the page is current."""
    shown = {}
    for entry in entries:
        url = reverse(entry.route, args=args)
        access = required_access(resolve(url).func, "GET")
        if access and access.admits(request.user):
            shown[url] = entry
    current = max((url for url in shown if request.path.startswith(url)), key=len, default=None)
    return [Link(url, entry.label, entry.group, url == current) for url, entry in shown.items()]
