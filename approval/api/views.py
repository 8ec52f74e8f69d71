"""An application and its approval, under /dossiers/{dossier_id}/."""

from collections.abc import Sequence
from typing import Any

from django.db.models import QuerySet
from django.http import Http404, HttpResponseBase
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.confirming import weighty
from approval.api import serializers
from approval.citing import citation_of, lapsed_citation
from approval.comparison import Comparison
from approval.downloads import mark_response, paper_response
from approval.listings import DecisionListing, ProductionCheckListing
from approval.marking import mark_of
from approval.models import Decision, ProductionCheck
from approval.obstacles import grant_obstacles
from approval.papers.selectors import Paper, papers_by_decision
from approval.selectors import approval_of, change_is_open, competent_pairs, decisions_of
from approval.services import changes, decisions, endings
from approval.services.applications import application_submit, submission_blockers
from approval.services.citations import citation_clear, citation_set
from dossiers.api.views import InDossier
from dossiers.models import Stage
from reports.selectors import latest_report
from reports.statement import Submission
from web.api.views import ListingMixin

_DECIDED = {201: serializers.DecisionSerializer}
_FILE = {(200, kind): OpenApiTypes.BINARY for kind in ("application/pdf", "application/octet-stream")}


class Route(InDossier):
    @property
    def actor(self) -> dict[str, Any]:
        return {"dossier": self.dossier, "by": self.user}


def _decided(decision: Decision) -> Response:
    return Response(serializers.DecisionSerializer(decision).data, 201)


class Application(Route):
    @extend_schema(responses=serializers.ApplicationStateSerializer)
    def get(self, request: Request, **path: Any) -> Response:
        """What stands between a draft and its application, and who could take it."""
        dossier = self.dossier
        blockers = submission_blockers(dossier.current_revision()) if dossier.stage == Stage.DRAFT else []
        state = {"stage": dossier.stage, "blockers": blockers, "pairs": competent_pairs(dossier)}
        return Response(serializers.ApplicationStateSerializer(state).data)

    @extend_schema(
        request=serializers.ApplicationSerializer, responses=serializers.ApplicationStateSerializer
    )
    def post(self, request: Request, **path: Any) -> Response:
        """Apply, or notify the authority of a drafted change."""
        application_submit(**self.actor, **self.validated(serializers.ApplicationSerializer))
        return self.get(request)


class Citation(Route):
    @extend_schema(responses=serializers.CitationSerializer)
    def get(self, request: Request, **path: Any) -> Response:
        """The REESS approval that a vehicle cites."""
        if (citation := citation_of(self.dossier.current_revision())) is None:
            raise Http404
        return Response(serializers.CitationSerializer(citation).data)

    @extend_schema(request=serializers.CitationSerializer, responses=serializers.CitationSerializer)
    def put(self, request: Request, **path: Any) -> Response:
        """The number may be written as on a form or a mark."""
        citation = citation_set(**self.actor, **self.validated(serializers.CitationSerializer))
        return Response(serializers.CitationSerializer(citation).data)

    @extend_schema(responses={204: None})
    def delete(self, request: Request, **path: Any) -> Response:
        """Have the REESS tested in this dossier instead."""
        citation_clear(**self.actor)
        return Response(status=204)


class ProductionChecks(Route, ListingMixin[ProductionCheck]):
    queryset = ProductionCheck.objects.none()
    serializer_class = serializers.ProductionCheckSerializer
    listing = ProductionCheckListing

    def get_queryset(self) -> QuerySet[ProductionCheck]:
        return self.dossier.production_checks.select_related("checked_by")

    @extend_schema(responses=serializers.ProductionCheckSerializer(many=True))
    def get(self, request: Request, **path: Any) -> HttpResponseBase:
        """The authority's checks of the control of production, newest first. The newest counts."""
        return self.list(request)

    @extend_schema(responses={201: serializers.ProductionCheckSerializer})
    def post(self, request: Request, **path: Any) -> Response:
        values = self.validated(serializers.ProductionCheckSerializer)
        return Response(
            self.get_serializer(decisions.production_check_record(**self.actor, **values)).data, 201
        )


class ApprovalState(Route):
    @extend_schema(responses=serializers.ApprovalStateSerializer)
    def get(self, request: Request, **path: Any) -> Response:
        """The approval if there is one, and what awaits a decision."""
        dossier, revision = self.dossier, self.dossier.current_revision()
        report = latest_report(revision) if dossier.stage == Stage.DECISION else None
        state = {
            "approval": approval_of(dossier),
            "report": report,
            "obstacles": grant_obstacles(dossier, report, Submission.of(revision)) if report else [],
            "lapsed_citation": lapsed_citation(revision),
        }
        return Response(serializers.ApprovalStateSerializer(state).data)


class Grant(Route):
    @extend_schema(request=serializers.GrantSerializer, responses=_DECIDED)
    @weighty
    def post(self, request: Request, **path: Any) -> Response:
        """Grant approval, or extend it on a further test report."""
        return _decided(decisions.approval_grant(**self.actor, **self.validated(serializers.GrantSerializer)))


class Refusal(Route):
    @extend_schema(request=serializers.RefusalSerializer, responses=_DECIDED)
    @weighty
    def post(self, request: Request, **path: Any) -> Response:
        """Refuse approval, or a change that was tested."""
        values = self.validated(serializers.RefusalSerializer)
        return _decided(decisions.approval_refuse(**self.actor, **values))


class Withdrawal(Route):
    @extend_schema(request=serializers.DecisionReasonSerializer, responses=_DECIDED)
    @weighty
    def post(self, request: Request, **path: Any) -> Response:
        """Withdraw the approval. Dossiers that cite it are told."""
        values = self.validated(serializers.DecisionReasonSerializer)
        return _decided(endings.approval_withdraw(**self.actor, **values))


class DiscontinuationNotice(Route):
    @extend_schema(
        request=serializers.DiscontinuationNoticeSerializer,
        responses={201: serializers.DiscontinuationNoticeSerializer},
    )
    def post(self, request: Request, **path: Any) -> Response:
        """The holder tells the authority that production has ceased for good."""
        shape = serializers.DiscontinuationNoticeSerializer
        return Response(
            shape(endings.discontinuation_notify(**self.actor, **self.validated(shape))).data, 201
        )


class Discontinuation(Route):
    @extend_schema(request=None, responses=_DECIDED)
    @weighty
    def post(self, request: Request, **path: Any) -> Response:
        """The authority acts on the holder's notice."""
        return _decided(endings.approval_discontinue(**self.actor))


class Change(Route):
    @extend_schema(responses=serializers.TypeChangeSerializer)
    def get(self, request: Request, **path: Any) -> Response:
        """The open change against the approved type, with advice that binds nobody."""
        if not change_is_open(self.dossier):
            raise Http404
        return Response(serializers.TypeChangeSerializer(Comparison.of(self.dossier.current_revision())).data)

    @extend_schema(
        request=serializers.DecisionReasonSerializer, responses={201: serializers.TypeChangeSerializer}
    )
    def post(self, request: Request, **path: Any) -> Response:
        """Begin a change, as a copy of the approved type."""
        revision = changes.change_open(**self.actor, **self.validated(serializers.DecisionReasonSerializer))
        return Response(serializers.TypeChangeSerializer(Comparison.of(revision)).data, 201)

    @extend_schema(responses={204: None})
    def delete(self, request: Request, **path: Any) -> Response:
        """Abandon the change."""
        changes.change_abandon(**self.actor)
        return Response(status=204)


class Assessment(Route):
    @extend_schema(request=serializers.AssessmentSerializer, responses=serializers.AssessedSerializer)
    @weighty
    def post(self, request: Request, **path: Any) -> Response:
        """Decide on a notified change under 7.1.1 or 7.1.2."""
        decision = changes.change_assess(**self.actor, **self.validated(serializers.AssessmentSerializer))
        return Response(
            serializers.AssessedSerializer({"stage": self.dossier.stage, "decision": decision}).data
        )


class Decisions(Route, ListingMixin[Decision]):
    queryset = Decision.objects.none()
    serializer_class = serializers.DecisionSerializer
    listing = DecisionListing

    def get_queryset(self) -> QuerySet[Decision]:
        return decisions_of(self.dossier)

    def serialized(self, rows: Sequence[Decision]) -> Any:
        return self.serializer_class(rows, many=True, context={"papers": papers_by_decision(rows)}).data

    @extend_schema(responses=serializers.DecisionSerializer(many=True))
    def get(self, request: Request, **path: Any) -> HttpResponseBase:
        """Newest first, each with its documents."""
        return self.list(request)


class DecisionDocument(Route):
    @extend_schema(parameters=[OpenApiParameter("paper", str, "path", enum=Paper.values)], responses=_FILE)
    def get(self, request: Request, decision_id: int, paper: str, **path: Any) -> HttpResponseBase:
        """The file as it was issued."""
        return paper_response(self.dossier, decision_id, paper)


class Dispatches(Route):
    @extend_schema(request=serializers.DispatchSerializer, responses={201: serializers.DispatchSerializer})
    def post(self, request: Request, decision_id: int, **path: Any) -> Response:
        """Record that you have sent the communication to the contracting parties."""
        decision = get_object_or_404(decisions_of(self.dossier), pk=decision_id)
        values = self.validated(serializers.DispatchSerializer)
        dispatch = endings.dispatch_record(decision=decision, by=self.user, **values)
        return Response(serializers.DispatchSerializer(dispatch).data, 201)


class Mark(Route):
    @extend_schema(parameters=[serializers.MarkSerializer], responses=_FILE)
    def get(self, request: Request, **path: Any) -> HttpResponseBase:
        """The approval mark at true size: Model A, or with `others` Model B."""
        if (approval := approval_of(self.dossier)) is None:
            raise Http404
        asked = serializers.MarkSerializer(data=request.query_params)
        asked.is_valid(raise_exception=True)
        options = dict(asked.validated_data)
        suffix = options.pop("suffix")
        return mark_response(approval, mark_of(approval, **options), suffix)
