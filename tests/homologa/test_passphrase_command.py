import pytest
from allauth.mfa.models import Authenticator
from allauth.mfa.recovery_codes.internal.auth import RecoveryCodes

from documents import keys
from documents.checks import check_passphrase
from documents.errors import NoUsableKey
from homologa.commands.passphrase import change
from homologa.settings import environment
from tests.accounts.helpers import code_for, give_two_factor

NEW = "a fictional passphrase that is long enough"


@pytest.fixture
def key(cast, settings, tmp_path):
    settings.DATA_DIR = tmp_path
    return keys.seal_key_generate(issuer="issuer", name="Issuer")


def test_keys_and_second_factors_open_under_the_new_passphrase_alone(cast, key, settings, tmp_path):
    secret, codes = give_two_factor(cast.signer), RecoveryCodes.activate(cast.signer).get_unused_codes()
    for _as_after_a_crash in range(2):
        assert "1 seal keys and 2 second factors" in change(NEW)
    with pytest.raises(NoUsableKey):
        keys.require_usable_key("issuer")
    settings.SEAL_PASSPHRASE = environment.secret("SEAL_PASSPHRASE", tmp_path)
    assert keys.require_usable_key("issuer") == key
    assert Authenticator.objects.get(type="totp").wrap().validate_code(code_for(secret))
    assert Authenticator.objects.get(type="recovery_codes").wrap().get_unused_codes() == codes


def test_a_passphrase_from_the_environment_is_not_written_to_the_data_folder(key, monkeypatch, tmp_path):
    monkeypatch.setenv("HOMOLOGA_SEAL_PASSPHRASE", "set")
    assert "Now set HOMOLOGA_SEAL_PASSPHRASE" in change(NEW)
    assert list(tmp_path.iterdir()) == []


def test_nothing_changes_if_one_secret_does_not_open(cast, key, tmp_path):
    Authenticator.objects.create(user=cast.signer, type="totp", data={"secret": "damaged"})
    with pytest.raises(SystemExit, match=r"signer@example\.org.*Nothing was changed"):
        change(NEW)
    assert keys.require_usable_key("issuer") == key
    assert list(tmp_path.iterdir()) == []


def test_a_short_passphrase_is_refused_and_warned_of(key, settings):
    with pytest.raises(SystemExit, match="at least 32"):
        change("x" * 31)
    assert check_passphrase() == []
    settings.SEAL_PASSPHRASE = "x" * 31
    assert [each.id for each in check_passphrase()] == ["documents.W001"]
