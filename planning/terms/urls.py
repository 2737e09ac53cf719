from django.urls import URLPattern, include, path

from planning.terms.views import (
    adding,
    bulk,
    calendar,
    cells,
    departments,
    entries,
    groups,
    history,
    rules,
    settings,
    terms,
)
from planning.terms.views.listing import Section
from planning.terms.views.sections import SECTIONS

app_name = "terms"


def section_routes(section: Section) -> list[URLPattern]:
    base, kind = section.path, {"kind": section.kind}
    listing = {"rule": rules.RuleList, "curriculum": groups.CurriculumList}.get(section.kind, entries.EntryList)
    adders = {"rule": rules.AddRule, "course": adding.AddCourse, "module": adding.AddModule}
    add = adders.get(section.kind, adding.AddEntry)
    edit = rules.EditRule if section.kind == "rule" else entries.EditEntry
    routes = [
        path(base, listing.as_view(), kind, name=section.route),
        path(f"{base}add/", add.as_view(), kind, name=f"{section.kind}_add"),
        path(f"{base}<int:pk>/", edit.as_view(), kind, name=section.kind),
        path(f"{base}<int:pk>/cell/<slug:field>/", cells.EditCell.as_view(), kind, name=f"{section.kind}_cell"),
        path(f"{base}delete/", bulk.Delete.as_view(), kind, name=f"{section.kind}_delete"),
    ]
    if section.bulk:
        routes.append(path(f"{base}edit/", bulk.BulkEdit.as_view(), kind, name=f"{section.kind}_bulk"))
    return routes


in_term = [
    path("", terms.Overview.as_view(), name="overview"),
    path("find/", entries.FindEntry.as_view(), name="find"),
    path("courses/enrol/", bulk.Enrol.as_view(), {"kind": "course"}, name="course_enrol"),
    path("courses/<int:pk>/split/", groups.SplitCourse.as_view(), name="course_split"),
    path("curricula/<int:pk>/split/", groups.SplitCohort.as_view(), name="curriculum_split"),
    path("history/", history.History.as_view(), name="history"),
    path("periods/", settings.Periods.as_view(), name="periods"),
    path("periods/grid/", settings.Grid.as_view(), name="grid"),
    path("weights/", settings.Weights.as_view(), name="weights"),
    path("settings/", settings.Settings.as_view(), name="settings"),
    path("settings/holidays/", calendar.Calendar.as_view(), name="calendar"),
    path("settings/weeks/", settings.Weeks.as_view(), name="weeks"),
    path("settings/delete/", terms.DeleteTerm.as_view(), name="delete"),
    *(route for section in SECTIONS.values() for route in section_routes(section)),
]
urlpatterns = [
    path("terms/", terms.term_list, name="list"),
    # Outside terms/, where they would rule out a term with such a code.
    path("new-term/", terms.new_term, name="new"),
    path("people/departments/", departments.department_list, name="departments"),
    path("people/departments/<int:pk>/", departments.department_page, name="department"),
    path("terms/<str:code>/", include(in_term)),
]
