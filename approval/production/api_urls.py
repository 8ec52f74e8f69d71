from django.urls import path

from approval.production import api

PRODUCTION = "dossiers/<int:dossier_id>/production/"
NON_CONFORMITY = f"{PRODUCTION}non-conformities/<int:number>/"

urlpatterns = [
    path(PRODUCTION, api.Production.as_view(), name="dossier-production"),
    path(f"{PRODUCTION}plan/", api.Plan.as_view(), name="production-plan"),
    path(f"{PRODUCTION}records/", api.Records.as_view(), name="production-records"),
    path(f"{PRODUCTION}records/<int:number>/", api.Record.as_view(), name="production-record"),
    path(f"{PRODUCTION}non-conformities/", api.NonConformities.as_view(), name="production-non-conformities"),
    path(NON_CONFORMITY, api.OneNonConformity.as_view(), name="production-non-conformity"),
    path(f"{NON_CONFORMITY}actions/", api.CorrectiveActions.as_view(), name="production-actions"),
    path(f"{PRODUCTION}inspections/", api.Inspections.as_view(), name="production-inspections"),
    path("inspections/", api.InspectionsDue.as_view(), name="inspections"),
]
