"""Workbooks, dossier files and tables of earlier approvals."""

from typing import Any
from uuid import UUID

from django.core.exceptions import ValidationError
from django.http import FileResponse
from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.confirming import weighty
from accounts.models import Organisation, User
from approval.exchange import exports, importing, serializers
from approval.exchange.earlier import rows, services
from dossiers.api.views import InDossier
from web.api.formats import MultipartParser
from web.api.views import ApiView
from web.limits import accepts_upload

tagged = extend_schema(tags=["spreadsheets"])
_FILE = {(200, "application/octet-stream"): OpenApiTypes.BINARY}
_RATE_PER_MINUTE = 120


@tagged
class WorkbookView(InDossier):
    rate_per_minute = _RATE_PER_MINUTE

    @extend_schema(summary="Download the workbook", responses=_FILE)
    def get(self, request: Request, dossier_id: int) -> FileResponse:
        return exports.workbook_response(self.dossier)


@tagged
class DossierFileView(InDossier):
    @extend_schema(summary="Download the dossier file", responses=_FILE)
    def get(self, request: Request, dossier_id: int) -> FileResponse:
        return exports.dossier_file_response(self.dossier)


@tagged
class PreviewView(InDossier):
    parser_classes = [MultipartParser]
    rate_per_minute = _RATE_PER_MINUTE

    @extend_schema(
        summary="See what a workbook or dossier file would change",
        description="A file that cannot be read gets 400, with each of its faults.",
        request=serializers.ImportPreviewSerializer,
        responses=serializers.ImportOutcomeSerializer,
    )
    @accepts_upload(importing.MAX_REQUEST_BYTES)
    def post(self, request: Request, dossier_id: int) -> Response:
        file = importing.read_upload(**self.validated(serializers.ImportPreviewSerializer))
        outcome = importing.import_preview(dossier=self.dossier, by=self.user, file=file)
        return Response(serializers.ImportOutcomeSerializer(outcome).data)


@tagged
class ImportView(InDossier):
    parser_classes = [MultipartParser]
    rate_per_minute = _RATE_PER_MINUTE

    @extend_schema(
        summary="Import a workbook or dossier file, all or nothing",
        request=serializers.ImportSerializer,
        responses=serializers.ImportOutcomeSerializer,
    )
    @accepts_upload(importing.MAX_REQUEST_BYTES)
    def post(self, request: Request, dossier_id: int) -> Response:
        data = self.validated(serializers.ImportSerializer)
        file, name = importing.read_upload(data["file"], data["encoding"]), data["file"].name
        outcome = importing.import_confirm(
            dossier=self.dossier, by=self.user, file=file, name=name, version=data["version"]
        )
        return Response(serializers.ImportOutcomeSerializer(outcome).data)


@tagged
class FromFileView(ApiView):
    parser_classes = [MultipartParser]
    rate_per_minute = _RATE_PER_MINUTE

    @extend_schema(
        summary="Open a dossier from a workbook or dossier file",
        request=serializers.DossierFromFileSerializer,
        responses={201: serializers.OpenedFromFileSerializer},
    )
    @accepts_upload(importing.MAX_REQUEST_BYTES)
    def post(self, request: Request) -> Response:
        data = self.validated(serializers.DossierFromFileSerializer)
        dossier, outcome = importing.dossier_open_from_file(
            by=_user(request),
            file=importing.read_upload(data["file"], data["encoding"]),
            file_name=data["file"].name,
            name=data["name"],
            manufacturer=_organisation(data, "manufacturer"),
            representative=_organisation(data, "representative") if "representative" in data else None,
        )
        return Response({"id": dossier.pk, "reference": dossier.reference, "notes": outcome.notes}, 201)


@tagged
class EarlierApprovalsView(ApiView):
    parser_classes = [MultipartParser]
    rate_per_minute = _RATE_PER_MINUTE

    @extend_schema(
        summary="Enter an authority's earlier approvals from CSV or XLSX, all or nothing",
        request=serializers.EarlierApprovalsSerializer,
        responses=serializers.EnteredApprovalsSerializer,
    )
    @accepts_upload(rows.MAX_REQUEST_BYTES)
    def post(self, request: Request) -> Response:
        data = self.validated(serializers.EarlierApprovalsSerializer)
        entered = services.earlier_approvals_enter(
            by=_user(request),
            authority=_organisation(data, "authority"),
            table=rows.Table(data["file"].read(), data["encoding"], data["dates"]),
            preview=data["preview"],
        )
        return Response(serializers.EnteredApprovalsSerializer(entered).data)


@tagged
class EarlierTemplateView(ApiView):
    @extend_schema(summary="Download an empty table for earlier approvals", responses=_FILE)
    def get(self, request: Request) -> FileResponse:
        return rows.template_response()


@tagged
class EarlierEndView(ApiView):
    @extend_schema(
        summary="Record that an earlier approval is withdrawn or discontinued",
        request=serializers.EarlierApprovalEndSerializer,
        responses=serializers.EarlierApprovalSerializer,
    )
    @weighty
    def post(self, request: Request) -> Response:
        data = self.validated(serializers.EarlierApprovalEndSerializer)
        data["authority"] = _organisation(data, "authority")
        approval = services.earlier_approval_end(by=_user(request), **data)
        return Response(serializers.EarlierApprovalSerializer(approval).data)


def _user(request: Request) -> User:
    assert isinstance(request.user, User)
    return request.user


def _organisation(data: dict[str, Any], field: str) -> Organisation:
    identifier: UUID = data[field]
    if organisation := Organisation.objects.filter(pk=identifier).first():
        return organisation
    raise ValidationError({field: _("There is no such organisation.")})
