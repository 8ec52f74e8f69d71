"""What happened in a dossier. Each event's hash covers the one before it."""

from datetime import UTC
from typing import Any

from django.db import models

from accounts.models import User
from dossiers.fields import ExactJSONField
from dossiers.models.dossiers import Dossier
from dossiers.models.frozen import Frozen
from web.languages import worded


class Event(Frozen):
    """`wording` is kept untranslated, and `details` fills its gaps. Names are copied as they were then."""

    dossier = models.ForeignKey(Dossier, models.PROTECT, related_name="events")
    position = models.PositiveIntegerField()
    at = models.DateTimeField()
    actor = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    actor_name = models.CharField(max_length=200, blank=True)
    organisation_name = models.CharField(max_length=200, blank=True)
    verb = models.CharField(max_length=40)
    wording = models.CharField(max_length=300)
    details = ExactJSONField(default=dict)
    previous_hash = models.CharField(max_length=64, blank=True)
    hash = models.CharField(max_length=64)

    class Meta:
        ordering = ["dossier_id", "position"]
        constraints = [models.UniqueConstraint(fields=["dossier", "position"], name="one_event_a_position")]

    def __str__(self) -> str:
        return worded(self.wording, self.details)

    def content(self) -> dict[str, Any]:
        """All that the hash covers."""
        return {
            "dossier": self.dossier_id,
            "position": self.position,
            "at": self.at.astimezone(UTC).isoformat(timespec="microseconds"),
            "actor": self.actor_name,
            "organisation": self.organisation_name,
            "verb": self.verb,
            "wording": self.wording,
            "details": self.details,
            "previous_hash": self.previous_hash,
        }

    def exported(self) -> dict[str, Any]:
        """What `dossiers.chain` checks."""
        return self.content() | {"hash": self.hash}

    @property
    def sentence(self) -> str:
        return f"{self.actor_name or 'Homologa'} {self}"

    @property
    def remark(self) -> str:
        """What its actor wrote with it, if anything."""
        return str(self.details.get("text") or self.details.get("notes") or "")
