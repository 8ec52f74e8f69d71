import re
import time

from allauth.mfa.totp.internal import auth as totp
from django.contrib.auth import get_user
from django.urls import reverse

from tests.fixtures.accounts import PASSWORD


def sign_in(client, email, password=PASSWORD, **query):
    return client.post(reverse("account_login", query=query), {"login": email, "password": password})


def signed_in(client):
    return get_user(client).is_authenticated


def confirm(client, url=None):
    """Give the password again, at the address that a step led to."""
    return client.post(url or reverse("account_reauthenticate"), {"password": PASSWORD})


def give_two_factor(user):
    secret = totp.generate_totp_secret()
    totp.TOTP.activate(user, secret)
    return secret


def code_for(secret, periods_ahead=0):
    return totp.format_hotp_value(totp.hotp_value(secret, int(time.time()) // 30 + periods_ahead))


def path_in(message):
    return re.search(r"https?://[^/\s]+(/\S+)", message.body)[1]
