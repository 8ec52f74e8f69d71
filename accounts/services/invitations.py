from datetime import timedelta

from django.conf import settings
from django.core.cache import cache
from django.core.exceptions import ValidationError
from django.core.mail import send_mail
from django.db import transaction
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from accounts.credentials import digest_of, new_secret
from accounts.models import Invitation, Membership, Organisation, Role, User
from accounts.selectors import lacks_manager, open_invitations
from accounts.services.guards import lock, record, require_administrator, require_role
from accounts.services.memberships import membership_add
from accounts.services.users import user_create
from web.errors import NotAllowed, Refusal

LIFETIME = timedelta(days=7)
# Bounds how much e-mail one person can make the installation send to strangers.
MOST_PER_DAY = 200


@transaction.atomic
def invitation_send(*, actor: User, organisation: Organisation, email: str, role: Role) -> Invitation:
    """Inviting an address again replaces its earlier link."""
    organisation = lock(organisation)
    _require_inviter(actor, organisation, role)
    secret = new_secret()
    invitation = Invitation(
        organisation=organisation,
        email=User.objects.normalize_email(email),
        role=role,
        invited_by=actor,
        digest=digest_of(secret),
        expires_at=timezone.now() + LIFETIME,
    )
    invitation.clean_fields()
    if organisation.memberships.filter(user__email=invitation.email).exists():
        raise ValidationError({"email": _("This person is already a member.")})
    organisation.invitations.filter(email=invitation.email).delete()
    _count_against_daily_limit(actor)
    invitation.save()
    words = {"email": invitation.email, "role": Role(role).label}
    record(actor, organisation, gettext_noop("Invited %(email)s to the role “%(role)s”"), words)
    _mail(invitation, secret)
    return invitation


@transaction.atomic
def invitation_revoke(*, actor: User, invitation: Invitation) -> None:
    organisation = lock(invitation.organisation)
    _require_inviter(actor, organisation, Role(invitation.role))
    invitation.delete()
    record(
        actor, organisation, gettext_noop("Revoked the invitation of %(email)s"), {"email": invitation.email}
    )


@transaction.atomic
def invitation_accept(*, invitation: Invitation, user: User) -> Membership:
    organisation = lock(invitation.organisation)
    if user.email != invitation.email:
        raise NotAllowed(_("This invitation is for another e-mail address."))
    used, _kinds = open_invitations().filter(pk=invitation.pk).delete()
    if not used:
        raise Refusal(_("This invitation has expired, or was used or revoked. Ask for a new one."))
    return membership_add(organisation=organisation, user=user, role=Role(invitation.role))


@transaction.atomic
def invitation_accept_as_newcomer(
    *, invitation: Invitation, name: str, password: str, time_zone: str
) -> User:
    lock(invitation.organisation)  # A form that is sent twice waits here.
    user = user_create(email=invitation.email, name=name, password=password, time_zone=time_zone)
    invitation_accept(invitation=invitation, user=user)
    return user


def _require_inviter(actor: User, organisation: Organisation, role: Role) -> None:
    """An administrator can only find a manager for an organisation that has none."""
    if actor.is_administrator and role == Role.MANAGER and lacks_manager(organisation):
        require_administrator(actor)
    else:
        require_role(actor, organisation, Role.MANAGER)


def _count_against_daily_limit(actor: User) -> None:
    key = f"invitations:{actor.pk}:{timezone.now().date()}"
    sent = cache.get(key, 0)
    if sent >= MOST_PER_DAY:
        raise Refusal(_("You have sent %(count)d invitations today. Send more tomorrow.") % {"count": sent})
    cache.set(key, sent + 1, timedelta(days=1).total_seconds())


def _mail(invitation: Invitation, secret: str) -> None:
    link = settings.BASE_URL.rstrip("/") + reverse("accounts:invitation", args=[secret])
    body = render_to_string("accounts/email/invitation.txt", {"invitation": invitation, "link": link})
    subject = _("Join %(organisation)s on Homologa") % {"organisation": invitation.organisation}
    send_mail(" ".join(subject.split()), body, None, [invitation.email])
