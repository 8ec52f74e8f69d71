"""A manager looks after the organisation's seal key."""

import pytest
from cryptography.hazmat.primitives.serialization import BestAvailableEncryption, pkcs12
from django.core.files.base import ContentFile
from django.urls import reverse
from django.utils import timezone

from accounts.models import Membership, Role
from documents import certificates, keys
from documents.models import SealKey
from tests.accounts.helpers import confirm


@pytest.fixture
def key(cast, client):
    Membership.objects.filter(user=cast.officer).update(role=Role.MANAGER)
    client.force_login(cast.officer)
    confirm(client)
    return keys.seal_key_ensure(issuer=str(cast.authority.pk), name=cast.authority.name)


def test_a_second_click_does_not_rotate_again_and_old_seals_stay_verifiable(client, key):
    assert key.fingerprint in client.get(reverse("seals"), follow=True).text
    for _ in range(2):
        client.post(reverse("seal-rotate", args=[key.issuer]), {"replaces": key.fingerprint})
    assert SealKey.objects.count() == 2
    assert (
        client.get(reverse("seal-certificate", args=[key.issuer])).getvalue().count(b"BEGIN CERTIFICATE") == 2
    )


def test_a_key_is_loaded_only_with_its_password(cast, client, key):
    own = certificates.generate("Our own seal", timezone.now())
    file = pkcs12.serialize_key_and_certificates(
        b"seal", own.private_key, own.chain[0], own.chain[1:], BestAvailableEncryption(b" open ")
    )

    def load(content, password):
        typed = {
            "file": ContentFile(content, name="seal.p12"),
            "password": password,
            "replaces": key.fingerprint,
        }
        return client.post(reverse("seal", args=[key.issuer]), typed)

    assert list(load(b"no key", " open ").context["form"].errors) == ["file"]
    assert list(load(file, "shut").context["form"].errors) == ["password"]
    assert keys.current_key(key.issuer) == key
    load(file, " open ")
    assert keys.require_usable_key(key.issuer).subject == "Our own seal"
    assert "Our own seal" in cast.authority.changes.first().text


def test_a_key_is_replaced_only_after_confirming_and_no_password_waits_in_the_session(cast, client, key):
    client.logout()
    client.force_login(cast.officer)
    typed = {
        "file": ContentFile(b"a key", name="seal.p12"),
        "password": "sesame",
        "replaces": key.fingerprint,
    }
    assert client.post(reverse("seal", args=[key.issuer]), typed).url.startswith("/accounts/reauthenticate/")
    assert "sesame" not in str(dict(client.session))
    asked = client.post(reverse("seal-rotate", args=[key.issuer]), {"replaces": key.fingerprint})
    assert keys.current_key(key.issuer) == key
    confirm(client, asked.url)
    assert keys.current_key(key.issuer) != key


@pytest.mark.parametrize("person", ["signer", "applicant", "administrator"])
def test_nobody_but_its_manager_reaches_a_key(cast, client, key, person):
    Membership.objects.create(user=cast.signer, organisation=cast.authority, role=Role.SIGNATORY)
    client.force_login(getattr(cast, person))
    for name in ("seal", "seal-rotate", "seal-certificate"):
        assert client.post(reverse(name, args=[key.issuer]), {"replaces": key.fingerprint}).status_code == 404
    assert reverse("seals") not in client.get(reverse("reports")).text
