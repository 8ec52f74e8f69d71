"""Whether a vehicle can rest on the REESS approval that it cites (R100 5.2.1.1)."""

from uuid import UUID

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from approval.models import Approval, Decision
from approval.readiness import Blocker
from dossiers.models import Dossier, Revision, Side
from reess.models import ReessType
from rules.characteristics.reess import Reess
from rules.fields import describe
from vehicles.models import Citation
from web.languages import translated

CITATION_FIELD = "tests.reess.approval"

# What makes the declared REESS the approved one, or decides which of the vehicle's requirements apply.
ESSENTIAL_FIGURES = (
    "nominal_voltage_v",
    "working_voltage_v",
    "capacity_ah",
    "max_current_a",
    "mass_kg",
    "electrolyte",
    "flammable_electrolyte",
    "open_type",
    "removable",
    "for_stand",
    "for_passenger_compartment",
)


def can_cite(dossier: Dossier) -> bool:
    return dossier.subject == Dossier.Subject.VEHICLE and any(
        requirement.key == "reess" for requirement in dossier.part.requirements
    )


def citation_of(revision: Revision) -> Citation | None:
    is_vehicle = revision.dossier.subject == Dossier.Subject.VEHICLE
    return Citation.objects.filter(revision=revision).first() if is_vehicle else None


def approvals_under(key: str) -> QuerySet[Approval]:
    """The approval with this key, if the register holds it."""
    series, _slash, sequence = key.rpartition("/")
    if not (sequence.isdecimal() and len(sequence) <= 6):
        return Approval.objects.none()
    return Approval.objects.filter(series=series, sequence=int(sequence))


def lock_cited(key: str) -> Approval | None:
    """Hold off a withdrawal until the caller commits. Take it after the dossier's lock, never before."""
    return approvals_under(key).select_for_update(no_key=True).first()


def cited_decision(approval: Approval, number: str) -> Decision | None:
    """What was approved under one extension's number."""
    return approval.decisions.filter(kind__in=Decision.APPROVING, number=number).last()


def lapsed_citation(revision: Revision) -> Approval | None:
    """The cited approval, where the register says that it no longer stands."""
    citation = citation_of(revision)
    if citation is None:
        return None
    return approvals_under(citation.key).exclude(status=Approval.Status.GRANTED).first()


def citation_blockers(revision: Revision, *, in_draft: bool = False) -> list[Blocker]:
    """By the register as it is now, whatever the citation copied from it.

    A draft is not compared with another holder's figures, or its applicant could find them by trial.
    """
    citation = citation_of(revision)
    approval = approvals_under(citation.key).first() if citation else None
    if citation is None or approval is None:
        return []
    names = {"number": citation.number, "status": approval.get_status_display().lower()}
    if approval.status != Approval.Status.GRANTED:
        return [Blocker(_("REESS approval %(number)s no longer stands: %(status)s.") % names, CITATION_FIELD)]
    if approval.dossier_id and not citation.is_local:
        message = _("The register has come to hold %(number)s since it was cited. Cite it again.")
        return [Blocker(message % names, CITATION_FIELD)]
    decision = cited_decision(approval, citation.number)
    if decision is None or (in_draft and not _applicants(revision.dossier) <= _applicants(decision.dossier)):
        return []
    # The approved figures are their holder's secret, so a message names the field alone.
    message = _("“%(label)s” differs from the REESS that %(number)s approved.")
    approved, declared = decision.document["reess"], ReessType.of(revision).values()
    return [
        Blocker(message % {**names, "label": translated(describe(Reess)[name].label)}, f"reess.{name}")
        for name in ESSENTIAL_FIGURES
        if name in approved and name in declared and approved[name] != declared[name]
    ]


def _applicants(dossier: Dossier) -> set[UUID]:
    return set(dossier.organisation_ids(Side.APPLICANT))
