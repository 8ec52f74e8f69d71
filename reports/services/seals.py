"""An organisation's manager replaces its seal key."""

from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from accounts.models import Organisation, Role, User
from accounts.services.guards import lock, record, require_role
from documents import keys
from documents.models import SealKey
from web.errors import Conflict, Refusal


def seal_replace(
    *, by: User, organisation: Organisation, replaces: str, pkcs12: bytes | None = None, password: str = ""
) -> SealKey:
    """Load a PKCS#12 file, or else generate a key. `replaces` is the fingerprint that the manager saw."""
    issuer = str(organisation.pk)
    with transaction.atomic():
        require_role(by, lock(organisation), Role.MANAGER)
        if not organisation.issues_documents:
            raise Refusal(_("Only an authority or a technical service has a seal."))
        current = keys.current_key(issuer)
        if replaces != (current.fingerprint if current else ""):
            raise Conflict(_("Someone else has just replaced the seal key."))
        if pkcs12 is None:
            key = keys.seal_key_generate(issuer=issuer, name=organisation.name)
        else:
            key = keys.seal_key_load(issuer=issuer, pkcs12=pkcs12, password=password)
        record(by, organisation, gettext_noop("Replaced the seal key with %(key)s."), {"key": key})
        return key
