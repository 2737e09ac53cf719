from django.urls import include, path

from planning.runs import views

app_name = "runs"

urlpatterns = [
    path("terms/<str:code>/runs/", views.run_list, name="list"),
    path(
        "terms/<str:code>/runs/<int:number>/",
        include(
            [
                path("rename/", views.rename, name="rename"),
                path("progress/", views.progress, name="progress"),
                path("cancel/", views.cancel, name="cancel"),
                path("prove/", views.prove, name="prove"),
                path("delete/", views.delete, name="delete"),
                path("result.json", views.download_result, name="result"),
                path("input.json", views.download_input, name="input"),
                path("timetables/<int:pk>/", views.timetable_page, name="timetable"),
                path("timetables/<int:pk>/rename/", views.rename, name="rename_timetable"),
                path("timetables/<int:pk>/polish/", views.polish, name="polish"),
                path("timetables/<int:pk>/result.json", views.download, name="timetable_file"),
            ]
        ),
    ),
]
