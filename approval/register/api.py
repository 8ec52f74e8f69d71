"""The register's routes, which need no token."""

from typing import Any

from django.urls import reverse
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.permissions import AllowAny
from rest_framework.request import Request
from rest_framework.response import Response

from approval.models import Approval, Decision
from approval.register import checking, selectors
from approval.register.listings import IssuerListing, RegisterListing
from approval.register.views import CHECKS_PER_MINUTE, LOOKUPS_PER_MINUTE
from web.api.formats import MultipartParser
from web.api.serializers import ModelSerializer, Serializer
from web.api.views import ApiView, ApiViewSet, ListingMixin
from web.limits import accepts_upload


class RegisterEntrySerializer(ModelSerializer[Approval]):
    slug = serializers.CharField(help_text="Names the entry under every extension.")
    authority = serializers.CharField(source="authority.name")

    class Meta:
        model = Approval
        fields = [
            *("slug", "number", "status", "holder", "type_name", "subject", "rulebook"),
            *("authority", "granted_on", "decided_on"),
        ]
        extra_kwargs = {"status": {"required": True}, "type_name": {"allow_blank": True}}


class PublicDecisionSerializer(Serializer):
    kind = serializers.ChoiceField(Decision.Kind.choices)
    number = serializers.CharField()
    date = serializers.DateField()


class RegisterEntryWithChainSerializer(RegisterEntrySerializer):
    decisions = serializers.SerializerMethodField()

    class Meta(RegisterEntrySerializer.Meta):
        fields = [*RegisterEntrySerializer.Meta.fields, "decisions"]

    @extend_schema_field(PublicDecisionSerializer(many=True))
    def get_decisions(self, approval: Approval) -> Any:
        return PublicDecisionSerializer(selectors.chain_of(approval), many=True).data


class DocumentToCheckSerializer(Serializer):
    file = serializers.FileField()


class DocumentCheckSerializer(Serializer):
    result = serializers.ChoiceField(checking.Result.choices)
    message = serializers.CharField()
    name = serializers.CharField(source="document.name", allow_null=True)
    issued_at = serializers.DateTimeField(source="document.issued_at", allow_null=True)
    approval = RegisterEntrySerializer(allow_null=True)


class IssuerSerializer(Serializer):
    name = serializers.CharField(source="organisation.name")
    certificates = serializers.SerializerMethodField(help_text="A PEM file for a trust store.")
    fingerprints = serializers.ListField(child=serializers.CharField(), help_text="SHA-256, newest first.")

    @extend_schema_field(serializers.URLField)
    def get_certificates(self, issuer: selectors.Issuer) -> Any:
        path = reverse("register-certificate", args=[issuer.organisation.pk])
        return self.context["request"].build_absolute_uri(path)


class Register(ListingMixin[Approval], ApiViewSet[Approval]):
    """Every approval. `q` takes words, or a number or mark as people type it."""

    permission_classes = [AllowAny]
    queryset = selectors.entries()
    serializer_class = RegisterEntrySerializer
    lookup_field = "slug"
    listing = RegisterListing
    rate_per_minute = LOOKUPS_PER_MINUTE

    @extend_schema(responses=RegisterEntryWithChainSerializer)
    def retrieve(self, request: Request, slug: str) -> Response:
        """Today's status, and the chain of decisions."""
        return Response(RegisterEntryWithChainSerializer(selectors.entry_or_404(slug)).data)


@accepts_upload(checking.MAX_REQUEST_BYTES, anonymous=True)
class DocumentCheck(ApiView):
    permission_classes = [AllowAny]
    parser_classes = [MultipartParser]
    rate_per_minute = CHECKS_PER_MINUTE

    @extend_schema(request=DocumentToCheckSerializer, responses=DocumentCheckSerializer)
    def post(self, request: Request) -> Response:
        """Whether a PDF is genuine, altered, superseded or withdrawn. The file is not kept."""
        finding = checking.document_check(**self.validated(DocumentToCheckSerializer))
        return Response(DocumentCheckSerializer(finding).data)


class Issuers(ListingMixin[Any], ApiViewSet[Any]):
    """Who seals documents here, and the certificates to trust."""

    permission_classes = [AllowAny]
    serializer_class = IssuerSerializer
    listing = IssuerListing
    rate_per_minute = LOOKUPS_PER_MINUTE

    def get_rows(self) -> list[selectors.Issuer]:
        return selectors.issuers()
