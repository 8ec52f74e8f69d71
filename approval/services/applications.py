"""Applying for approval."""

from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from accounts.models import Organisation, User
from approval.citing import citation_blockers
from approval.comparison import Comparison
from approval.readiness import Blocker, application_blockers
from approval.statement import state_pictures
from dossiers.models import Dossier, Revision, Side, Stage
from dossiers.printing import require_printable
from dossiers.steps import step_on
from reports.assembly import document_of
from reports.statement import state_parties
from rules.rulebook import Ending
from web.errors import Refusal
from web.languages import translated


def application_submit(
    *, dossier: Dossier, by: User, technical_service: Organisation, authority: Organisation | None = None
) -> None:
    """A rulebook that ends in a test report takes no authority. A change goes to the authority first."""
    with step_on(dossier, by, Side.APPLICANT, stages=[Stage.DRAFT]) as step:
        _require_competent(dossier, technical_service, authority)
        if blockers := submission_blockers(step.revision):
            raise Refusal(" ".join(blocker.message for blocker in blockers))
        dossier.technical_service, dossier.authority = technical_service, authority
        step.revision.applied_on = timezone.localdate()
        step.verdict_may_differ()
        document = document_of(step.revision).as_json()
        require_printable(document, state_parties(dossier), state_pictures(step.revision))
        if dossier.number:
            step.move_to(Stage.ASSESSMENT)
            wording = gettext_noop("notified %(authority)s of a change to the approved type")
        else:
            step.move_to(Stage.TESTING)
            wording = gettext_noop("applied, naming %(technical_service)s as technical service")
        step.record(
            "applied",
            wording,
            technical_service=technical_service.name,
            authority=authority.name if authority else None,
            submitted={name: value for name, value in document.items() if name != "tests"},
        )


def submission_blockers(revision: Revision) -> list[Blocker]:
    """All that stands between a draft, or a drafted change, and its application."""
    blockers = [*application_blockers(revision), *citation_blockers(revision, in_draft=True)]
    if revision.dossier.number and not Comparison.of(revision).differences:
        blockers.append(Blocker(_("Nothing differs from the approved type yet.")))
    return blockers


def _require_competent(dossier: Dossier, service: Organisation, authority: Organisation | None) -> None:
    book = dossier.book
    if not service.is_technical_service:
        raise ValidationError({"technical_service": _("This organisation is not a technical service.")})
    if dossier.technical_service_id not in (None, service.pk) and dossier.runs.exists():
        raise ValidationError({"technical_service": _("Tests are on file, so the technical service stays.")})
    if book.ending is Ending.REPORT:
        if authority:
            raise ValidationError({"authority": _("This rulebook ends in a test report, with no authority.")})
        return
    if authority is None or not authority.is_authority:
        raise ValidationError({"authority": _("Name a type approval authority.")})
    for name, body in (("technical_service", service), ("authority", authority)):
        if body.pk in dossier.organisation_ids(Side.APPLICANT):
            raise ValidationError({name: _("An applicant cannot test or approve its own type.")})
    if dossier.number and authority.pk != dossier.authority_id:
        raise ValidationError({"authority": _("A change goes to the authority that granted the approval.")})
    if book.ending is Ending.APPROVAL and authority.party_number is None:
        raise ValidationError({"authority": _("This authority acts for no party to the 1958 Agreement.")})
    if book.ending is Ending.CERTIFICATE and authority != service:
        raise ValidationError(
            {"authority": _("Under this rulebook the test agency both tests and approves.")}
        )
    if not authority.designations_given.filter(technical_service=service, rulebook=book.id).exists():
        message = _("%(authority)s has not designated this technical service for %(book)s.")
        raise ValidationError(
            {"technical_service": message % {"authority": authority, "book": translated(book.name)}}
        )
