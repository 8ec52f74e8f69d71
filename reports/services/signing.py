"""Signing a test report, and taking one back to replace it."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from accounts.models import Role, User
from documents.errors import NoUsableKey
from documents.keys import require_usable_key
from dossiers.models import Counter, Dossier, Revision, Side, Stage
from dossiers.printing import require_printable
from dossiers.steps import acting_organisation, require_reason, step_on
from jobs.services import job_enqueue
from reports.models import Report, Run
from reports.selectors import latest_report
from reports.statement import Submission, state_report
from reports.tasks import report_issue
from rules.rulebook import Ending
from rules.verdict import Outcome, Status
from web.dates import is_future
from web.errors import Conflict, NotAllowed, Refusal
from web.languages import translated
from web.text import fold

REOPENABLE = [Stage.DECISION, Stage.REPORTED]


@dataclass(frozen=True)
class Obstacle:
    """Why nobody can sign yet. `field` is in the entry form of `requirement`."""

    message: str
    requirement: str = ""
    title: str = ""
    field: str = ""

    def __str__(self) -> str:
        return f"{translated(self.title)}: {self.message}" if self.title else self.message


def report_sign(
    *,
    dossier: Dossier,
    by: User,
    digest: str,
    place: str,
    received_on: datetime.date,
    condition: str,
    remarks: str = "",
    replacement_reason: str = "",
) -> Report:
    """Freeze the evidence that the signatory saw, known by its `digest`. A failure is reported too.

    Without a `replacement_reason`, a replacement gives the one for which the dossier went back to testing.
    """
    with step_on(dossier, by, Side.TECHNICAL_SERVICE, stages=[Stage.TESTING], role=Role.SIGNATORY) as step:
        service, submission = step.organisation, Submission.of(step.revision)
        assert service is not None
        if digest != submission.digest:
            raise Conflict(_("The evidence has changed since you read it. Read it again before you sign."))
        if reason := partiality(step.revision, by):
            raise NotAllowed(reason)
        if obstacles := signing_obstacles(dossier, submission):
            raise Refusal(" ".join(map(str, obstacles)))

        statement = state_report(step.revision, submission) | {
            "signatory": by.name,
            "place": place.strip(),
            "received_on": received_on,
            "condition": condition.strip(),
            "remarks": remarks.strip(),
        }
        if replaced := latest_report(step.revision):
            reason = replacement_reason.strip() or reason_for_replacing(replaced)
            statement["replaces"] = {"number": replaced.number, "reason": reason}
        _check_particulars(statement)
        verdict = submission.verdict.as_json()
        require_printable(statement, submission.document, verdict)

        now = timezone.now()
        series = f"{service.code}-TR-{now.year}"
        number = f"{series}-{Counter.draw(series):04}"
        report = Report.objects.create(
            dossier=dossier,
            revision=step.revision,
            technical_service=service,
            number=number,
            replaces=replaced,
            document=submission.document,
            verdict=verdict,
            statement=statement,
            evidence_digest=digest,
            signed_by=by,
            signed_at=now,
            result=submission.verdict.status,
            search_text=fold(number, dossier.reference, dossier.name, dossier.manufacturer.name),
        )
        report.runs.set(submission.runs)
        Run.objects.filter(reports=report).update(is_signed=True)

        step.move_to(Stage.REPORTED if dossier.book.ending is Ending.REPORT else Stage.DECISION)
        step.make_findable(report.search_text)
        step.record("signed", gettext_noop("signed test report %(number)s"), number=number, digest=digest)
        job_enqueue(report_issue, scope=str(dossier.pk), report_id=report.pk)
        return report


def _check_particulars(statement: Mapping[str, Any]) -> None:
    faults = {
        name: _("A test report must state this.") for name in ("place", "condition") if not statement[name]
    }
    if "replaces" in statement and not statement["replaces"]["reason"]:
        faults["replacement_reason"] = _("Say why the earlier report is replaced.")
    new_runs = (run for run in statement["runs"] if run["requirement"] not in statement["carried_over"])
    first_test = min((run["tested_on"] for run in new_runs if run["tested_on"]), default=None)
    if is_future(statement["received_on"]):
        faults["received_on"] = _("The date of receipt cannot lie in the future.")
    elif first_test and first_test < statement["received_on"]:
        faults["received_on"] = _("A test is dated %(day)s, before the samples were received.") % {
            "day": first_test
        }
    if faults:
        raise ValidationError(faults)


def reason_for_replacing(report: Report) -> str:
    since = report.dossier.events.filter(at__gte=report.signed_at, verb__in=["reopened", "sent_back"]).first()
    return str(since.details.get("reason", "")) if since else ""


def partiality(revision: Revision, person: User) -> str:
    """Why this signatory must leave the report to another, if so."""
    dossier = revision.dossier
    # A report that leads to no approval may come from the maker's own laboratory.
    if dossier.book.ending is not Ending.REPORT and acting_organisation(
        dossier, person, Side.APPLICANT, role=Role.VIEWER
    ):
        return _("You act for the applicant, so another person must sign.")
    if entered_part_of(revision, person):
        return _("You entered some of these results, so a second person must sign them.")
    return ""


def entered_part_of(revision: Revision, person: User) -> bool:
    """Results carried over from an earlier revision have had their second person already."""
    own = Run.objects.filter(uses__revision=revision, entered_by=person)
    return own.exclude(reports__revision__number__lt=revision.number).exists()


def signing_obstacles(dossier: Dossier, submission: Submission) -> list[Obstacle]:
    obstacles = []
    outcomes = submission.verdict.requirements
    # One failure settles the verdict, so the remaining tests need not be done.
    if submission.verdict.status not in (Status.PASS, Status.FAIL):
        obstacles += [
            _unsettled(each)
            for each in outcomes.values()
            if each.status in (Status.INVALID, Status.INCOMPLETE)
        ] or [Obstacle(_("No requirement applies, so there is nothing to report."))]
    for run in submission.runs:
        outcome = outcomes.get(run.requirement)
        if outcome and outcome.applies and not (run.sample and run.tested_on):
            field = "tested_on" if run.sample else "sample"
            obstacles.append(
                Obstacle(_("The sample and the date are needed."), outcome.key, outcome.title, field)
            )
    return obstacles + service_obstacles(dossier)


def service_obstacles(dossier: Dossier) -> list[Obstacle]:
    """Those that lie with the technical service, whatever the evidence."""
    obstacles = []
    if not is_designated(dossier):
        obstacles.append(
            Obstacle(_("The authority has not designated this technical service for the rulebook."))
        )
    if dossier.technical_service_id:
        try:
            require_usable_key(str(dossier.technical_service_id))
        except NoUsableKey as error:
            obstacles.append(Obstacle(str(error)))
    return obstacles


def _unsettled(outcome: Outcome) -> Obstacle:
    finding = next((each for each in outcome.findings if each.status is outcome.status), None)
    if finding is None:
        return Obstacle(_("Nothing has been checked."), outcome.key, outcome.title)
    path, inputs = finding.field or "", f"tests.{outcome.key}."
    field = path.removeprefix(inputs) if path.startswith(inputs) else ""
    return Obstacle(translated(finding.message), outcome.key, outcome.title, field)


def is_designated(dossier: Dossier) -> bool:
    """A dossier that ends in a report has no authority, and so needs no designation."""
    return (
        dossier.authority is None
        or dossier.authority.designations_given.filter(
            technical_service_id=dossier.technical_service_id, rulebook=dossier.rulebook
        ).exists()
    )


def report_reopen(*, dossier: Dossier, by: User, reason: str) -> None:
    """Go back to testing. The signed report stands until its replacement is signed."""
    with step_on(dossier, by, Side.TECHNICAL_SERVICE, stages=REOPENABLE, role=Role.SIGNATORY) as step:
        reason = require_reason(reason)
        require_printable(reason)
        step.move_to(Stage.TESTING)
        step.record("reopened", gettext_noop("took the report back to replace it: %(reason)s"), reason=reason)
