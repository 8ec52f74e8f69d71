"""What the other rulebooks would need."""

from django.http import Http404

from dossiers.models import Dossier
from reports.assembly import evaluation_of
from rules.catalogue import RULEBOOKS
from rules.markets import Market, Need, market
from rules.rulebook import Rulebook


def other_rulebooks(dossier: Dossier) -> dict[str, Rulebook]:
    books = RULEBOOKS.values()
    return {book.id: book for book in books if dossier.subject in book.parts and book.id != dossier.rulebook}


def markets_of(dossier: Dossier) -> list[Market]:
    """Those whose scope leaves the type out come last."""
    own = evaluation_of(dossier.current_revision())
    markets = [market(own, book) for book in other_rulebooks(dossier).values()]
    return sorted(markets, key=lambda each: len(each.with_need(Need.OUT_OF_SCOPE)))


def market_or_404(dossier: Dossier, rulebook: str) -> Market:
    if rulebook not in (books := other_rulebooks(dossier)):
        raise Http404
    return market(evaluation_of(dossier.current_revision()), books[rulebook])
