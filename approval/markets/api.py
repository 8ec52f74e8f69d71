"""What other rulebooks would need, and opening an application under one."""

from typing import Any

from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from approval.markets.listings import MarketListing
from approval.markets.selectors import market_or_404, markets_of
from approval.markets.services import market_open
from dossiers.api.views import InDossier, SetInDossier
from rules.markets import Market, Need
from web.api.serializers import Serializer
from web.api.views import ListingMixin

tagged = extend_schema(tags=["other markets"])


class MarketItemSerializer(Serializer):
    requirement = serializers.CharField()
    title = serializers.CharField()
    clause = serializers.CharField()
    status = serializers.CharField()
    need = serializers.ChoiceField([each.value for each in Need])
    reasons = serializers.ListField(child=serializers.CharField())


class MarketSerializer(Serializer):
    rulebook = serializers.CharField(source="rulebook.id")
    status = serializers.CharField()
    items = MarketItemSerializer(many=True)
    characteristics = serializers.DictField(
        child=serializers.CharField(), help_text="Still to declare: the label of each, by its path."
    )
    failed_here = serializers.ListField(
        child=serializers.CharField(), help_text="Tests that failed under this dossier's own rulebook."
    )


class MarketOpenedSerializer(Serializer):
    id = serializers.IntegerField()
    reference = serializers.CharField()


@tagged
@extend_schema_view(list=extend_schema(summary="Judge the evidence under every other rulebook"))
class MarketsView(ListingMixin[Any], SetInDossier[Any]):
    """What each other rulebook would need."""

    serializer_class = MarketSerializer
    listing = MarketListing

    def get_rows(self) -> list[Market]:
        return markets_of(self.dossier)


@tagged
class MarketView(InDossier):
    @extend_schema(summary="Judge the evidence under another rulebook", responses=MarketSerializer)
    def get(self, request: Request, dossier_id: int, rulebook: str) -> Response:
        return Response(MarketSerializer(market_or_404(self.dossier, rulebook)).data)

    @extend_schema(
        summary="Open a draft under that rulebook, with the evidence reused",
        request=None,
        responses={201: MarketOpenedSerializer},
    )
    def post(self, request: Request, dossier_id: int, rulebook: str) -> Response:
        new = market_open(dossier=self.dossier, by=self.user, rulebook=rulebook)
        return Response(MarketOpenedSerializer(new).data, 201)
