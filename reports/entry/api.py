"""The API for a dossier's plan, runs, verdict and document."""

import re
from collections.abc import Container, Iterator
from contextlib import contextmanager
from functools import reduce
from typing import Any

from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_view
from rest_framework.request import Request
from rest_framework.response import Response

from dossiers.api.views import InDossier, SetInDossier
from dossiers.models import Dossier
from reports.assembly import document_of
from reports.entry import serializers
from reports.entry.bench import Bench, Judged
from reports.entry.listings import PlanListing, RunListing
from reports.entry.plan import Planned, plan_of
from reports.entry.schemas import DocumentSerializer
from reports.models import Run
from reports.selectors import runs_of, verdict_of
from reports.services.runs import run_repeat, run_save
from rules.document import Tests
from web.api.errors import join_path
from web.api.views import ListingMixin

TAGS = ["tests"]
REQUIREMENT = OpenApiParameter(
    "requirement",
    str,
    OpenApiParameter.PATH,
    enum=list(Tests.model_fields),
    description="As the plan names it.",
)


class Verdict(InDossier):
    @extend_schema(operation_id="dossier_verdict", responses=serializers.VerdictSerializer, tags=TAGS)
    def get(self, request: Request, dossier_id: int) -> Response:
        """The verdict on the evidence as it stands, with every finding."""
        return Response(verdict_of(self.dossier.current_revision()))


class Document(InDossier):
    @extend_schema(operation_id="dossier_document", responses=DocumentSerializer, tags=TAGS)
    def get(self, request: Request, dossier_id: int) -> Response:
        """The dossier document, which `homologa check` reads."""
        return Response(document_of(self.dossier.current_revision()).as_json())


@extend_schema_view(list=extend_schema(operation_id="tests_list", tags=TAGS))
class Plan(ListingMixin[Any], SetInDossier[Any]):
    """The test plan: every requirement, whether it applies, and why."""

    serializer_class = serializers.PlannedSerializer
    listing = PlanListing

    def get_rows(self) -> list[Planned]:
        return plan_of(self.dossier.current_revision())


@extend_schema(tags=TAGS, parameters=[REQUIREMENT])
class Test(InDossier):
    @extend_schema(operation_id="tests_retrieve", responses=serializers.TestSerializer)
    def get(self, request: Request, dossier_id: int, requirement: str) -> Response:
        """One requirement: the run that counts, and its findings."""
        return Response(_stated(Bench(self.dossier, requirement, self.user)))

    @extend_schema(
        operation_id="tests_save",
        request=serializers.RunWriteSerializer,
        responses=serializers.TestSerializer,
    )
    def put(self, request: Request, dossier_id: int, requirement: str) -> Response:
        """Replace all that the run holds. The product sets `confirmed_by` of checklist items."""
        bench = Bench(self.dossier, requirement, self.user)
        given = self.validated(serializers.RunWriteSerializer)
        ids = set(given.pop("attachments"))
        files = list(self.dossier.attachments.filter(pk__in=ids))
        if len(files) < len(ids):
            raise ValidationError({"attachments": _("One of these is no file of this dossier.")})
        with paths_inside_inputs(beside=("sample", "tested_on", "deviations", "attachments")):
            run_save(dossier=self.dossier, by=self.user, requirement=requirement, attachments=files, **given)
        return Response(_stated(bench))


class Repeat(InDossier):
    @extend_schema(
        operation_id="tests_repeat",
        request=serializers.RepeatSerializer,
        responses={201: serializers.TestSerializer},
        parameters=[REQUIREMENT],
        tags=TAGS,
    )
    def post(self, request: Request, dossier_id: int, requirement: str) -> Response:
        """Begin a new run. The old one stays on file, and no longer counts."""
        bench = Bench(self.dossier, requirement, self.user)
        given = self.validated(serializers.RepeatSerializer)
        run_repeat(dossier=self.dossier, by=self.user, requirement=requirement, **given)
        return Response(_stated(bench), 201)


class Trial(InDossier):
    @extend_schema(
        operation_id="tests_try",
        request=serializers.InputsSerializer,
        responses=serializers.TrialSerializer,
        parameters=[REQUIREMENT],
        tags=TAGS,
    )
    def post(self, request: Request, dossier_id: int, requirement: str) -> Response:
        """Judge inputs without saving them. Anyone who takes part may."""
        bench = Bench(self.dossier, requirement, self.user)
        inputs = self.validated(serializers.InputsSerializer)["inputs"]
        with paths_inside_inputs():
            return Response(_judgement(bench.trying(inputs, bench.tested_on)))


@extend_schema_view(list=extend_schema(operation_id="runs_list", tags=TAGS))
class Runs(ListingMixin[Run], SetInDossier[Run]):
    """Every run, those that were repeated too, oldest first."""

    queryset = Run.objects.none()
    serializer_class = serializers.RunSerializer
    listing = RunListing

    def get_queryset(self) -> QuerySet[Run]:
        return _runs(self.dossier)


class OneRun(InDossier):
    @extend_schema(operation_id="runs_retrieve", responses=serializers.RunSerializer, tags=TAGS)
    def get(self, request: Request, dossier_id: int, run_id: int) -> Response:
        """One run, whether or not it still counts."""
        return Response(serializers.RunSerializer(get_object_or_404(_runs(self.dossier), pk=run_id)).data)


def _runs(dossier: Dossier) -> QuerySet[Run]:
    return runs_of(dossier).prefetch_related("attachments")


def _judgement(judged: Judged) -> dict[str, Any]:
    return {"outcome": judged.outcome.as_json(), "asked": list(judged.asked)}


def _stated(bench: Bench) -> dict[str, Any]:
    run = bench.run and serializers.RunSerializer(_runs(bench.dossier).get(pk=bench.run.pk)).data
    return {"version": bench.version, "run": run, **_judgement(bench.saved)}


@contextmanager
def paths_inside_inputs(beside: Container[str] = ()) -> Iterator[None]:
    """The service names a field `pulses.0.points`, and the API `inputs.pulses[0].points`."""
    try:
        yield
    except ValidationError as error:
        raise ValidationError(
            {path if path in beside else _api_path(path): found for path, found in error.error_dict.items()}
        ) from None


def _api_path(path: str) -> str:
    steps = [] if path == NON_FIELD_ERRORS else path.split(".")
    is_index = re.compile("[0-9]{1,9}").fullmatch
    return reduce(join_path, (int(step) if is_index(step) else step for step in steps), "inputs")
