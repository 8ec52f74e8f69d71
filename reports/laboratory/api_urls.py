from django.urls import include, path
from rest_framework.routers import SimpleRouter

from reports.laboratory.api import Calibrations, Instruments, NamedInstruments, RunInstruments

router = SimpleRouter(use_regex_path=False)
router.register("instruments", Instruments, "instrument")

of_dossier = [
    path("instruments/", NamedInstruments.as_view({"get": "list"}), name="dossier-instruments"),
    path(
        "calibrations/<int:calibration_id>/certificate/",
        NamedInstruments.as_view({"get": "certificate"}),
        name="dossier-calibration",
    ),
    path("tests/<slug:requirement>/instruments/", RunInstruments.as_view(), name="run-instruments"),
]

urlpatterns = [
    path("", include(router.urls)),
    path(
        "instruments/<int:pk>/calibrations/",
        Calibrations.as_view({"get": "list", "post": "create"}),
        name="instrument-calibrations",
    ),
    path("dossiers/<int:dossier_id>/", include(of_dossier)),
]
