"""Signing in. docs/people.md lists what the environment can set."""

import os
from collections.abc import Mapping
from typing import Any
from urllib.parse import urlsplit

from django.core.exceptions import ImproperlyConfigured

from homologa.settings.environment import choice, existing_file, flag, integer

_PRODUCTION = flag("HOMOLOGA_PRODUCTION")


def openid_providers(environment: Mapping[str, str]) -> list[dict[str, Any]]:
    names = ["HOMOLOGA_OIDC_ISSUER", "HOMOLOGA_OIDC_CLIENT_ID", "HOMOLOGA_OIDC_CLIENT_SECRET"]
    missing = [name for name in names if not environment.get(name)]
    if missing == names:
        return []
    if missing:
        raise ImproperlyConfigured(f"OpenID Connect is only partly set up: also set {' and '.join(missing)}.")
    issuer, client_id, secret = (environment[name] for name in names)
    address = urlsplit(issuer)
    # The provider's keys are trusted because they come over TLS.
    if address.scheme != "https" and (
        address.scheme != "http" or address.hostname not in {"127.0.0.1", "localhost"}
    ):
        raise ImproperlyConfigured("HOMOLOGA_OIDC_ISSUER must begin with https://.")
    return [
        {
            "provider_id": "sso",
            "name": environment.get("HOMOLOGA_OIDC_NAME") or address.hostname,
            "client_id": client_id,
            "secret": secret,
            "settings": {"server_url": issuer.rstrip("/"), "oauth_pkce_enabled": True},
        }
    ]


ACCOUNTS_APPS = [
    "accounts",
    "allauth",
    "allauth.account",
    "allauth.mfa",
    "allauth.socialaccount",
    "allauth.socialaccount.providers.openid_connect",
    "allauth.usersessions",
    "django.contrib.auth",
    "django.contrib.contenttypes",
]
ACCOUNTS_MIDDLEWARE = [
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "accounts.middleware.session_lifetime",
    "web.limits.page_rate",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "allauth.account.middleware.AccountMiddleware",
    "accounts.middleware.own_time_zone",
    "accounts.middleware.two_factor_reminder",
]

AUTH_USER_MODEL = "accounts.User"
AUTHENTICATION_BACKENDS = ["allauth.account.auth_backends.AuthenticationBackend"]
LOGIN_URL = "account_login"
LOGIN_REDIRECT_URL = "/"
LOGOUT_REDIRECT_URL = "account_login"

# OWASP ASVS level 2: length and no known password, but no rules of composition; sign in again after 12 hours.
_VALIDATORS = "django.contrib.auth.password_validation"
AUTH_PASSWORD_VALIDATORS: list[dict[str, Any]] = [
    {"NAME": f"{_VALIDATORS}.MinimumLengthValidator", "OPTIONS": {"min_length": 12}},
    {"NAME": "accounts.passwords.CommonPasswordValidator"},
    {
        "NAME": f"{_VALIDATORS}.UserAttributeSimilarityValidator",
        "OPTIONS": {"user_attributes": ["name", "email"]},
    },
    {"NAME": "accounts.passwords.GuessablePasswordValidator"},
    {"NAME": "accounts.passwords.ContextPasswordValidator"},
]
if _breached := existing_file("HOMOLOGA_BREACHED_PASSWORDS"):
    AUTH_PASSWORD_VALIDATORS.append(
        {"NAME": "accounts.passwords.BreachedPasswordValidator", "OPTIONS": {"password_list_path": _breached}}
    )
PASSWORD_RESET_TIMEOUT = 60 * 60
SESSION_COOKIE_AGE = 12 * 60 * 60
SESSION_IDLE_MINUTES = integer("HOMOLOGA_IDLE_MINUTES", 30, least=5)
TWO_FACTOR_REQUIRED_OF = choice(
    "HOMOLOGA_TWO_FACTOR",
    ["administrators", "everyone"] if _PRODUCTION else ["nobody", "administrators", "everyone"],
    "administrators" if _PRODUCTION else "nobody",
)
CONFIRM_WEIGHTY_STEPS = _PRODUCTION

ACCOUNT_ADAPTER = "accounts.adapters.AccountAdapter"
ACCOUNT_FORMS = {"login": "accounts.adapters.SignInForm"}
ACCOUNT_USER_MODEL_USERNAME_FIELD = None
ACCOUNT_LOGIN_METHODS = {"email"}
ACCOUNT_SIGNUP_ENABLED = False
ACCOUNT_SIGNUP_FIELDS = ["email*", "password1*"]
ACCOUNT_EMAIL_VERIFICATION = "none"
ACCOUNT_EMAIL_NOTIFICATIONS = True
ACCOUNT_EMAIL_SUBJECT_PREFIX = ""
ACCOUNT_EMAIL_UNKNOWN_ACCOUNTS = False
ACCOUNT_REAUTHENTICATION_REQUIRED = True
ACCOUNT_SESSION_REMEMBER = False
ACCOUNT_RATE_LIMITS = {"login_failed": "10/m/ip,5/5m/key", "reset_password": "10/m/ip,3/15m/key"}

MFA_ADAPTER = "accounts.adapters.TwoFactorAdapter"
MFA_SUPPORTED_TYPES = ["totp", "recovery_codes"]
MFA_TOTP_ISSUER = "Homologa"
MFA_TOTP_TOLERANCE = 1

SOCIALACCOUNT_ADAPTER = "accounts.adapters.OpenIDAdapter"
SOCIALACCOUNT_PROVIDERS = {"openid_connect": {"APPS": openid_providers(os.environ)}}
# allauth matches an account only by an address that the provider says it has verified.
SOCIALACCOUNT_EMAIL_AUTHENTICATION = True
SOCIALACCOUNT_EMAIL_AUTHENTICATION_AUTO_CONNECT = True
