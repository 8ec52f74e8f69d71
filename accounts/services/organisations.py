from django.core.exceptions import ValidationError
from django.db import IntegrityError, transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from accounts.models import Organisation, Role, User
from accounts.selectors import has_two_factor
from accounts.services.guards import lock, record, require_administrator, require_role
from accounts.services.invitations import invitation_send
from accounts.signals import organisation_empowered
from web.errors import Conflict


@transaction.atomic
def organisation_create(
    *,
    actor: User,
    name: str,
    address: str,
    place: str = "",
    code: str = "",
    is_technical_service: bool = False,
    is_authority: bool = False,
    party_number: int | None = None,
    email: str = "",
) -> Organisation:
    """`email` is where its first manager's invitation goes."""
    require_administrator(actor)
    organisation = Organisation(
        name=name,
        address=address,
        place=place,
        code=code.upper(),
        is_technical_service=is_technical_service,
        is_authority=is_authority,
        party_number=party_number,
    )
    _save(organisation)
    record(actor, organisation, gettext_noop("Created the organisation"))
    if organisation.issues_documents:
        organisation_empowered.send(Organisation, organisation=organisation)
    if email:
        invitation_send(actor=actor, organisation=organisation, email=email, role=Role.MANAGER)
    return organisation


@transaction.atomic
def organisation_update(
    *,
    actor: User,
    organisation: Organisation,
    name: str,
    address: str,
    place: str,
    requires_two_factor: bool,
    version: int | None = None,
) -> Organisation:
    organisation = lock(organisation)
    require_role(actor, organisation, Role.MANAGER)
    if requires_two_factor and not has_two_factor(actor):
        message = _("Set up two-factor sign-in for yourself first, or you would be locked out.")
        raise ValidationError({"requires_two_factor": message})
    if organisation.issues_documents and name != organisation.name:
        message = _("Only the installation's administrator can rename a technical service or an authority.")
        raise ValidationError({"name": message})
    _change(
        actor,
        organisation,
        version,
        name=name,
        address=address,
        place=place,
        requires_two_factor=requires_two_factor,
    )
    return organisation


@transaction.atomic
def organisation_empower(
    *,
    actor: User,
    organisation: Organisation,
    name: str,
    place: str,
    code: str,
    is_technical_service: bool,
    is_authority: bool,
    party_number: int | None,
    version: int | None = None,
) -> Organisation:
    """Set what the organisation may issue, and under which name. A lost power ends its designations."""
    organisation = lock(organisation)
    require_administrator(actor)
    gains = (
        is_technical_service > organisation.is_technical_service or is_authority > organisation.is_authority
    )
    _change(
        actor,
        organisation,
        version,
        name=name,
        place=place,
        code=code.upper(),
        is_technical_service=is_technical_service,
        is_authority=is_authority,
        party_number=party_number,
    )
    if not is_technical_service:
        organisation.designations_held.all().delete()
    if not is_authority:
        organisation.designations_given.all().delete()
    if gains:
        organisation_empowered.send(Organisation, organisation=organisation)
    return organisation


def _change(actor: User, organisation: Organisation, version: int | None, **values: str | int | None) -> None:
    if version not in {None, organisation.version}:
        raise Conflict(
            _("Someone else changed this organisation meanwhile. Open it again to see their change.")
        )
    organisation.version += 1
    changed = {name: value for name, value in values.items() if getattr(organisation, name) != value}
    for name, value in changed.items():
        setattr(organisation, name, value)
    _save(organisation)
    for field in Organisation._meta.fields:
        if field.name in changed:
            value = changed[field.name]
            record(actor, organisation, _wording_for(value), {"item": field.verbose_name, "value": value})


def _wording_for(value: str | int | None) -> str:
    if isinstance(value, bool):
        return gettext_noop("Turned on “%(item)s”") if value else gettext_noop("Turned off “%(item)s”")
    return gettext_noop("Set “%(item)s” to %(value)s") if value else gettext_noop("Cleared “%(item)s”")


def _save(organisation: Organisation) -> None:
    organisation.clean_fields()
    errors = {}
    if organisation.issues_documents and not organisation.code:
        errors["code"] = _("A technical service or an authority needs a prefix for its numbers.")
    if organisation.is_authority and not organisation.place:
        errors["place"] = _("An authority's forms state where they were issued.")
    if organisation.party_number and not organisation.is_authority:
        errors["party_number"] = _("Only an authority acts for a contracting party.")
    if errors:
        raise ValidationError(errors)
    try:
        organisation.save()
    except IntegrityError:
        raise ValidationError({"code": _("Another organisation has this prefix.")}) from None
