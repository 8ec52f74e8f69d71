"""One box over everything that the person may see. An application adds to `SECTIONS` in `AppConfig.ready`."""

import re
from collections.abc import Iterator

from django.db.models import Case, Exists, OuterRef, Q, QuerySet, When
from django.urls import reverse, reverse_lazy
from django.utils.translation import gettext_lazy as _

from accounts.models import Organisation, User
from accounts.selectors import organisation_ids
from dossiers.models import Dossier, Stage
from dossiers.models.dossiers import on_any_side
from dossiers.sections import ENOUGH, Filled, Row, Section, filled
from dossiers.words import pieces_of
from web.languages import translated
from web.searching import holding, newest_matching
from web.text import fold

MAX_LENGTH = 200
# Of the organisations whose names match, so many are looked at. It bounds the cost of a query like "Ltd".
CANDIDATES = 100


def search(user: User, query: str) -> list[Filled]:
    """The sections in which something was found."""
    if not fold(query):
        return []
    return [section for section in filled(SECTIONS, user, query.strip()).values() if section.rows]


def with_every_word(query: str, field: str = "search_text") -> Q:
    return holding(fold(query).split(), field)


def matching_dossiers(query: str) -> Q:
    """By the words that a dossier is known by, or by its reference with or without the zeros."""
    reference = re.fullmatch(r"d[- ]?([0-9]{1,15})", fold(query))
    return holding(pieces_of(query)) | (Q(pk=int(reference[1])) if reference else Q())


def first_found(among: QuerySet[Dossier], user: User, query: str) -> list[Dossier]:
    """Those that the person takes part in, the last changed first."""
    matching = on_any_side(organisation_ids(user)) & matching_dossiers(query)
    return newest_matching(among, matching, "updated_at", ENOUGH)


def _dossiers(user: User, query: str) -> Iterator[Row]:
    shown = Dossier.objects.select_related("manufacturer").only(
        "name", "number", "rulebook", "subject", "stage", "manufacturer__name"
    )
    for dossier in first_found(shown, user, query):
        facts = [dossier.reference, dossier.number, translated(dossier.book.name), dossier.manufacturer.name]
        yield Row(
            title=dossier.name,
            url=dossier.get_absolute_url(),
            note=" · ".join(filter(None, facts)),
            icon=dossier.icon,
            badge=Stage(dossier.stage).label,
            dossier_id=dossier.pk,
        )


def _organisations(user: User, query: str) -> Iterator[Row]:
    """Public bodies, one's own, and the applicants of one's dossiers. Other manufacturers stay unknown."""
    own = organisation_ids(user)
    is_open = Q(is_technical_service=True) | Q(is_authority=True) | Q(pk__in=own)
    matching = Organisation.objects.filter(with_every_word(query))
    candidates = list(matching.order_by(Case(When(is_open, then=0), default=1), "name")[:CANDIDATES])
    hidden = {each.pk for each in candidates if not each.issues_documents and each.pk not in own}
    if hidden:
        shared = Dossier.objects.shared_with(own)
        applies = [
            Exists(shared.filter(**{role: OuterRef("pk")})) for role in ("manufacturer", "representative")
        ]
        known = Organisation.objects.filter(applies[0] | applies[1], pk__in=hidden)
        hidden -= set(known.values_list("pk", flat=True))
    for organisation in (each for each in candidates if each.pk not in hidden):
        if organisation.pk in own:
            url = organisation.get_absolute_url()
        elif organisation.issues_documents:
            url = reverse("accounts:directory-entry", args=[organisation.pk])
        else:
            url = f"{reverse('dossiers')}?organisation={organisation.pk}"
        yield Row(title=organisation.name, url=url, note=organisation.kind, icon="building")


# Their rows are called with the user and the query as typed. `more_url` gets the query as `q`.
SECTIONS: list[Section] = [
    Section("dossiers", _("Dossiers and types"), _dossiers, order=20, more_url=reverse_lazy("dossiers")),
    Section("organisations", _("Organisations"), _organisations, order=80),
]
