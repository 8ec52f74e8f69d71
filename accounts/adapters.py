"""Where django-allauth is told how this product differs."""

from typing import Any

from allauth.account.adapter import DefaultAccountAdapter
from allauth.account.forms import LoginForm
from allauth.mfa.adapter import DefaultMFAAdapter
from allauth.socialaccount.adapter import DefaultSocialAccountAdapter
from allauth.socialaccount.models import SocialLogin
from allauth.socialaccount.providers.oauth2.client import OAuth2Error
from allauth.socialaccount.providers.openid_connect.views import OpenIDConnectOAuth2Adapter
from django.conf import settings
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext as _

from accounts import selectors, services
from accounts.credentials import second_factor_cipher
from accounts.models import User


class SignInForm(LoginForm):  # type: ignore[misc]
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["login"].label = _("E-mail address")
        self.fields["password"].help_text = ""
        for field in self.fields.values():
            field.widget.attrs.pop("placeholder", None)


class AccountAdapter(DefaultAccountAdapter):  # type: ignore[misc]
    def is_open_for_signup(self, request: HttpRequest) -> bool:
        return False

    def get_login_redirect_url(self, request: HttpRequest) -> str:
        if request.user.is_authenticated and selectors.lacks_two_factor(request.user):
            return reverse("accounts:profile")
        return str(super().get_login_redirect_url(request))

    def get_password_change_redirect_url(self, request: HttpRequest) -> str:
        return reverse("accounts:profile")

    def add_message(
        self, request: HttpRequest, level: int, message_template: str = "", *args: Any, **kwargs: Any
    ) -> None:
        # The page that follows shows well enough that one is signed in.
        if message_template != "account/messages/logged_in.txt":
            super().add_message(request, level, message_template, *args, **kwargs)


class TwoFactorAdapter(DefaultMFAAdapter):  # type: ignore[misc]
    """A copy of the database alone does not give away anyone's second factor."""

    # Unlike the secret key, the seals' passphrase has to last as long as the data does.
    def encrypt(self, text: str) -> str:
        return second_factor_cipher(settings.SEAL_PASSPHRASE).encrypt(text.encode()).decode()

    def decrypt(self, encrypted_text: str) -> str:
        return second_factor_cipher(settings.SEAL_PASSPHRASE).decrypt(encrypted_text).decode()


class StrictOpenID(OpenIDConnectOAuth2Adapter):  # type: ignore[misc]
    """allauth believes whatever comes over TLS. This also wants an ID token that our issuer signed."""

    def complete_login(self, request: HttpRequest, app: Any, token: Any, **kwargs: Any) -> SocialLogin:
        if str(self.openid_config.get("issuer")).rstrip("/") != app.settings["server_url"]:
            raise OAuth2Error("The provider names another issuer.")
        self.did_fetch_access_token = False  # Or the signature would not be checked.
        login = super().complete_login(request, app, token, **kwargs)
        if str(login.account.extra_data.get("id_token", {}).get("sub")) != login.account.uid:
            raise OAuth2Error("No ID token names this person.")
        return login


class OpenIDAdapter(DefaultSocialAccountAdapter):  # type: ignore[misc]
    def get_requests_session(self) -> Any:
        session = super().get_requests_session()
        session.max_redirects = 0  # A redirect could take the client's secret elsewhere, or out of TLS.
        return session

    def pre_social_login(self, request: HttpRequest, sociallogin: SocialLogin) -> None:
        """Someone invited needs no password of ours, if the provider has verified the invited address."""
        if sociallogin.state.get("process") != "login":
            # Nobody links another identity to an account that happens to be signed in.
            raise PermissionDenied
        if sociallogin.is_existing:
            return
        for address in sociallogin.email_addresses:
            email = User.objects.normalize_email(address.email)
            invited = selectors.open_invitations().filter(email=email).exists()
            if address.verified and invited and not User.objects.filter(email=email).exists():
                name = sociallogin.account.get_provider_account().get_user_data().get("name") or email
                sociallogin.connect(request, services.user_create(email=email, name=str(name)[:200]))
                return
