from django.urls import include, path

from dossiers.api import dossiers
from dossiers.api.files import Files
from dossiers.api.notifications import Choices, Notifications
from dossiers.questions.api import Questions

COLLECTION = {"get": "list", "post": "create"}

in_dossier = [
    path("", dossiers.OneDossier.as_view(), name="dossier"),
    path("send-back/", dossiers.SendBack.as_view(), name="dossier-send-back"),
    path("history/", dossiers.History.as_view({"get": "list"}), name="dossier-history"),
    path("jobs/", dossiers.Jobs.as_view({"get": "list"}), name="dossier-jobs"),
    path("jobs/<int:job_id>/retry/", dossiers.Jobs.as_view({"post": "retry"}), name="dossier-job-retry"),
    path("files/", Files.as_view({**COLLECTION}), name="dossier-files"),
    path(
        "files/<int:attachment_id>/",
        Files.as_view({"get": "retrieve", "delete": "destroy"}),
        name="dossier-file",
    ),
    path(
        "files/<int:attachment_id>/content/", Files.as_view({"get": "content"}), name="dossier-file-content"
    ),
    path("questions/", Questions.as_view({**COLLECTION}), name="dossier-questions"),
    path("questions/<uuid:question_id>/", Questions.as_view({"get": "retrieve"}), name="dossier-question"),
    path(
        "questions/<uuid:question_id>/messages/",
        Questions.as_view({"post": "reply"}),
        name="dossier-question-messages",
    ),
    path(
        "questions/<uuid:question_id>/close/",
        Questions.as_view({"post": "close"}),
        name="dossier-question-close",
    ),
]

of_notifications = [
    path("", Notifications.as_view({"get": "list"}), name="notifications"),
    path("read-all/", Notifications.as_view({"post": "read_all"}), name="notifications-read"),
    path("<uuid:notification_id>/read/", Notifications.as_view({"post": "read"}), name="notification-read"),
    path(
        "choices/",
        Choices.as_view({"get": "retrieve", "patch": "partial_update"}),
        name="notification-choices",
    ),
]

urlpatterns = [
    path("queue/", dossiers.Finding.as_view({"get": "queue"}), name="queue"),
    path("search/", dossiers.Finding.as_view({"get": "search"}), name="search"),
    path("rulebooks/", dossiers.Rulebooks.as_view({"get": "list"}), name="rulebooks"),
    path("notifications/", include(of_notifications)),
    path("dossiers/", dossiers.Dossiers.as_view({**COLLECTION}), name="dossiers"),
    path("dossiers/<int:dossier_id>/", include(in_dossier)),
]
