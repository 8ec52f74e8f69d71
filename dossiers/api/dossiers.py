"""Dossiers, their history and jobs, the work queue and the search."""

from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework.exceptions import ValidationError
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.api.base import Routes
from dossiers import queue, search
from dossiers.api import serializers
from dossiers.api.views import InDossier, SetInDossier
from dossiers.listings import DossierListing, EventListing, JobListing, RulebookListing
from dossiers.models import Dossier, Event, Side
from dossiers.selectors import applicants_for
from dossiers.services.jobs import dossier_job_retry
from dossiers.services.opening import dossier_open, dossier_rename
from dossiers.services.returning import dossier_send_back
from jobs.models import Job
from jobs.selectors import jobs_unfinished
from rules.catalogue import RULEBOOKS
from rules.rulebook import Rulebook
from web.api.views import ApiViewSet, ListingMixin


class Dossiers(ListingMixin[Dossier], Routes[Dossier]):
    """The dossiers that you take part in."""

    queryset = Dossier.objects.none()
    serializer_class = serializers.DossierSerializer
    listing = DossierListing

    def get_queryset(self) -> QuerySet[Dossier]:
        return Dossier.objects.open_to(self.actor).with_parties()

    @extend_schema(request=serializers.NewDossierSerializer)
    def create(self, request: Request) -> Response:
        """Open a dossier, for your own organisation or as its accredited representative."""
        values = self.validated(serializers.NewDossierSerializer)
        named = (values.pop("manufacturer"), values.pop("representative", None))
        for manufacturer, representative in applicants_for(self.actor):
            if named == (manufacturer.pk, representative and representative.pk):
                values.update(manufacturer=manufacturer, representative=representative)
                return self.answer(dossier_open(by=self.actor, **values), 201)
        # The same words whether or not there is such an organisation.
        reason = _(
            "Name an organisation where you are an editor, or one that your `representative` acts for."
        )
        raise ValidationError({"manufacturer": [reason]})


class OneDossier(InDossier):
    @extend_schema(responses=serializers.DossierSerializer)
    def get(self, request: Request, **path: Any) -> Response:
        return Response(serializers.DossierSerializer(self.dossier).data)

    @extend_schema(request=serializers.DossierNameSerializer, responses=serializers.DossierSerializer)
    def patch(self, request: Request, **path: Any) -> Response:
        """Rename it."""
        if values := self.validated(serializers.DossierNameSerializer, partial=True):
            dossier_rename(dossier=self.dossier, by=self.user, **values)
        return self.get(request)


class SendBack(InDossier):
    @extend_schema(request=serializers.SendBackSerializer, responses=serializers.DossierSerializer)
    def post(self, request: Request, **path: Any) -> Response:
        """For the technical service or the authority, when it is their turn."""
        values = self.validated(serializers.SendBackSerializer)
        dossier_send_back(dossier=self.dossier, by=self.user, reason=values["reason"], to=Side(values["to"]))
        return Response(serializers.DossierSerializer(self.dossier).data)


class History(ListingMixin[Event], SetInDossier[Event]):
    """The chain ends at the dossier's `history_length` and `history_hash`."""

    queryset = Event.objects.none()
    serializer_class = serializers.EventSerializer
    listing = EventListing

    def get_queryset(self) -> QuerySet[Event]:
        return self.dossier.events.all()


class Jobs(ListingMixin[Job], SetInDossier[Job]):
    """Background work that is waiting, running or has failed. An empty list means that all is done."""

    queryset = Job.objects.none()
    serializer_class = serializers.DossierJobSerializer
    listing = JobListing

    def get_queryset(self) -> QuerySet[Job]:
        return jobs_unfinished(str(self.dossier.pk))

    @extend_schema(request=None)
    def retry(self, request: Request, job_id: int, **path: Any) -> Response:
        """Try a failed job again."""
        job = dossier_job_retry(dossier=self.dossier, by=self.user, job_id=job_id)
        return Response(self.get_serializer(job).data)


class Rulebooks(ListingMixin[Any], ApiViewSet[Any]):
    """What a dossier can be opened under, with the notices to read before choosing."""

    serializer_class = serializers.RulebookSummarySerializer
    listing = RulebookListing

    def get_rows(self) -> list[Rulebook]:
        return list(RULEBOOKS.values())


class Finding(Routes[Dossier]):
    serializer_class = serializers.FoundSectionsSerializer

    def queue(self, request: Request) -> Response:
        """Your work queue: the first rows of `mine`, `overdue`, `others` and further sections."""
        return Response(self.get_serializer({"sections": queue.work_queue(self.actor).values()}).data)

    @extend_schema(parameters=[serializers.SearchQuerySerializer])
    def search(self, request: Request) -> Response:
        """Numbers, types, organisations and reports: the first rows of each kind."""
        asked = serializers.SearchQuerySerializer(data={"q": request.query_params.get("q", "")})
        asked.is_valid(raise_exception=True)
        return Response(
            self.get_serializer({"sections": search.search(self.actor, asked.validated_data["q"])}).data
        )
