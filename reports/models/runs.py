"""Test runs, which of them count, and the verdict on those."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from accounts.models import User
from dossiers.fields import ExactJSONField
from dossiers.models import Attachment, Dossier, Revision
from rules.verdict import Status


class Run(models.Model):
    """One performance of a test. It can be corrected until it is signed or repeated, and is never deleted."""

    dossier = models.ForeignKey(Dossier, models.PROTECT, related_name="runs")
    requirement = models.CharField(max_length=60)
    number = models.PositiveIntegerField(default=1)
    repeat_reason = models.TextField(_("why it was repeated"), blank=True)
    origin = models.CharField(_("taken over from"), max_length=200, blank=True)

    inputs = ExactJSONField(default=dict, help_text="The requirement's record in the dossier document")
    sample = models.CharField(_("sample"), max_length=200, blank=True)
    tested_on = models.DateField(_("date of the test"), null=True, blank=True)
    deviations = models.TextField(_("deviations from the method"), blank=True)
    attachments = models.ManyToManyField(Attachment, related_name="runs", blank=True)

    version = models.PositiveIntegerField(default=0)
    entered_by = models.ManyToManyField(User, related_name="+")
    is_signed = models.BooleanField(default=False)
    last_outcome = models.JSONField(null=True, blank=True, help_text="How it stood when it was repeated")

    class Meta:
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(fields=["dossier", "requirement", "number"], name="one_run_a_number")
        ]

    def __str__(self) -> str:
        return f"{self.requirement}, run {self.number}"

    @property
    def title(self) -> str:
        titles = (each.title for each in self.dossier.part.requirements if each.key == self.requirement)
        return next(titles, self.requirement)


class Evidence(models.Model):
    """The run that counts for a requirement in a revision. A new revision starts with the old one's."""

    revision = models.ForeignKey(Revision, models.PROTECT, related_name="evidence")
    requirement = models.CharField(max_length=60)
    run = models.ForeignKey(Run, models.PROTECT, related_name="uses")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["revision", "requirement"], name="one_run_counts")]

    def __str__(self) -> str:
        return str(self.run)


class StoredVerdict(models.Model):
    revision = models.OneToOneField(Revision, models.CASCADE, related_name="+")
    changes = models.PositiveIntegerField(help_text="The revision's count of changes when it was judged")
    verdict = models.JSONField()
    digest = models.CharField(max_length=64, blank=True, help_text="Of the evidence that was judged")

    def __str__(self) -> str:
        return self.status

    @property
    def status(self) -> Status:
        return Status(self.verdict["verdict"])
