from allauth.account.urls import urlpatterns as allauth_pages
from allauth.socialaccount import views as social
from django.urls import include, path

from accounts.views import (
    administration,
    directory,
    entrance,
    mandates,
    members,
    organisation,
    profile,
    sessions,
)

# An account comes from an invitation and keeps the address that was invited: no sign-up, no other addresses.
ALLAUTH_PAGES = {
    "account_change_password",
    "account_confirm_reauthentication_code",
    "account_inactive",
    "account_logout",
    "account_reauthenticate",
    "account_request_reauthentication_code",
    "account_reset_password",
    "account_reset_password_done",
    "account_reset_password_from_key",
    "account_reset_password_from_key_done",
    "account_set_password",
}

signing_in = [
    path("login/", entrance.SignIn.as_view(), name="account_login"),
    *(page for page in allauth_pages if page.name in ALLAUTH_PAGES),
    path("2fa/", include("allauth.mfa.urls")),
    path("oidc/cancelled/", social.login_cancelled, name="socialaccount_login_cancelled"),
    path("oidc/<slug:provider_id>/login/", entrance.openid_sign_in, name="openid_connect_login"),
    path("oidc/<slug:provider_id>/login/callback/", entrance.openid_callback, name="openid_connect_callback"),
]

of_organisation = [
    path("", organisation.details, name="organisation"),
    path("edit/", organisation.edit, name="organisation-edit"),
    path("powers/", administration.powers, name="organisation-powers"),
    path("history/", organisation.history, name="organisation-history"),
    path("members/", members.members, name="members"),
    path("members/<int:pk>/", members.role, name="member"),
    path("members/<int:pk>/remove/", members.remove, name="member-remove"),
    path("invitations/<uuid:pk>/revoke/", members.revoke_invitation, name="invitation-revoke"),
    path("representatives/", mandates.representatives, name="representatives"),
    path("representatives/<int:pk>/revoke/", mandates.revoke_accreditation, name="accreditation-revoke"),
    path("designations/", mandates.designations, name="designations"),
    path("designations/<int:pk>/revoke/", mandates.revoke_designation, name="designation-revoke"),
]

pages = [
    path("setup/<str:key>/", entrance.setup, name="setup"),
    path("invitations/<str:secret>/", entrance.invitation, name="invitation"),
    path("profile/", profile.profile, name="profile"),
    path("profile/invitations/<uuid:pk>/accept/", profile.accept_invitation, name="invitation-accept"),
    path("profile/sessions/", sessions.sessions, name="sessions"),
    path("profile/tokens/", profile.tokens, name="tokens"),
    path("profile/tokens/new/", profile.new_token, name="token-new"),
    path("profile/tokens/<uuid:pk>/revoke/", profile.revoke_token, name="token-revoke"),
    path("organisations/", organisation.own, name="organisations"),
    path("organisations/<uuid:organisation_id>/", include(of_organisation)),
    path("directory/", directory.Directory.as_view(), name="directory"),
    path("directory/<uuid:pk>/", directory.entry, name="directory-entry"),
    path("administration/", administration.Organisations.as_view(), name="administration"),
    path("administration/new/", administration.new_organisation, name="organisation-new"),
    path("administration/people/", administration.People.as_view(), name="people"),
    path("administration/people/<int:pk>/", administration.person, name="person"),
    path("administration/people/<int:pk>/reset/", administration.reset_two_factor, name="two-factor-reset"),
    path("administration/people/<int:pk>/sign-out/", administration.sign_out, name="person-sign-out"),
]

urlpatterns = [path("accounts/", include(signing_in)), path("", include((pages, "accounts")))]
