"""The dossier on one type, and its revisions."""

from collections.abc import Collection
from functools import reduce
from operator import or_
from uuid import UUID

from django.contrib.auth.models import AnonymousUser
from django.db import models
from django.db.models import Func, Q
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.models import Accreditation, Organisation, User, validate_one_line
from accounts.selectors import organisation_ids
from rules.catalogue import RULEBOOKS
from rules.rulebook import Part, Rulebook


class Side(models.TextChoices):
    """The applicant is the manufacturer, or its accredited representative."""

    APPLICANT = "applicant", _("applicant")
    TECHNICAL_SERVICE = "technical_service", _("technical service")
    AUTHORITY = "authority", _("authority")


class Stage(models.TextChoices):
    DRAFT = "draft", _("Draft")
    ASSESSMENT = "assessment", _("Change under assessment")
    TESTING = "testing", _("Testing")
    DECISION = "decision", _("Awaiting decision")
    APPROVED = "approved", _("Approved")
    REPORTED = "reported", _("Report issued")
    REFUSED = "refused", _("Refused")
    WITHDRAWN = "withdrawn", _("Withdrawn")
    DISCONTINUED = "discontinued", _("Production discontinued")


TURNS = {
    Stage.DRAFT: Side.APPLICANT,
    Stage.ASSESSMENT: Side.AUTHORITY,
    Stage.TESTING: Side.TECHNICAL_SERVICE,
    Stage.DECISION: Side.AUTHORITY,
}
_UNDER_WAY = Q(stage__in=[stage.value for stage in TURNS])


class Accredited(Func):
    """Whether a manufacturer accredits a representative. Every page asks, and `Exists` is slow to build."""

    arity = 2
    output_field = models.BooleanField()
    template = (
        f"EXISTS (SELECT 1 FROM {Accreditation._meta.db_table} mandate "
        "WHERE (mandate.manufacturer_id, mandate.representative_id) = (%(expressions)s))"
    )


def on_side(side: Side, organisations: Collection[UUID], via: str = "") -> Q:
    """Dossiers in which one of these organisations is on that side. `via` leads from another model."""
    if side != Side.APPLICANT:
        return Q((f"{via}{side}__in", organisations))
    accredited = Accredited(f"{via}manufacturer", f"{via}representative")
    represented = Q((f"{via}representative__in", organisations), accredited)
    return Q((f"{via}manufacturer__in", organisations)) | represented


def on_any_side(organisations: Collection[UUID], via: str = "") -> Q:
    return reduce(or_, (on_side(side, organisations, via) for side in Side))


def in_turn_of(organisations: Collection[UUID]) -> Q:
    """Dossiers that wait for one of these organisations."""
    return reduce(or_, (Q(stage=stage) & on_side(side, organisations) for stage, side in TURNS.items()))


class DossierQuerySet(models.QuerySet["Dossier"]):
    def open_to(self, user: User | AnonymousUser) -> "DossierQuerySet":
        """The dossiers that the person takes part in. Every page, file and route starts from here."""
        return self.shared_with(organisation_ids(user))

    def shared_with(self, organisations: Collection[UUID]) -> "DossierQuerySet":
        return self.filter(on_any_side(organisations))

    def with_parties(self) -> "DossierQuerySet":
        return self.select_related("manufacturer", "representative", "technical_service", "authority")


class Dossier(models.Model):
    """The technical service and the authority are named by the application, and see nothing before it."""

    class Subject(models.TextChoices):
        REESS = "reess", _("REESS")
        VEHICLE = "vehicle", _("Vehicle")

    name = models.CharField(_("name"), max_length=200, validators=[validate_one_line])
    rulebook = models.CharField(_("rulebook"), max_length=40)
    subject = models.CharField(_("subject"), max_length=10, choices=Subject)

    manufacturer = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    representative = models.ForeignKey(Organisation, models.PROTECT, null=True, blank=True, related_name="+")
    technical_service = models.ForeignKey(
        Organisation, models.PROTECT, null=True, blank=True, related_name="+"
    )
    authority = models.ForeignKey(Organisation, models.PROTECT, null=True, blank=True, related_name="+")

    stage = models.CharField(_("stage"), max_length=20, choices=Stage, default=Stage.DRAFT)
    stage_since = models.DateTimeField(default=timezone.now)
    revision_number = models.PositiveIntegerField(default=0, help_text="The revision that is current")

    # Copies, so that a list needs no other table.
    verdict = models.CharField(_("verdict"), max_length=20, default="incomplete")
    number = models.CharField(_("number"), max_length=60, blank=True)
    search_text = models.TextField(blank=True)

    # The newest event, so that the loss of a history's end shows.
    history_length = models.PositiveIntegerField(default=0)
    history_hash = models.CharField(max_length=64, blank=True)

    created_at = models.DateTimeField(_("opened"), default=timezone.now)
    updated_at = models.DateTimeField(_("last change"), default=timezone.now)

    objects = DossierQuerySet.as_manager()

    class Meta:
        # One for each order of the list. On PostgreSQL, a migration adds a trigram index on `search_text`.
        indexes = [
            models.Index(fields=["updated_at", "id"], name="dossier_by_change"),
            models.Index(fields=["name", "id"], name="dossier_by_name"),
            models.Index(fields=["number", "id"], name="dossier_by_number"),
            models.Index(fields=["stage_since", "id"], name="dossier_by_wait"),
            models.Index(fields=["stage", "stage_since"], name="dossier_by_stage"),
            models.Index(fields=["stage_since", "id"], condition=_UNDER_WAY, name="dossier_under_way"),
            models.Index(fields=["manufacturer"], condition=_UNDER_WAY, name="dossier_under_way_by_maker"),
        ]

    def __str__(self) -> str:
        return f"{self.reference} {self.name}"

    def get_absolute_url(self) -> str:
        return reverse("dossier", args=[self.pk])

    @property
    def reference(self) -> str:
        return f"D-{self.pk:05}"

    @property
    def book(self) -> Rulebook:
        return RULEBOOKS[self.rulebook]

    @property
    def part(self) -> Part:
        return self.book.parts["reess" if self.subject == self.Subject.REESS else "vehicle"]

    @property
    def icon(self) -> str:
        return "battery-3" if self.subject == self.Subject.REESS else "car"

    @property
    def turn(self) -> Side | None:
        return TURNS.get(Stage(self.stage))

    def party(self, side: Side) -> Organisation | None:
        """The organisation that a side is named after."""
        if side == Side.APPLICANT:
            return self.manufacturer
        return self.authority if side == Side.AUTHORITY else self.technical_service

    def current_revision(self) -> "Revision":
        return self.revisions.get(number=self.revision_number)

    def organisation_ids(self, side: Side) -> list[UUID]:
        ids = {
            Side.APPLICANT: [self.manufacturer_id, self.representative_id],
            Side.TECHNICAL_SERVICE: [self.technical_service_id],
            Side.AUTHORITY: [self.authority_id],
        }
        return [each for each in ids[side] if each]


class Revision(models.Model):
    """One state of the type. Once it is decided it never changes: the type changes by a new revision."""

    dossier = models.ForeignKey(Dossier, models.PROTECT, related_name="revisions")
    number = models.PositiveIntegerField(default=0)
    reason = models.TextField(_("what changes, and why"), blank=True)
    applied_on = models.DateField(_("applied on"), null=True, blank=True)
    plan = models.JSONField(_("agreed tests"), null=True, blank=True)
    changes = models.PositiveIntegerField(default=0, help_text="Rises whenever the verdict could differ")

    class Meta:
        ordering = ["dossier_id", "number"]
        constraints = [models.UniqueConstraint(fields=["dossier", "number"], name="one_revision_a_number")]

    def __str__(self) -> str:
        return f"Revision {self.number}"
