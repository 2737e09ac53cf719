from django.urls import include, path

from planning.editing.views import changes, drafts, editor, move_options, proposals, reoptimising

app_name = "editing"

urlpatterns = [
    path("terms/<str:code>/drafts/", drafts.draft_list, name="drafts"),
    path("terms/<str:code>/drafts/improve-week/", reoptimising.improve_week, name="improve_week"),
    path("terms/<str:code>/drafts/proposals/<int:number>/", proposals.proposal, name="proposal"),
    path(
        "terms/<str:code>/drafts/<int:number>/",
        include(
            [
                path("", editor.draft_page, name="draft"),
                path("rename/", drafts.rename, name="rename"),
                path("copy/", drafts.copy, name="copy"),
                path("delete/", drafts.delete, name="delete"),
                path("periods/", move_options.periods, name="periods"),
                path("session/", move_options.session, name="session"),
                path("improvements/", move_options.improvements, name="improvements"),
                path("move/", changes.move, name="move"),
                path("swap/", changes.swap, name="swap"),
                path("take-out/", changes.take_out, name="take_out"),
                path("pin/", changes.pin, name="pin"),
                path("undo/", changes.undo, name="undo"),
                path("redo/", changes.redo, name="redo"),
                path("take/", changes.take, name="take"),
                path("reoptimise/", reoptimising.reoptimise, name="reoptimise"),
                path("repair/", reoptimising.repair, name="repair"),
            ]
        ),
    ),
]
