"""Conformity of production: the holder's plan and records, and the authority's inspections."""

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accounts.models import Organisation, User
from approval.models.approvals import Decision
from dossiers.fields import ExactJSONField
from dossiers.models import Attachment, Dossier
from dossiers.models.frozen import Frozen
from rules.fields import MOST_CHARACTERS
from web.languages import translated


class Entered(Frozen):
    entered_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    entered_at = models.DateTimeField(_("recorded"), default=timezone.now)

    class Meta:
        abstract = True


class ControlPlan(Entered):
    """How the holder keeps production true to the type (8.3). A plan changes by a new version."""

    dossier = models.ForeignKey(Dossier, models.PROTECT, related_name="control_plans")
    version = models.PositiveIntegerField()
    procedures = models.TextField(_("procedures for quality control"), max_length=MOST_CHARACTERS)
    equipment = models.TextField(_("testing equipment, and where it is"), max_length=MOST_CHARACTERS)
    record_keeping = models.TextField(_("how records are kept"), max_length=MOST_CHARACTERS)
    retention_years = models.PositiveSmallIntegerField(
        _("records are kept for"), validators=[MinValueValidator(1), MaxValueValidator(50)]
    )
    analysis = models.TextField(_("how results are analysed"), max_length=MOST_CHARACTERS)
    every_months = models.JSONField(help_text="For each requirement, the longest time between two samples")

    class Meta:
        ordering = ["dossier_id", "version"]
        constraints = [models.UniqueConstraint(fields=["dossier", "version"], name="one_plan_a_version")]

    def __str__(self) -> str:
        return f"Control plan, version {self.version}"


class SampleRecord(Entered):
    """One test of a sample from production, with the outcome that it had against `decision`'s type."""

    dossier = models.ForeignKey(Dossier, models.PROTECT, related_name="sample_records")
    number = models.PositiveIntegerField(_("no."))
    decision = models.ForeignKey(Decision, models.PROTECT, related_name="+")
    requirement = models.CharField(max_length=60)
    title = models.CharField(_("test"), max_length=200)
    sample = models.CharField(_("sample"), max_length=200)
    batch = models.CharField(_("batch"), max_length=200, blank=True)
    tested_on = models.DateField(_("date of the test"))
    inputs = ExactJSONField()
    attachments = models.ManyToManyField(Attachment, related_name="sample_records", blank=True)
    outcome = models.JSONField()
    status = models.CharField(_("result"), max_length=20)
    non_conformity = models.ForeignKey(
        "NonConformity", models.PROTECT, null=True, blank=True, related_name="records"
    )
    search_text = models.TextField(blank=True)

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["dossier", "number"], name="one_record_a_number")]
        indexes = [models.Index(fields=["dossier", "tested_on", "id"], name="record_by_date")]

    def __str__(self) -> str:
        return gettext("%(test)s, sample %(sample)s") % {
            "test": translated(self.title),
            "sample": self.sample,
        }

    def get_absolute_url(self) -> str:
        return reverse("production-record", args=[self.dossier_id, self.number])


class Inspection(Entered):
    """The authority's visit to a production unit (8.4)."""

    dossier = models.ForeignKey(Dossier, models.PROTECT, related_name="inspections")
    inspected_on = models.DateField(_("date of the inspection"))
    production_unit = models.CharField(_("production unit"), max_length=200)
    records_presented = models.BooleanField(_("test and production records were presented"))
    samples_taken = models.PositiveSmallIntegerField(
        _("samples taken"), default=0, validators=[MaxValueValidator(1000)]
    )
    satisfactory = models.BooleanField(_("the results are satisfactory"))
    findings = models.TextField(_("findings"), max_length=MOST_CHARACTERS)
    non_conformity = models.ForeignKey(
        "NonConformity", models.PROTECT, null=True, blank=True, related_name="inspections"
    )

    class Meta:
        ordering = ["inspected_on", "id"]

    def __str__(self) -> str:
        return f"Inspection of {self.inspected_on}"


class NonConformity(models.Model):
    """A failed sample (8.3.6), or with no `requirement` an unsatisfactory inspection (8.4.5).

    It closes once production is both corrected and shown to conform. A further failure undoes both.
    """

    dossier = models.ForeignKey(Dossier, models.PROTECT, related_name="non_conformities")
    number = models.PositiveIntegerField(_("no."))
    requirement = models.CharField(max_length=60, blank=True)
    title = models.CharField(max_length=200, blank=True)
    opened_on = models.DateField(_("found"))
    last_failed_on = models.DateField()
    is_corrected = models.BooleanField(default=False)
    is_shown_to_conform = models.BooleanField(default=False)
    closed_on = models.DateField(_("closed"), null=True, blank=True)

    class Meta:
        ordering = ["id"]
        verbose_name_plural = "non-conformities"
        constraints = [
            models.UniqueConstraint(fields=["dossier", "number"], name="one_non_conformity_a_number"),
            models.UniqueConstraint(
                fields=["dossier", "requirement"], condition=Q(closed_on=None), name="one_open_for_a_test"
            ),
        ]

    def __str__(self) -> str:
        return self.what

    def get_absolute_url(self) -> str:
        return reverse("production-non-conformity", args=[self.dossier_id, self.number])

    @property
    def what(self) -> str:
        if self.requirement:
            return gettext("A sample failed “%(test)s”") % {"test": translated(self.title)}
        return gettext("An inspection was unsatisfactory")

    @property
    def lacks(self) -> list[str]:
        proof = _("a further sample that passes") if self.requirement else _("a satisfactory inspection")
        needs = [(self.is_corrected, _("a corrective action")), (self.is_shown_to_conform, proof)]
        return [str(need) for is_met, need in needs if not is_met]

    @property
    def lacks_text(self) -> str:
        return gettext(" and ").join(self.lacks)


class CorrectiveAction(Entered):
    non_conformity = models.ForeignKey(NonConformity, models.PROTECT, related_name="actions")
    cause = models.TextField(_("cause"), max_length=MOST_CHARACTERS)
    action = models.TextField(_("what was done"), max_length=MOST_CHARACTERS)
    affected = models.TextField(_("production affected, and what became of it"), max_length=MOST_CHARACTERS)
    taken_on = models.DateField(_("done on"))

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"Corrective action of {self.taken_on}"
