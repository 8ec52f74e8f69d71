from django.urls import path

from reports.entry import api

DOSSIER = "dossiers/<int:dossier_id>/"
TEST = f"{DOSSIER}tests/<slug:requirement>/"

urlpatterns = [
    path(f"{DOSSIER}verdict/", api.Verdict.as_view(), name="dossier-verdict"),
    path(f"{DOSSIER}document/", api.Document.as_view(), name="dossier-document"),
    path(f"{DOSSIER}tests/", api.Plan.as_view({"get": "list"}), name="dossier-tests"),
    path(TEST, api.Test.as_view(), name="dossier-test"),
    path(f"{TEST}repeat/", api.Repeat.as_view(), name="dossier-test-repeat"),
    path(f"{TEST}trial/", api.Trial.as_view(), name="dossier-test-trial"),
    path(f"{DOSSIER}runs/", api.Runs.as_view({"get": "list"}), name="dossier-runs"),
    path(f"{DOSSIER}runs/<int:run_id>/", api.OneRun.as_view(), name="dossier-run"),
]
