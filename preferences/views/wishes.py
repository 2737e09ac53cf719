"""Every lecturer's wishes in one of a run's timetables."""

from django.http import HttpRequest, HttpResponse

from planning.runs.views.timetable import get_timetable
from preferences.views.common import page
from preferences.wishes import WishReport
from timetable_site.accounts.access import Access, allow


@allow(Access.PLANNER)
def of_timetable(request: HttpRequest, code: str, number: int, pk: int) -> HttpResponse:
    timetable = get_timetable(code, number, pk)
    rows = [
        {"lecturer": lecturer, "wishes": wishes, "met": sum(wish.met for wish in wishes)}
        for lecturer, wishes in sorted(
            WishReport(timetable.run.problem, timetable.sessions).of_everybody(),
            key=lambda row: -sum(not wish.met for wish in row[1]),
        )
    ]
    return page(request, "wishes", timetable.run.term, timetable=timetable, rows=rows)
