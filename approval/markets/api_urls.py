from django.urls import path

from approval.markets import api

urlpatterns = [
    path(
        "dossiers/<int:dossier_id>/markets/", api.MarketsView.as_view({"get": "list"}), name="dossier-markets"
    ),
    path(
        "dossiers/<int:dossier_id>/markets/<slug:rulebook>/", api.MarketView.as_view(), name="dossier-market"
    ),
]
