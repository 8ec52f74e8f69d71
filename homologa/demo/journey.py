"""Take a dossier document through the services, one stage at a time. The demo and the tests both do."""

import datetime
import io
from dataclasses import dataclass, field
from typing import Any, Self

from django.core.files.base import ContentFile
from django.utils import timezone
from PIL import Image, ImageDraw

from accounts.models import Organisation, User
from approval.models import Decision
from approval.services.applications import application_submit
from approval.services.citations import citation_set
from approval.services.decisions import approval_grant, production_check_record
from dossiers.models import Dossier
from dossiers.services.files import attachment_add
from dossiers.services.opening import dossier_open
from dossiers.services.pictures import picture_add
from dossiers.services.plans import plan_agree
from reess.models import ReessType
from reports.models import Report, Run
from reports.selectors import run_that_counts
from reports.services.runs import records_in, run_save
from reports.services.signing import report_sign
from reports.statement import Submission
from rules.document import INPUTS
from rules.fields import Confirmation
from vehicles.models import VehicleType


@dataclass(frozen=True)
class Team:
    manufacturer: Organisation
    service: Organisation
    authority: Organisation | None
    applicant: User
    engineer: User
    signer: User
    officer: User
    representative: Organisation | None = None


@dataclass
class Journey:
    team: Team
    document: dict[str, Any]
    name: str = "Example type"
    dossier: Dossier = field(init=False)
    report: Report = field(init=False)
    decision: Decision = field(init=False)

    def open(self) -> Self:
        self.dossier = dossier_open(
            by=self.team.applicant,
            name=self.name,
            rulebook=self.document["rulebook"],
            subject=self.document["subject"],
            manufacturer=self.team.manufacturer,
            representative=self.team.representative,
        )
        return self

    def describe(self) -> Self:
        dossier, by, document = self.dossier, self.team.applicant, self.document
        ReessType.describe(dossier=dossier, by=by, version=0, values=document["reess"])
        if dossier.subject == Dossier.Subject.VEHICLE:
            VehicleType.describe(dossier=dossier, by=by, version=0, values=document["vehicle"])
        if plan := document.get("plan"):
            plan_agree(dossier=dossier, by=by, version=0, tests=plan)
        items = (item for form in dossier.part.information for item in form.items)
        for slot in dict.fromkeys(item.pictures for item in items if item.pictures and not item.field):
            picture_add(dossier=dossier, by=by, slot=slot, file=sketch(slot))
        if cited := (document["tests"].get("reess") or {}).get("approval"):
            typed = {name: cited.get(name) for name in ("number", "vehicle_categories", "restrictions")}
            citation_set(dossier=dossier, by=by, **typed)
        return self

    def apply(self) -> Self:
        team = self.team
        application_submit(
            dossier=self.dossier, by=team.applicant, technical_service=team.service, authority=team.authority
        )
        return self

    def test(self) -> Self:
        for key, inputs in self.document["tests"].items():
            self.enter(key, inputs)
        return self

    def enter(self, key: str, inputs: dict[str, Any]) -> Run:
        dossier, by = self.dossier, self.team.engineer
        inputs = {name: value for name, value in inputs.items() if name != "approval" and value is not None}
        for name in {
            item["file"] for _, item in records_in(INPUTS[key], inputs, Confirmation) if "file" in item
        }:
            if not dossier.attachments.filter(name=name).exists():
                attachment_add(dossier=dossier, by=by, file=sketch(name.partition(".")[0], "pdf"))
        run = run_that_counts(dossier.current_revision(), key)
        version = run.version if run else 0
        return run_save(
            dossier=dossier,
            by=by,
            requirement=key,
            version=version,
            inputs=inputs,
            sample="S-01",
            tested_on=_days_ago(3),
        )

    def sign(self) -> Self:
        self.report = report_sign(
            dossier=self.dossier,
            by=self.team.signer,
            digest=Submission.of(self.dossier.current_revision()).digest,
            place=self.team.service.place,
            received_on=_days_ago(20),
            condition="New and undamaged",
        )
        return self

    def check_production(self) -> Self:
        notes = "Quality manual, control plan and end-of-line test records"
        production_check_record(
            dossier=self.dossier,
            by=self.team.officer,
            checked_on=_days_ago(1),
            satisfactory=True,
            notes=notes,
        )
        return self

    def grant(self) -> Self:
        self.decision = approval_grant(dossier=self.dossier, by=self.team.officer, report=self.report.number)
        return self

    def through(self, last: str) -> Self:
        """Take every step up to and including the one named."""
        steps = [
            self.open,
            self.describe,
            self.apply,
            self.test,
            self.sign,
            self.check_production,
            self.grant,
        ]
        for step in steps[: [each.__name__ for each in steps].index(last) + 1]:
            step()
        return self


def sketch(subject: str, suffix: str = "png") -> "ContentFile[bytes]":
    """A stand-in for a drawing or a scanned record, which says that it is one."""
    picture = Image.new("L", (720, 400), "white")
    pen = ImageDraw.Draw(picture)
    pen.rectangle((10, 10, 709, 389), outline=60, width=2)
    for left in range(80, 640, 70):
        pen.rounded_rectangle((left, 80, left + 60, 260), 8, outline=60, fill=235, width=2)
    pen.text((360, 320), f"Fictional: {subject.replace('_', ' ')}", fill=40, anchor="mm", font_size=28)
    picture.save(content := io.BytesIO(), suffix)
    return ContentFile(content.getvalue(), name=f"{subject}.{suffix}")


def _days_ago(days: int) -> datetime.date:
    return timezone.localdate() - datetime.timedelta(days=days)
