from django.urls import path

from planning.choosing.views import examining, explorer

app_name = "choosing"

urlpatterns = [
    path("terms/<str:code>/runs/<int:number>/choose/", explorer.explore, name="explore"),
    path("terms/<str:code>/runs/<int:number>/choose/more/", explorer.more_options, name="more_options"),
    path("terms/<str:code>/runs/<int:number>/choose/report/", explorer.report, name="report"),
    path("terms/<str:code>/runs/compare/", examining.compare, name="compare"),
    path("terms/<str:code>/runs/fairness/<str:key>/", examining.fairness, name="fairness"),
    path("terms/<str:code>/runs/cases/<str:key>/", examining.cases, name="cases"),
]
