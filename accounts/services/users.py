from allauth.mfa.models import Authenticator
from cryptography.fernet import InvalidToken, MultiFernet
from django.conf import settings
from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.core.mail import send_mail
from django.db import transaction
from django.template.loader import render_to_string
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from accounts import audit
from accounts.credentials import second_factor_cipher
from accounts.models import User
from accounts.services.guards import record, require_administrator
from accounts.sessions import end_other_sessions
from accounts.setup import setup_key
from web.errors import Refusal


def user_create(
    *,
    email: str,
    name: str,
    password: str | None = None,
    time_zone: str = "UTC",
    is_administrator: bool = False,
) -> User:
    """With no password, the person signs in through OpenID Connect or asks for a reset."""
    if password is not None:
        try:
            validate_password(password, User(email=email, name=name))
        except ValidationError as error:
            raise ValidationError({"password": error}) from None
    return User.objects.create_user(
        email, password, name=name, time_zone=time_zone, is_administrator=is_administrator
    )


@transaction.atomic
def administrator_create_first(*, email: str, name: str, password: str, time_zone: str = "UTC") -> User:
    if setup_key() is None:
        raise Refusal(_("This installation already has an administrator."))
    return user_create(email=email, name=name, password=password, time_zone=time_zone, is_administrator=True)


def user_update(*, user: User, name: str, time_zone: str) -> User:
    user = User.objects.get(pk=user.pk)
    user.name, user.time_zone = name, time_zone
    user.clean_fields(exclude=["password"])
    user.save(update_fields=["name", "time_zone", "search_text"])
    return user


@transaction.atomic
def user_administer(*, actor: User, user: User, is_active: bool, is_administrator: bool) -> User:
    """Closing an account ends its sessions, tokens and invitations at once. What the person signed stays."""
    # Locking every administrator keeps two from demoting each other at once.
    list(User.objects.select_for_update(no_key=True).filter(is_administrator=True).order_by("pk"))
    require_administrator(actor)
    if user == actor and not (is_active and is_administrator):
        raise Refusal(_("You cannot take away your own access. Ask another administrator."))
    if is_active != user.is_active:
        text = (
            gettext_noop("Reopened the account of %(name)s")
            if is_active
            else gettext_noop("Closed the account of %(name)s")
        )
        _record_everywhere(actor, user, text)
    user.is_active, user.is_administrator = is_active, is_administrator
    user.save(update_fields=["is_active", "is_administrator"])
    audit.note(actor, f"made account {user.pk} active={is_active} administrator={is_administrator}")
    if not is_active:
        end_other_sessions(user)  # Or they would come back if the account were reopened.
        user.tokens.all().delete()
        user.invitations_sent.all().delete()
    return user


@transaction.atomic
def user_sign_out(*, actor: User, user: User) -> None:
    """End every session of the person's. Their tokens go on working."""
    require_administrator(actor)
    end_other_sessions(user)
    audit.note(actor, f"ended the sessions of account {user.pk}")


@transaction.atomic
def two_factor_reset(*, actor: User, user: User) -> None:
    """For someone who has lost both their authenticator and their recovery codes."""
    require_administrator(actor)
    if user == actor:
        raise Refusal(_("Change your own two-factor sign-in from your profile."))
    removed, _kinds = Authenticator.objects.filter(user=user).delete()
    if not removed:
        raise Refusal(_("%(name)s does not use two-factor sign-in.") % {"name": user})
    end_other_sessions(user)  # One may be open on the device that was lost.
    audit.note(actor, f"reset the second factor of account {user.pk}")
    _record_everywhere(actor, user, gettext_noop("Reset the two-factor sign-in of %(name)s"))
    body = render_to_string("accounts/email/two_factor_reset.txt", {"actor": actor})
    send_mail(_("Your two-factor sign-in was reset"), body, None, [user.email])


def second_factors_reencrypt(*, passphrase: str) -> int:
    """How many authenticator apps and sets of recovery codes are now under this passphrase."""
    cipher = MultiFernet([second_factor_cipher(each) for each in (passphrase, settings.SEAL_PASSPHRASE)])
    authenticators = Authenticator.objects.all()
    for each in authenticators:
        name = "secret" if each.type == Authenticator.Type.TOTP else "seed"
        try:
            each.data[name] = cipher.rotate(each.data[name]).decode()
        except InvalidToken:
            message = _("The passphrase does not open the second factor of %(name)s. Have it reset.")
            raise Refusal(message % {"name": each.user.email}) from None
        each.save(update_fields=["data"])
    return len(authenticators)


def _record_everywhere(actor: User, user: User, text: str) -> None:
    """Each of the person's organisations can see what an administrator did to its member."""
    for membership in user.memberships.select_related("organisation"):
        record(actor, membership.organisation, text, {"name": user})
