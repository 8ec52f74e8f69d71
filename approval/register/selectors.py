"""What anyone may know of an approval."""

import datetime
from dataclasses import dataclass
from typing import NamedTuple

from django.db.models import Q, QuerySet
from django.http import Http404

from accounts.models import Organisation
from approval.models import Approval, Decision
from approval.register.listings import is_whole_number, numbered
from documents.models import SealKey


@dataclass(frozen=True)
class PublicDecision:
    """No reason, and nobody's name."""

    kind: str
    title: str
    number: str
    date: datetime.date
    icon: str
    tone: str


class Issuer(NamedTuple):
    organisation: Organisation
    seal_keys: list[SealKey]

    @property
    def fingerprints(self) -> list[str]:
        return [key.fingerprint for key in self.seal_keys]


def entries() -> QuerySet[Approval]:
    return Approval.objects.select_related("authority")


def entry_or_404(address: str) -> Approval:
    """By its `slug`, or by any spelling of its number."""
    series, _dash, sequence = address.rpartition("-")
    if sequence.isdecimal() and len(sequence) <= 6:
        exact = entries().filter(series=series.upper().replace("-", "*"), sequence=int(sequence))
        if approval := exact.first():
            return approval
    found = list(entries().filter(numbered(address) or Q())[:2]) if is_whole_number(address) else []
    if len(found) != 1:
        raise Http404
    return found[0]


def chain_of(approval: Approval) -> list[PublicDecision]:
    """Oldest first. A refused change left the approval as it was, and is the holder's own business."""
    decisions = approval.decisions.exclude(kind=Decision.Kind.REFUSED).defer("document", "verdict")
    return [
        PublicDecision(
            each.kind,
            each.title,
            f"{each.number} {each.information_revision}" if each.kind == each.Kind.REVISED else each.number,
            datetime.date.fromisoformat(each.statement["date"]),
            each.icon,
            each.tone,
        )
        for each in decisions
    ]


def issuers() -> list[Issuer]:
    """Every authority and technical service that has sealed or can seal, with its keys, newest first."""
    keys: dict[str, list[SealKey]] = {}
    for key in SealKey.objects.defer("certificates", "encrypted_key"):
        keys.setdefault(key.issuer, []).append(key)
    bodies = Organisation.objects.exclude(code="", is_authority=False, is_technical_service=False)
    return [Issuer(each, keys[str(each.pk)]) for each in bodies if str(each.pk) in keys]
