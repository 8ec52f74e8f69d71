from django.urls import path

from reports.entry import views

TESTS = "dossiers/<int:dossier_id>/tests/"

urlpatterns = [
    path(TESTS, views.plan, name="dossier-tests"),
    path(f"{TESTS}runs/", views.runs, name="dossier-runs"),
    path(f"{TESTS}<slug:key>/", views.requirement, name="dossier-test"),
    path(f"{TESTS}<slug:key>/live/", views.live, name="dossier-test-live"),
    path(f"{TESTS}<slug:key>/upload/", views.upload, name="dossier-test-upload"),
    path(f"{TESTS}<slug:key>/repeat/", views.repeat, name="dossier-test-repeat"),
]
