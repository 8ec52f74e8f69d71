"""The API for the control of production."""

from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import Prefetch, QuerySet
from django.http import Http404, HttpResponseBase
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from approval.models import Approval, Inspection, NonConformity, SampleRecord
from approval.production import serializers, services
from approval.production.listings import (
    InspectionDueListing,
    InspectionListing,
    NonConformityListing,
    RecordListing,
)
from approval.production.selectors import Control, records_of, under_control
from dossiers.api.views import InDossier
from dossiers.models import Dossier
from reports.entry.api import paths_inside_inputs
from web.api.views import ListingMixin

TAGS = ["production"]


@extend_schema(tags=TAGS)
class Production(InDossier):
    @extend_schema(operation_id="production_retrieve", responses=serializers.ProductionSerializer)
    def get(self, request: Request, dossier_id: int) -> Response:
        """How the control of production stands. 404 before a grant, and under a text that has none."""
        if (control := Control.of(self.dossier)) is None:
            raise Http404
        return Response(serializers.ProductionSerializer(control).data)


@extend_schema(tags=TAGS)
class Plan(InDossier):
    serializer_class = serializers.ControlPlanSerializer

    @extend_schema(operation_id="production_plan_set")
    def put(self, request: Request, dossier_id: int) -> Response:
        """The holder sets the next version of its control plan."""
        given = self.validated(self.serializer_class)
        plan = services.control_plan_set(dossier=self.dossier, by=self.user, **given)
        return Response(self.serializer_class(plan).data)


@extend_schema(tags=TAGS)
class Records(InDossier, ListingMixin[SampleRecord]):
    queryset = SampleRecord.objects.none()
    serializer_class = serializers.SampleSummarySerializer
    listing = RecordListing

    def get_queryset(self) -> QuerySet[SampleRecord]:
        return records_of(self.dossier)

    @extend_schema(operation_id="production_records_list", responses=serializer_class(many=True))
    def get(self, request: Request, dossier_id: int) -> HttpResponseBase:
        """The tests of production samples, newest first."""
        return self.list(request)

    @extend_schema(
        operation_id="production_records_create",
        request=serializers.NewSampleSerializer,
        responses={201: serializers.SampleSerializer},
    )
    def post(self, request: Request, dossier_id: int) -> Response:
        """Judge a sample against the approved type, and keep the record for good."""
        given = self.validated(serializers.NewSampleSerializer)
        files = list(self.dossier.attachments.filter(pk__in=given["attachments"]))
        if len(files) < len(set(given["attachments"])):
            raise ValidationError({"attachments": _("One of these is no file of this dossier.")})
        given["attachments"] = files
        with paths_inside_inputs(beside=given):
            record = services.sample_record(dossier=self.dossier, by=self.user, **given)
        return Response(serializers.SampleSerializer(record).data, 201)


@extend_schema(tags=TAGS)
class Record(InDossier):
    @extend_schema(operation_id="production_records_retrieve", responses=serializers.SampleSerializer)
    def get(self, request: Request, dossier_id: int, number: int) -> Response:
        """One record, with its inputs and findings."""
        record = get_object_or_404(records_of(self.dossier).defer(None), number=number)
        return Response(serializers.SampleSerializer(record).data)


@extend_schema(tags=TAGS)
class NonConformities(InDossier, ListingMixin[NonConformity]):
    queryset = NonConformity.objects.none()
    serializer_class = serializers.NonConformitySummarySerializer
    listing = NonConformityListing

    def get_queryset(self) -> QuerySet[NonConformity]:
        return self.dossier.non_conformities.all()

    @extend_schema(operation_id="non_conformities_list", responses=serializer_class(many=True))
    def get(self, request: Request, dossier_id: int) -> HttpResponseBase:
        """Failed samples and unsatisfactory inspections, newest first."""
        return self.list(request)


@extend_schema(tags=TAGS)
class OneNonConformity(InDossier):
    @extend_schema(operation_id="non_conformities_retrieve", responses=serializers.NonConformitySerializer)
    def get(self, request: Request, dossier_id: int, number: int) -> Response:
        """A non-conformity, with all that was found and done."""
        return Response(_stated(self.dossier, number))


@extend_schema(tags=TAGS)
class CorrectiveActions(InDossier):
    @extend_schema(
        operation_id="corrective_actions_create",
        request=serializers.CorrectiveActionSerializer,
        responses={201: serializers.NonConformitySerializer},
    )
    def post(self, request: Request, dossier_id: int, number: int) -> Response:
        """The holder records what it did. The answer shows whether the non-conformity is now closed."""
        found = get_object_or_404(self.dossier.non_conformities, number=number)
        given = self.validated(serializers.CorrectiveActionSerializer)
        services.corrective_action_record(non_conformity=found, by=self.user, **given)
        return Response(_stated(self.dossier, number), 201)


@extend_schema(tags=TAGS)
class Inspections(InDossier, ListingMixin[Inspection]):
    queryset = Inspection.objects.none()
    serializer_class = serializers.InspectionSerializer
    listing = InspectionListing

    def get_queryset(self) -> QuerySet[Inspection]:
        return self.dossier.inspections.select_related("entered_by", "non_conformity")

    @extend_schema(operation_id="inspections_list", responses=serializer_class(many=True))
    def get(self, request: Request, dossier_id: int) -> HttpResponseBase:
        """The authority's inspections, newest first."""
        return self.list(request)

    @extend_schema(operation_id="inspections_create", responses={201: serializer_class})
    def post(self, request: Request, dossier_id: int) -> Response:
        """The authority records an inspection."""
        given = self.validated(self.serializer_class)
        inspection = services.inspection_record(dossier=self.dossier, by=self.user, **given)
        return Response(self.serializer_class(inspection).data, 201)


@extend_schema(tags=TAGS)
class InspectionsDue(ListingMixin[Approval]):
    queryset = Approval.objects.none()
    serializer_class = serializers.InspectionDueSerializer
    listing = InspectionDueListing

    def get_queryset(self) -> QuerySet[Approval]:
        return under_control().filter(dossier__in=Dossier.objects.open_to(self.request.user))

    @extend_schema(operation_id="inspections_due_list", responses=serializer_class(many=True))
    def get(self, request: Request) -> HttpResponseBase:
        """When production under each of your approvals is next to be inspected."""
        return self.list(request)


def _stated(dossier: Dossier, number: int) -> Any:
    related = (Prefetch("records", records_of(dossier)), "inspections__entered_by", "actions__entered_by")
    found: NonConformity = get_object_or_404(
        dossier.non_conformities.prefetch_related(*related), number=number
    )
    return serializers.NonConformitySerializer(found).data
