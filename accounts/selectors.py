"""Who acts for which organisation, read anew for each request so that removal is immediate."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from uuid import UUID

from allauth.mfa.models import Authenticator
from django.conf import settings
from django.contrib.auth.models import AnonymousUser
from django.core.exceptions import ValidationError
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.credentials import digest_of
from accounts.models import Accreditation, Designation, Invitation, Membership, Organisation, Role, User

_remembered: ContextVar[dict[object, list[Membership]] | None] = ContextVar("memberships", default=None)


def memberships_in_force() -> QuerySet[Membership]:
    return _in_force(_required_of_everyone()).all()


@cache
def _in_force(required_of_everyone: bool) -> QuerySet[Membership]:
    """The query is built once, and only its copies are run."""
    protected = Exists(_authenticator_apps().filter(user=OuterRef("user")))
    counts = protected if required_of_everyone else Q(organisation__requires_two_factor=False) | protected
    return Membership.objects.filter(counts, user__is_active=True)


def _required_of_everyone() -> bool:
    return settings.TWO_FACTOR_REQUIRED_OF == "everyone"


def administers(user: User) -> bool:
    """An administrator's powers are in force only with two-factor sign-in, where that is required."""
    return user.is_administrator and (settings.TWO_FACTOR_REQUIRED_OF == "nobody" or has_two_factor(user))


@contextmanager
def remembering_memberships(remember: bool) -> Iterator[None]:
    """A page asks for its reader's memberships many times. A change has to read them under its lock."""
    before = _remembered.set({} if remember else None)
    try:
        yield
    finally:
        _remembered.reset(before)


def memberships_of(user: User | AnonymousUser) -> list[Membership]:
    """Those in force, oldest first, each with its organisation."""
    if user.pk is None:
        return []
    known = _remembered.get()
    if known is None:
        known = {}
    if user.pk not in known:
        own = memberships_in_force().filter(user_id=user.pk)
        known[user.pk] = list(own.select_related("organisation").order_by("pk"))
    return list(known[user.pk])


def role_in(user: User | AnonymousUser, organisation_id: UUID | None) -> Role | None:
    own = memberships_of(user) if organisation_id else []
    return next((Role(each.role) for each in own if each.organisation_id == organisation_id), None)


def organisation_ids(user: User | AnonymousUser, at_least: Role = Role.VIEWER) -> list[UUID]:
    return [each.organisation_id for each in memberships_of(user) if each.role >= at_least]


def members(organisation_id: UUID, at_least: Role = Role.VIEWER) -> QuerySet[User]:
    """The people who can act for the organisation now, and so may be told of its business."""
    found = memberships_in_force().filter(organisation_id=organisation_id, role__gte=at_least)
    return User.objects.filter(pk__in=found.values("user_id"))


def has_two_factor(user: User) -> bool:
    return _authenticator_apps().filter(user=user).exists()


def people() -> QuerySet[User]:
    """Every account, each saying whether it `has_two_factor`."""
    return User.objects.annotate(has_two_factor=Exists(_authenticator_apps().filter(user=OuterRef("pk"))))


def memberships_in(organisation: Organisation) -> QuerySet[Membership]:
    """In force or not, managers first, each saying whether its person `has_two_factor`."""
    found = organisation.memberships.select_related("user").order_by("-role", "user__name", "pk")
    return found.annotate(has_two_factor=Exists(_authenticator_apps().filter(user=OuterRef("user"))))


def awaiting_two_factor(user: User) -> QuerySet[Organisation]:
    """The person's organisations that stay closed to them until they set up two-factor sign-in."""
    own = Organisation.objects.filter(
        ~Exists(_authenticator_apps().filter(user=user)), memberships__user=user
    )
    return own if _required_of_everyone() else own.filter(requires_two_factor=True)


def lacks_two_factor(user: User) -> bool:
    """Whether anything is closed to the person for want of it."""
    return (user.is_administrator and not administers(user)) or awaiting_two_factor(user).exists()


def organisations_open_to(user: User) -> QuerySet[Organisation]:
    if administers(user):
        return Organisation.objects.all()
    return Organisation.objects.filter(pk__in=organisation_ids(user))


def organisation_with(identifier: UUID) -> Organisation:
    """For an identifier that one organisation has handed to another."""
    try:
        return Organisation.objects.get(pk=identifier)
    except Organisation.DoesNotExist:
        raise ValidationError(_("No organisation has this identifier."), "does_not_exist") from None


def oversees(user: User, organisation: Organisation) -> bool:
    """Whether the person may see its invitations, its history and who has two-factor sign-in."""
    return administers(user) or role_in(user, organisation.pk) == Role.MANAGER


def directory() -> QuerySet[Organisation]:
    """Technical services and authorities are public bodies: everyone who is signed in can look them up."""
    return Organisation.objects.filter(Q(is_technical_service=True) | Q(is_authority=True))


def accreditations_of(organisation: Organisation) -> QuerySet[Accreditation]:
    """Those it has given and those it holds."""
    found = Accreditation.objects.filter(Q(manufacturer=organisation) | Q(representative=organisation))
    return found.select_related("manufacturer", "representative").order_by("manufacturer", "representative")


def designations_of(organisation: Organisation) -> QuerySet[Designation]:
    """Those it has given and those it holds."""
    found = Designation.objects.filter(Q(authority=organisation) | Q(technical_service=organisation))
    return found.select_related("authority", "technical_service").order_by(
        "authority", "technical_service", "rulebook"
    )


def lacks_manager(organisation: Organisation) -> bool:
    return not organisation.memberships.filter(role=Role.MANAGER, user__is_active=True).exists()


def open_invitations() -> QuerySet[Invitation]:
    return Invitation.objects.filter(expires_at__gt=timezone.now())


def invitation_with(secret: str) -> Invitation | None:
    return (
        open_invitations()
        .select_related("organisation", "invited_by")
        .filter(digest=digest_of(secret))
        .first()
    )


def _authenticator_apps() -> QuerySet[Authenticator]:
    apps: QuerySet[Authenticator] = Authenticator.objects.filter(type=Authenticator.Type.TOTP)
    return apps
