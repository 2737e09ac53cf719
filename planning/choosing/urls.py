from django.urls import path

from planning.choosing import result_views, views

app_name = "choosing"

urlpatterns = [
    path("terms/<str:code>/runs/<int:number>/", result_views.result, name="result"),
    path("terms/<str:code>/runs/<int:number>/details/", result_views.details, name="details"),
    path("terms/<str:code>/runs/<int:number>/choose/", result_views.explore, name="explore"),
    path("terms/<str:code>/runs/<int:number>/choose/more/", result_views.more_options, name="more_options"),
    path("terms/<str:code>/runs/<int:number>/choose/report/", result_views.report, name="report"),
    path("terms/<str:code>/runs/<int:number>/improve/", views.improve, name="improve"),
    path("terms/<str:code>/runs/<int:number>/conflict/", views.conflict, name="run_conflict"),
    path("terms/<str:code>/runs/conflict/", views.conflict, name="conflict"),
    path("terms/<str:code>/runs/compare/", views.compare, name="compare"),
    path("terms/<str:code>/runs/board/<str:key>/", views.board, name="board"),
    path("terms/<str:code>/runs/fairness/<str:key>/", views.fairness, name="fairness"),
    path("terms/<str:code>/runs/cases/<str:key>/", views.cases, name="cases"),
]
