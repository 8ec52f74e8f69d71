"""Each of these packages lists its own pages in `urls` and its own API routes in `api.urls`."""

from django.urls import include, path

PACKAGES = ["web", "accounts", "dossiers", "reports", "approval"]

api = [path("", include(f"{package}.api.urls")) for package in PACKAGES]

urlpatterns = [
    path("api/v1/", include((api, "api"))),
    *(path("", include(f"{package}.urls")) for package in PACKAGES),
]
