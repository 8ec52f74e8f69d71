from typing import Any

from django.db.models import QuerySet
from django.http import FileResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.confirming import weighty
from dossiers.api.views import InDossier
from reports.models import Report
from reports.selectors import reports_open_to
from reports.services import signing
from reports.signing import serializers
from reports.signing.listings import ReportListing
from reports.signing.views import pdf_response
from reports.statement import Submission, state_report
from web.api.views import ApiViewSet, ListingMixin


@extend_schema(tags=["reports"])
class Reports(ListingMixin[Report], ApiViewSet[Report]):
    """The signed reports of every dossier that you take part in."""

    queryset = Report.objects.none()
    serializer_class = serializers.ReportSerializer
    listing = ReportListing

    def get_queryset(self) -> QuerySet[Report]:
        return reports_open_to(self.request.user)


@extend_schema(tags=["reports"])
class DossierReports(InDossier, Reports):
    """A dossier's signed reports."""

    def get_queryset(self) -> QuerySet[Report]:
        return super().get_queryset().filter(dossier=self.kwargs.get("dossier_id"))

    @extend_schema(responses=serializers.FullReportSerializer)
    def retrieve(self, request: Request, report_id: int, **path: Any) -> Response:
        """A report, with all that it froze."""
        return Response(
            serializers.FullReportSerializer(get_object_or_404(self.dossier.reports, pk=report_id)).data
        )

    @extend_schema(responses={(200, "application/pdf"): OpenApiTypes.BINARY})
    def pdf(self, request: Request, report_id: int, **path: Any) -> FileResponse:
        """The sealed PDF. 404 until a job has issued it."""
        return pdf_response(self.dossier, report_id)

    @extend_schema(responses=serializers.ReportDraftSerializer)
    def draft(self, request: Request, **path: Any) -> Response:
        """What a signature would cover now, and what stands in its way."""
        revision = self.dossier.current_revision()
        submission = Submission.of(revision)
        draft = {
            "digest": submission.digest,
            "obstacles": signing.signing_obstacles(self.dossier, submission),
            "entered_by_you": signing.entered_part_of(revision, self.user),
            "document": submission.document,
            "verdict": submission.verdict.as_json(),
            "statement": state_report(revision, submission),
        }
        return Response(serializers.ReportDraftSerializer(draft).data)

    @extend_schema(request=serializers.SignatureSerializer, responses={201: serializers.ReportSerializer})
    @weighty
    def create(self, request: Request, **path: Any) -> Response:
        """Sign the report. For a signatory of the technical service who entered none of its results."""
        values = self.validated(serializers.SignatureSerializer)
        report = signing.report_sign(dossier=self.dossier, by=self.user, **values)
        return Response(serializers.ReportSerializer(report).data, 201)

    @extend_schema(request=serializers.ReopeningSerializer, responses={204: None})
    def reopen(self, request: Request, **path: Any) -> Response:
        """Go back to testing, to replace the report."""
        values = self.validated(serializers.ReopeningSerializer)
        signing.report_reopen(dossier=self.dossier, by=self.user, **values)
        return Response(status=204)
