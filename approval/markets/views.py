"""The pages that say what another rulebook would need."""

from django.contrib import messages
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_http_methods, require_safe

from approval.characteristics.selectors import is_applicant
from approval.markets.listings import MarketListing
from approval.markets.selectors import market_or_404, markets_of
from approval.markets.services import market_open
from dossiers.models import Dossier
from dossiers.shell import SignedInRequest, dossier_view
from rules.markets import Need
from web.list_pages import ShownList, render_lists
from web.pages import errors_as_messages

_HEADINGS = {
    Need.OUT_OF_SCOPE: gettext_lazy("Outside its scope"),
    Need.REPEAT: gettext_lazy("To be repeated"),
    Need.MISSING: gettext_lazy("Missing"),
    Need.CARRIES_OVER: gettext_lazy("Carries over"),
    Need.NOT_NEEDED: gettext_lazy("Not needed for this type"),
}


@dossier_view
@require_safe
def markets(request: SignedInRequest, dossier: Dossier) -> HttpResponseBase:
    shown = ShownList(request, MarketListing, markets_of(dossier))
    rows = [(each, {need.value: len(each.with_need(need)) for need in Need}) for each in shown.rows]
    context = {"dossier": dossier, "markets": shown, "rows": rows}
    return render_lists(request, "approval/markets/list.html", context)


@dossier_view
@require_http_methods(["GET", "HEAD", "POST"])
def market(request: SignedInRequest, dossier: Dossier, rulebook: str) -> HttpResponse:
    found = market_or_404(dossier, rulebook)
    if request.method == "POST":
        with errors_as_messages(request):
            new = market_open(dossier=dossier, by=request.user, rulebook=rulebook)
            messages.success(request, _("The draft is open, with the evidence of %s.") % dossier.reference)
            return redirect(new)
        return redirect(request.path)
    context = {
        "dossier": dossier,
        "market": found,
        "groups": [
            (heading, items) for need, heading in _HEADINGS.items() if (items := found.with_need(need))
        ],
        "can_open": is_applicant(dossier, request.user),
    }
    return render(request, "approval/markets/market.html", context)
