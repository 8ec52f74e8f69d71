from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from accounts.models import Membership, Organisation, Role, User
from accounts.selectors import members
from accounts.services.guards import lock, record, require_role
from web.errors import Refusal


@transaction.atomic
def membership_add(*, organisation: Organisation, user: User, role: Role) -> Membership:
    """Asks nobody's leave: pages and the API reach it only through an accepted invitation."""
    lock(organisation)
    if organisation.memberships.filter(user=user).exists():
        raise Refusal(_("%(name)s is already a member.") % {"name": user})
    record(user, organisation, gettext_noop("Joined with the role “%(role)s”"), {"role": Role(role).label})
    return Membership.objects.create(organisation=organisation, user=user, role=role)


@transaction.atomic
def membership_change(*, actor: User, membership: Membership, role: Role) -> Membership:
    organisation = lock(membership.organisation)
    require_role(actor, organisation, Role.MANAGER)
    membership = _as_it_stands(membership)
    if role == membership.role:
        return membership
    _step_down(membership)
    membership.role = role
    membership.clean_fields()
    membership.save(update_fields=["role"])
    words = {"name": membership.user, "role": Role(role).label}
    record(actor, organisation, gettext_noop("Gave %(name)s the role “%(role)s”"), words)
    return membership


@transaction.atomic
def membership_remove(*, actor: User, membership: Membership) -> None:
    """A manager can remove anyone, and anyone can leave."""
    organisation = lock(membership.organisation)
    if membership.user_id != actor.pk:
        require_role(actor, organisation, Role.MANAGER)
    membership = _as_it_stands(membership)
    _step_down(membership)
    membership.delete()
    wording = gettext_noop("Left") if membership.user == actor else gettext_noop("Removed %(name)s")
    record(actor, organisation, wording, {"name": membership.user})


def _as_it_stands(membership: Membership) -> Membership:
    try:
        return Membership.objects.select_related("user").get(pk=membership.pk)
    except Membership.DoesNotExist:
        raise Refusal(_("This person is no longer a member.")) from None


def _step_down(membership: Membership) -> None:
    if membership.role != Role.MANAGER:
        return
    if not members(membership.organisation_id, Role.MANAGER).exclude(pk=membership.user_id).exists():
        raise Refusal(
            _("%(name)s is the only manager who can act. Make someone else a manager first.")
            % {"name": membership.user}
        )
    # Otherwise a departing manager could come back through an invitation to another address of theirs.
    membership.organisation.invitations.filter(invited_by=membership.user).delete()
