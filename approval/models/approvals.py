"""Approvals as the register shows them, and the decisions that made them so."""

import datetime
from contextlib import suppress
from typing import Any

from django.db import models
from django.db.models.functions import Coalesce
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts.models import Organisation, User
from approval.numbers import ApprovalNumber, InvalidNumber
from dossiers.fields import ExactJSONField
from dossiers.models import Dossier, Revision
from dossiers.models.frozen import Frozen
from reports.models import Report
from rules.catalogue import RULEBOOKS
from web.text import fold

UNINSPECTED_SINCE = Coalesce("last_inspected_on", "granted_on")
AT_ONCE = datetime.date.min


class Approval(models.Model):
    """It changes only by a further decision. One from before this installation has no dossier."""

    class Status(models.TextChoices):
        GRANTED = "granted", _("Granted")
        WITHDRAWN = "withdrawn", _("Withdrawn")
        DISCONTINUED = "discontinued", _("Production discontinued")

    dossier = models.OneToOneField(Dossier, models.PROTECT, null=True, blank=True, related_name="approval")
    revision = models.ForeignKey(Revision, models.PROTECT, null=True, blank=True, related_name="+")
    authority = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    rulebook = models.CharField(_("rulebook"), max_length=40)
    subject = models.CharField(_("subject"), max_length=10, choices=Dossier.Subject)

    series = models.CharField(max_length=60, help_text="Party and regulation, or the agency that numbers it")
    sequence = models.PositiveIntegerField(db_index=True)
    extension = models.PositiveSmallIntegerField(default=0)
    number = models.CharField(_("number"), max_length=60, unique=True)

    holder = models.CharField(_("holder"), max_length=200)
    type_name = models.TextField(_("type"))
    status = models.CharField(_("status"), max_length=20, choices=Status, default=Status.GRANTED)
    granted_on = models.DateField(_("granted"))
    decided_on = models.DateField(_("date"), help_text="Of the latest decision")

    # Copies from the control of production, so that what is due is found by an index.
    last_inspected_on = models.DateField(null=True, blank=True)
    has_control_plan = models.BooleanField(default=False)
    remind_on = models.DateField(default=AT_ONCE, help_text="No reminder falls due before this day")

    # What the register is searched by. An agency's number has no such parts.
    party = models.PositiveSmallIntegerField(null=True, blank=True)
    regulation = models.PositiveSmallIntegerField(null=True, blank=True)
    amendments = models.PositiveSmallIntegerField(null=True, blank=True, help_text="The series of amendments")
    search_text = models.TextField(blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["series", "sequence"], name="one_approval_a_number")]
        indexes = [
            models.Index(fields=["party", "regulation"], name="approval_by_party"),
            models.Index(fields=["decided_on", "id"], name="approval_by_date"),
            models.Index(fields=["holder", "id"], name="approval_by_holder"),
            models.Index(
                models.F("authority"),
                UNINSPECTED_SINCE,
                models.F("id"),
                condition=models.Q(status="granted", dossier__isnull=False),
                name="approval_by_inspection",
            ),
            models.Index(
                fields=["dossier"],
                condition=models.Q(status="granted", has_control_plan=False),
                name="approval_without_plan",
            ),
            models.Index(fields=["remind_on"], name="approval_by_reminder"),
        ]

    def __str__(self) -> str:
        return self.number

    def save(self, *args: Any, **kwargs: Any) -> None:
        self.index()
        super().save(*args, **kwargs)

    def get_absolute_url(self) -> str:
        return reverse("register-entry", args=[self.slug])

    def index(self) -> None:
        """Fill the columns that the register is searched by. Call it before a bulk write."""
        self.search_text = fold(self.number, self.holder, self.type_name)
        with suppress(InvalidNumber):
            number = ApprovalNumber.parse(self.number)
            self.party, self.regulation, self.amendments = number.party, number.regulation, number.series

    @property
    def slug(self) -> str:
        """`E4-100R-2492`: the address of its register entry, which no extension changes."""
        return f"{self.series.replace('*', '-')}-{self.sequence:04}"

    @property
    def rulebook_name(self) -> str:
        return RULEBOOKS[self.rulebook].name if self.rulebook in RULEBOOKS else self.rulebook

    @property
    def banner(self) -> str:
        return RULEBOOKS[self.rulebook].banner if self.rulebook in RULEBOOKS else ""

    @property
    def tone(self) -> str:
        return {"granted": "success", "withdrawn": "danger"}.get(self.status, "neutral")

    @property
    def key(self) -> str:
        return f"{self.series}/{self.sequence}"


class Decision(Frozen):
    """It keeps the dossier document and the verdict that it rested on, and all else that its form states."""

    class Kind(models.TextChoices):
        GRANTED = "granted", _("Approval granted")
        EXTENDED = "extended", _("Approval extended")
        REVISED = "revised", _("Information document revised")
        REFUSED = "refused", _("Approval refused")
        WITHDRAWN = "withdrawn", _("Approval withdrawn")
        DISCONTINUED = "discontinued", _("Production definitively discontinued")

    APPROVING = (Kind.GRANTED, Kind.EXTENDED, Kind.REVISED)

    dossier = models.ForeignKey(Dossier, models.PROTECT, related_name="decisions")
    revision = models.ForeignKey(Revision, models.PROTECT, related_name="decisions")
    approval = models.ForeignKey(Approval, models.PROTECT, null=True, blank=True, related_name="decisions")
    report = models.ForeignKey(Report, models.PROTECT, null=True, blank=True, related_name="decisions")
    kind = models.CharField(_("decision"), max_length=20, choices=Kind)
    number = models.CharField(_("number"), max_length=60, blank=True)
    reason = models.TextField(_("reason"), blank=True)

    document = ExactJSONField()
    verdict = ExactJSONField()
    statement = ExactJSONField()

    decided_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    decided_at = models.DateTimeField(_("decided"))

    class Meta:
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(
                fields=["number"], condition=models.Q(kind__in=["granted", "extended"]), name="number_once"
            )
        ]

    def __str__(self) -> str:
        return f"{self.title} {self.number}".strip()

    @property
    def refuses_a_change(self) -> bool:
        return self.kind == self.Kind.REFUSED and self.approval_id is not None

    @property
    def title(self) -> str:
        return str(_("Change refused") if self.refuses_a_change else self.get_kind_display())

    @property
    def tone(self) -> str:
        if self.kind in self.APPROVING:
            return "success"
        return "neutral" if self.kind == self.Kind.DISCONTINUED else "danger"

    @property
    def icon(self) -> str:
        icons = {
            "refused": "circle-x",
            "withdrawn": "ban",
            "discontinued": "circle-minus",
            "revised": "pencil",
        }
        return icons.get(self.kind, "certificate")

    @property
    def change(self) -> str:
        """The holder's words for the change that was decided on, if it was one."""
        return str(self.statement.get("change") or "")

    @property
    def information_revision(self) -> str:
        """`Rev.01`, where the information document was revised under the same number."""
        count = self.statement["revisions"]
        return f"Rev.{count:02}" if count else ""


class ProductionCheck(Frozen):
    """The authority's check of how production is controlled, due before a grant (R100 3.3)."""

    dossier = models.ForeignKey(Dossier, models.PROTECT, related_name="production_checks")
    authority = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    checked_on = models.DateField(_("date of the check"))
    satisfactory = models.BooleanField(_("the arrangements are satisfactory"))
    notes = models.TextField(_("what was checked"))
    checked_by = models.ForeignKey(User, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["checked_on", "id"]

    def __str__(self) -> str:
        return f"Check of {self.checked_on}"
