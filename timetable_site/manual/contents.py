"""The order of the manual's pages, and the part of the manual that each page of the application links to."""

from collections.abc import Sequence
from fnmatch import fnmatchcase

from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from timetable_site.manual.pages import Page, all_pages

READERS = {
    _("For planners"): (
        *("class-lists", "planning", "rules", "spreadsheets", "fet", "departments", "preferences", "optimising"),
        *("choosing", "editing", "improving", "publishing", "semester", "reports", "next-year"),
    ),
    _("For lecturers and students"): ("lecturers", "students"),
    _("For operators"): ("operating",),
    _("For developers"): ("model", "engines", "files", "api", "benchmarks", "architecture", "extending", "translating"),
}
"""A page that is not named here is for planners."""

SECTIONS = {
    "terms:overview": "planning#the-overview",
    "terms:rule*": "rules",
    "terms:curricul*": "planning#groups",
    "terms:course_split": "planning#groups",
    "terms:*_bulk": "planning#lists",
    "terms:*_delete": "planning#nothing-is-lost",
    "terms:history": "planning#nothing-is-lost",
    "terms:grid": "planning#days-and-slots",
    "terms:period*": "planning#days-and-slots",
    "terms:weeks": "planning#teaching-weeks",
    "terms:weights": "planning#weights",
    "terms:new": "planning#what-a-new-term-starts-with",
    "terms:department*": "departments",
    "terms:module_add": "planning#adding-a-module",
    "terms:calendar": "semester#holidays-and-swapped-days",
    "terms:list": "planning",
    "terms:*": "planning#what-goes-where",
    "workspace:*": "planning#search",
    "sheets:*": "spreadsheets",
    "class_lists:*": "class-lists",
    "continuity:previous": "next-year#last-years-timetable-without-a-copy",
    "continuity:*": "next-year",
    "runs:timetable": "optimising#read-a-timetable",
    "runs:prove": "optimising#prove-further",
    "runs:polish": "optimising#read-a-timetable",
    "runs:rename*": "optimising#names",
    "runs:*": "optimising#start-a-run",
    "choosing:result": "optimising#read-the-result",
    "choosing:details": "optimising#the-tab-of-details",
    "choosing:*conflict": "choosing#why-wishes-conflict",
    "choosing:report": "choosing#choose",
    "choosing:board": "editing#the-board",
    "choosing:*": "choosing#compare",
    "editing:reoptimise": "improving#pin-and-re-optimise",
    "editing:proposal": "improving#proposed-changes",
    "editing:improve_week": "improving#improve-one-week",
    "editing:repair": "improving#repair",
    "editing:drafts": "editing",
    "editing:*": "editing#move-a-session",
    "publishing:publish": "publishing#publishing-a-version",
    "publishing:timetable": "students#a-week",
    "publishing:*": "publishing",
    "students:changes": "students#recent-changes",
    "students:start": "students#finding-a-timetable",
    "students:course*": "students#finding-a-timetable",
    "students:*": "students#my-timetable",
    "reports:teaching": "reports#teaching-hours",
    "reports:rooms": "reports#use-of-rooms",
    "reports:*": "reports",
    "semester:overview": "semester",
    "semester:*absence*": "semester#absences-and-closures",
    "semester:*event*": "semester#events",
    "semester:finder": "semester#events",
    "semester:import": "semester#importing-bookings",
    "semester:*": "semester#one-date",
    "preferences:surveys": "preferences#surveys",
    "preferences:survey": "preferences#surveys",
    "preferences:result": "preferences#surveys",
    "preferences:requests": "preferences#how-answers-reach-the-term",
    "preferences:date_requests": "preferences#requests-about-dates",
    "preferences:mine": "lecturers",
    "preferences:own_*": "lecturers#dates-away-and-moving-a-session",
    "preferences:link_*": "lecturers#dates-away-and-moving-a-session",
    "preferences:own": "lecturers",
    "preferences:link": "lecturers",
    "preferences:*": "preferences#the-round",
    "accounts:token": "api",
    "accounts:personal_data": "operating#personal-data",
    "accounts:*_person": "operating#personal-data",
    "accounts:*": "operating#people-and-roles",
    "mail:*": "operating#mail",
    "api:*": "api",
}
"""The first pattern that fits a route's name counts. Each app ends with one for all its other pages."""


def contents() -> Sequence[tuple[StrOrPromise, list[Page]]]:
    pages = dict(all_pages())
    groups = [(title, [pages.pop(name) for name in names if name in pages]) for title, names in READERS.items()]
    groups[0][1].extend(pages.values())
    return groups


def section_of(route: str) -> str:
    """Return a page's name, perhaps followed by # and a heading. It is empty for a route that has no section."""
    return next((section for pattern, section in SECTIONS.items() if fnmatchcase(route, pattern)), "")


def help_url(route: str) -> str:
    name, mark, fragment = section_of(route).partition("#")
    return reverse("manual:page", args=[name]) + mark + fragment if name else reverse("manual:index")
