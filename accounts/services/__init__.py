"""Every change to people and organisations, for pages, the API and the demo alike."""

from accounts.services.invitations import (
    invitation_accept,
    invitation_accept_as_newcomer,
    invitation_revoke,
    invitation_send,
)
from accounts.services.mandates import (
    accreditation_grant,
    accreditation_revoke,
    designation_grant,
    designation_revoke,
)
from accounts.services.memberships import membership_add, membership_change, membership_remove
from accounts.services.organisations import organisation_create, organisation_empower, organisation_update
from accounts.services.tokens import token_announce, token_create, token_revoke
from accounts.services.users import (
    administrator_create_first,
    second_factors_reencrypt,
    two_factor_reset,
    user_administer,
    user_create,
    user_sign_out,
    user_update,
)

__all__ = [
    "accreditation_grant",
    "accreditation_revoke",
    "administrator_create_first",
    "designation_grant",
    "designation_revoke",
    "invitation_accept",
    "invitation_accept_as_newcomer",
    "invitation_revoke",
    "invitation_send",
    "membership_add",
    "membership_change",
    "membership_remove",
    "organisation_create",
    "organisation_empower",
    "organisation_update",
    "second_factors_reencrypt",
    "token_announce",
    "token_create",
    "token_revoke",
    "two_factor_reset",
    "user_administer",
    "user_create",
    "user_sign_out",
    "user_update",
]
