from django.urls import include, path

from planning.runs.views import optimise, run, timetable

app_name = "runs"

urlpatterns = [
    path("terms/<str:code>/runs/", optimise.run_list, name="list"),
    path(
        "terms/<str:code>/runs/<int:number>/",
        include(
            [
                path("", run.run_page, name="run"),
                path("progress/", run.progress, name="progress"),
                path("cancel/", run.cancel, name="cancel"),
                path("delete/", run.delete, name="delete"),
                path("result.json", run.download_result, name="result"),
                path("input.json", run.download_input, name="input"),
                path("timetables/<int:pk>/", timetable.timetable_page, name="timetable"),
                path("timetables/<int:pk>/polish/", timetable.polish, name="polish"),
                path("timetables/<int:pk>/result.json", timetable.download, name="timetable_file"),
            ]
        ),
    ),
]
