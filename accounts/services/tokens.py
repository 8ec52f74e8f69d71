from datetime import timedelta

from django.core.exceptions import ValidationError
from django.core.mail import send_mail
from django.template.loader import render_to_string
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts import audit
from accounts.credentials import digest_of, new_secret
from accounts.models import Token, User
from web.errors import NotAllowed

USUAL_LIFETIME_DAYS = 90
LONGEST_LIFETIME_DAYS = 365
# Lets a secret scanner, or a person, tell what a stray token is.
PREFIX = "hml_"


def token_create(
    *, user: User, name: str, lifetime_days: int = USUAL_LIFETIME_DAYS, made_with: Token | None = None
) -> tuple[Token, str]:
    """The token and its secret, which cannot be read again.

    A token made with another ends when that one does, so a stolen token cannot renew itself.
    """
    if not 1 <= lifetime_days <= LONGEST_LIFETIME_DAYS:
        message = _("A token lasts from 1 to %(days)d days.") % {"days": LONGEST_LIFETIME_DAYS}
        raise ValidationError({"lifetime_days": message})
    secret = PREFIX + new_secret()
    expires_at = timezone.now() + timedelta(days=lifetime_days)
    if made_with:
        expires_at = min(expires_at, made_with.expires_at)
    token = Token(user=user, name=name, digest=digest_of(secret), expires_at=expires_at, made_with=made_with)
    token.clean_fields()
    token.save()
    audit.note(user, f"created the token {token.pk}")
    return token, secret


def token_revoke(*, actor: User, token: Token) -> None:
    if token.user_id != actor.pk:
        raise NotAllowed(_("Only its owner can revoke a token."))
    audit.note(actor, f"revoked the token {token.pk}")
    token.delete()


def token_announce(*, token: Token) -> None:
    """Tell its owner of a token made in a browser, since it outlasts a change of password."""
    body = render_to_string("accounts/email/token_created.txt", {"token": token})
    send_mail(_("A new API token was created"), body, None, [token.user.email])
