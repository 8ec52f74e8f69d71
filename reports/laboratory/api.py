from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.http import FileResponse, Http404
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import mixins
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.api.base import Routes
from accounts.selectors import organisations_open_to
from dossiers.api.views import InDossier
from reports.laboratory import selectors, serializers
from reports.laboratory.listings import CalibrationListing, InstrumentListing, NamedInstrumentListing
from reports.models import Calibration, Instrument
from reports.selectors import run_that_counts
from reports.services import instruments as services
from web.api.formats import MultipartParser
from web.api.views import ApiViewSet, ListingMixin
from web.limits import accepts_upload

CALIBRATION = "calibrations/<int:calibration_id>"
FILE = {(200, "application/octet-stream"): OpenApiTypes.BINARY}


@extend_schema(tags=["instruments"])
class Instruments(ListingMixin[Instrument], mixins.RetrieveModelMixin, Routes[Instrument]):
    """The instruments of your technical service."""

    queryset = Instrument.objects.none()
    serializer_class = serializers.InstrumentSerializer
    lookup_value_converter = "int"
    listing = InstrumentListing

    def get_queryset(self) -> QuerySet[Instrument]:
        return selectors.instruments_of(self.actor).prefetch_related("calibrations")

    def get_calibration(self) -> Calibration:
        return selectors.calibration_of(
            self.get_queryset().filter(pk=self.kwargs["pk"]), self.kwargs["calibration_id"]
        )

    @extend_schema(request=serializers.NewInstrumentSerializer)
    def create(self, request: Request) -> Response:
        values = self.validated(serializers.NewInstrumentSerializer)
        service = organisations_open_to(self.actor).filter(pk=values.pop("technical_service")).first()
        if service is None:
            raise ValidationError({"technical_service": _("You are no member of such an organisation.")})
        return self.answer(services.instrument_add(by=self.actor, technical_service=service, **values), 201)

    @extend_schema(request=serializers.InstrumentChangeSerializer)
    def partial_update(self, request: Request, **path: Any) -> Response:
        instrument, change = self.get_object(), serializers.InstrumentChangeSerializer
        values = {name: getattr(instrument, name) for name in change.Meta.fields} | self.validated(
            change, partial=True
        )
        return self.answer(services.instrument_update(by=self.actor, instrument=instrument, **values))

    @accepts_upload(services.MAX_CERTIFICATE_BYTES)
    @extend_schema(
        request=serializers.CalibrationCorrectionSerializer,
        responses={201: serializers.CalibrationSerializer},
    )
    @action(["POST"], detail=True, url_path=f"{CALIBRATION}/correct", parser_classes=[MultipartParser])
    def correct(self, request: Request, **path: Any) -> Response:
        """Withdraw a calibration, and add the right one in its place."""
        wrong, values = self.get_calibration(), self.validated(serializers.CalibrationCorrectionSerializer)
        right = services.calibration_add(by=self.actor, instrument=wrong.instrument, corrects=wrong, **values)
        return Response(serializers.CalibrationSerializer(right).data, 201)

    @extend_schema(
        request=serializers.CalibrationWithdrawalSerializer, responses=serializers.CalibrationSerializer
    )
    @action(["POST"], detail=True, url_path=f"{CALIBRATION}/withdraw")
    def withdraw(self, request: Request, **path: Any) -> Response:
        """It stays on file, and no longer counts."""
        calibration, values = (
            self.get_calibration(),
            self.validated(serializers.CalibrationWithdrawalSerializer),
        )
        services.calibration_withdraw(by=self.actor, calibration=calibration, **values)
        return Response(serializers.CalibrationSerializer(calibration).data)

    @extend_schema(responses=FILE)
    @action(detail=True, url_path=f"{CALIBRATION}/certificate")
    def certificate(self, request: Request, **path: Any) -> FileResponse:
        return selectors.certificate_response(self.get_calibration())


@extend_schema(tags=["instruments"])
class Calibrations(ListingMixin[Calibration], Routes[Calibration]):
    """An instrument's calibrations, newest first."""

    queryset = Calibration.objects.none()
    serializer_class = serializers.CalibrationSerializer
    listing = CalibrationListing
    parser_classes = [MultipartParser]

    def get_instrument(self) -> Instrument:
        return get_object_or_404(selectors.instruments_of(self.actor), pk=self.kwargs["pk"])

    def get_queryset(self) -> QuerySet[Calibration]:
        return self.get_instrument().calibrations.all()

    @accepts_upload(services.MAX_CERTIFICATE_BYTES)
    @extend_schema(request=serializers.NewCalibrationSerializer)
    def create(self, request: Request, **path: Any) -> Response:
        """Add a calibration. Open dossiers that use the instrument are judged again."""
        instrument, values = self.get_instrument(), self.validated(serializers.NewCalibrationSerializer)
        return self.answer(services.calibration_add(by=self.actor, instrument=instrument, **values), 201)


@extend_schema(tags=["instruments"])
class NamedInstruments(InDossier, ListingMixin[Instrument], ApiViewSet[Instrument]):
    """The instruments that a dossier's runs name."""

    queryset = Instrument.objects.none()
    serializer_class = serializers.NamedInstrumentSerializer
    listing = NamedInstrumentListing

    def get_queryset(self) -> QuerySet[Instrument]:
        return selectors.instruments_named_in(self.dossier).prefetch_related("calibrations")

    @extend_schema(responses=FILE)
    def certificate(self, request: Request, calibration_id: int, **path: Any) -> FileResponse:
        return selectors.certificate_response(selectors.calibration_of(self.get_queryset(), calibration_id))


@extend_schema(tags=["instruments"], responses=serializers.RunInstrumentsSerializer)
class RunInstruments(InDossier):
    """The instruments of the run that counts for a requirement."""

    def get(self, request: Request, requirement: str, **path: Any) -> Response:
        run = run_that_counts(self.dossier.current_revision(), requirement)
        if run is None:
            raise Http404
        named = {"version": run.version, "instruments": run.instruments.prefetch_related("calibrations")}
        return Response(serializers.RunInstrumentsSerializer(named).data)

    @extend_schema(request=serializers.InstrumentNamingSerializer)
    def put(self, request: Request, requirement: str, **path: Any) -> Response:
        values = self.validated(serializers.InstrumentNamingSerializer)
        known = selectors.instruments_of(self.user) | selectors.instruments_named_in(self.dossier)
        found = known.in_bulk(values["instruments"])
        if unknown := set(values["instruments"]) - set(found):
            raise ValidationError({"instruments": _("You have no instrument %(id)d.") % {"id": min(unknown)}})
        services.run_instruments_set(
            dossier=self.dossier,
            by=self.user,
            requirement=requirement,
            version=values["version"],
            instruments=found.values(),
        )
        return self.get(request, requirement)
