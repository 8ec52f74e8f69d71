"""One organisation lets another act for it: as its representative, or as its technical service."""

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from accounts.models import Accreditation, Designation, Organisation, Role, User
from accounts.services.guards import lock, record, require_role
from rules.catalogue import RULEBOOKS
from web.errors import Refusal


@transaction.atomic
def accreditation_grant(
    *, actor: User, manufacturer: Organisation, representative: Organisation
) -> Accreditation:
    require_role(actor, lock(manufacturer), Role.SIGNATORY)
    if representative == manufacturer:
        raise ValidationError(
            {"representative": _("An organisation needs no accreditation to apply in its own name.")}
        )
    accreditation, is_new = Accreditation.objects.get_or_create(
        manufacturer=manufacturer, representative=representative
    )
    if is_new:
        record(
            actor,
            manufacturer,
            gettext_noop("Accredited %(name)s as a representative"),
            {"name": representative},
        )
    return accreditation


@transaction.atomic
def accreditation_revoke(*, actor: User, accreditation: Accreditation) -> None:
    manufacturer = lock(accreditation.manufacturer)
    require_role(actor, manufacturer, Role.SIGNATORY)
    accreditation.delete()
    record(
        actor,
        manufacturer,
        gettext_noop("Ended the accreditation of %(name)s"),
        {"name": accreditation.representative},
    )


@transaction.atomic
def designation_grant(
    *, actor: User, authority: Organisation, technical_service: Organisation, rulebook: str
) -> Designation:
    authority = lock(authority)
    require_role(actor, authority, Role.SIGNATORY)
    if not authority.is_authority:
        raise Refusal(_("Only an authority can designate a technical service."))
    if not Organisation.objects.filter(pk=technical_service.pk, is_technical_service=True).exists():
        raise ValidationError({"technical_service": _("This organisation is not a technical service.")})
    if rulebook not in RULEBOOKS:
        raise ValidationError({"rulebook": _("There is no such rulebook.")})
    designation, is_new = Designation.objects.get_or_create(
        authority=authority, technical_service=technical_service, rulebook=rulebook
    )
    if is_new:
        words = {"name": technical_service, "rulebook": designation.rulebook_title}
        record(actor, authority, gettext_noop("Designated %(name)s for %(rulebook)s"), words)
    return designation


@transaction.atomic
def designation_revoke(*, actor: User, designation: Designation) -> None:
    authority = lock(designation.authority)
    require_role(actor, authority, Role.SIGNATORY)
    designation.delete()
    words = {"name": designation.technical_service, "rulebook": designation.rulebook_title}
    record(actor, authority, gettext_noop("Ended the designation of %(name)s for %(rulebook)s"), words)
