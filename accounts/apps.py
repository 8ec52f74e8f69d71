from django.apps import AppConfig
from django.contrib.auth.signals import user_logged_in
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from web.navigation import Link, main, signed_out, user_menu


def administers(request: HttpRequest) -> bool:
    return request.user.is_authenticated and request.user.is_administrator


class AccountsConfig(AppConfig):
    name = "accounts"

    def ready(self) -> None:
        from allauth.account.signals import authentication_step_completed, password_reset
        from allauth.mfa.signals import authenticator_added, authenticator_removed, authenticator_reset

        from accounts import audit
        from accounts.sessions import (
            end_other_sessions,
            note_language,
            note_sign_in,
            renew_key,
            revoke_tokens,
        )

        audit.listen()
        user_logged_in.connect(note_sign_in)
        user_logged_in.connect(note_language)
        authentication_step_completed.connect(renew_key)
        password_reset.connect(revoke_tokens)
        for change in (authenticator_added, authenticator_removed, authenticator_reset):
            change.connect(end_other_sessions)
        main.add(Link(_("Directory"), "accounts:directory", "world", order=80))
        main.add(
            Link(_("Administration"), "accounts:administration", "settings", order=90, visible=administers)
        )
        user_menu.add(Link(_("Profile"), "accounts:profile", "user", order=10))
        user_menu.add(Link(_("My organisation"), "accounts:organisations", "building", order=20))
        user_menu.add(Link(_("API tokens"), "accounts:tokens", "key", order=30))
        user_menu.add(Link(_("Sign out"), "account_logout", "logout", order=99, post=True))
        user_menu.add(Link(_("Sign in"), "account_login", "login", visible=signed_out))
