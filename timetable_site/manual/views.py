"""The manual is open to everybody, because lecturers and students read it without an account."""

from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import cache_control

from timetable_site.accounts.access import Access, allow
from timetable_site.manual.contents import contents
from timetable_site.manual.pages import all_pages, folder


@allow(Access.PUBLIC)
def index(request: HttpRequest) -> HttpResponse:
    return render(request, "manual/index.html", {"contents": contents()})


@allow(Access.PUBLIC)
def page(request: HttpRequest, name: str) -> HttpResponse:
    if name not in all_pages():
        raise Http404
    return render(request, "manual/page.html", {"contents": contents(), "page": all_pages()[name]})


@allow(Access.PUBLIC)
@cache_control(max_age=3600)
def picture(request: HttpRequest, name: str) -> FileResponse:
    file = next((file for file in (folder() / "images").iterdir() if file.name == name), None)
    if not file:
        raise Http404
    return FileResponse(file.open("rb"))
