from django.urls import path

from approval.register import api

urlpatterns = [
    path("register/", api.Register.as_view({"get": "list"}), name="register"),
    path("register/check/", api.DocumentCheck.as_view(), name="register-check"),
    path("register/certificates/", api.Issuers.as_view({"get": "list"}), name="register-certificates"),
    path("register/<slug:slug>/", api.Register.as_view({"get": "retrieve"}), name="register-entry"),
]
