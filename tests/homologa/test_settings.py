import importlib
import runpy
import socket
import ssl
import sys
import tomllib
from collections import ChainMap
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from django.core.exceptions import ImproperlyConfigured
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from homologa import cli
from homologa.settings import environment
from jobs.broker import celery_app

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture
def load(monkeypatch, tmp_path):
    """The settings as they would be with these variables."""

    def load(**variables):
        for name, value in {"HOMOLOGA_DATA_DIR": str(tmp_path), **variables}.items():
            monkeypatch.setenv(name, value)
        folder = ROOT / "homologa/settings"
        return ChainMap(*(runpy.run_path(folder / f"{name}.py") for name in ("core", "services", "accounts")))

    return load


def test_production_names_all_that_is_missing_at_once(load):
    with pytest.raises(ImproperlyConfigured, match=r"(?s)BASE_URL.*SECRET_KEY.*SEAL_PASSPHRASE"):
        load(HOMOLOGA_PRODUCTION="1")


def test_production_needs_https(load):
    secrets = {"HOMOLOGA_SECRET_KEY": "a", "HOMOLOGA_SEAL_PASSPHRASE": "b"}
    with pytest.raises(ImproperlyConfigured, match="https://"):
        load(HOMOLOGA_PRODUCTION="true", HOMOLOGA_BASE_URL="http://approvals.example.org", **secrets)


def test_only_production_adds_friction(load):
    names = ["SESSION_COOKIE_NAME", "TWO_FACTOR_REQUIRED_OF", "CONFIRM_WEIGHTY_STEPS", "PAGES_PER_MINUTE"]
    secrets = {"HOMOLOGA_SECRET_KEY": "a", "HOMOLOGA_SEAL_PASSPHRASE": "b"}
    plain = load()
    production = load(HOMOLOGA_PRODUCTION="1", HOMOLOGA_BASE_URL="https://approvals.example.org", **secrets)
    assert [plain[name] for name in names] == ["sessionid", "nobody", False, 0]
    assert [production[name] for name in names] == ["__Host-sessionid", "administrators", True, 1200]
    with pytest.raises(ImproperlyConfigured, match="administrators, everyone"):
        load(HOMOLOGA_TWO_FACTOR="nobody")


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("HOMOLOGA_PRODUCTION", "maybe"),
        ("HOMOLOGA_BASE_URL", "approvals.example.org"),
        ("HOMOLOGA_BASE_URL", "https://example.org/approvals"),
        ("HOMOLOGA_BASE_URL", "https://"),
        ("HOMOLOGA_WEB_PROCESSES", "0"),
        ("HOMOLOGA_SMTP_PORT", "twenty-five"),
        ("HOMOLOGA_SMTP_SECURITY", "ssl3"),
        ("HOMOLOGA_SECRET_KEY_FILE", "no-such-file"),
        ("HOMOLOGA_DATA_DIR", f"{__file__}/data"),
        ("DATABASE_URL", "mysql://user:hidden@localhost/homologa"),
        ("DATABASE_URL", "postgres://user:hid/den@localhost/homologa"),
        ("REDIS_URL", "localhost:6379"),
        ("HOMOLOGA_SCAN_COMMAND", "no-such-scanner -"),
        ("HOMOLOGA_SCAN_COMMAND", "sh 'unclosed"),
        ("HOMOLOGA_BREACHED_PASSWORDS", "no-such-file"),
        ("HOMOLOGA_TWO_FACTOR", "some"),
    ],
)
def test_a_wrong_setting_is_named_and_its_password_is_not(load, name, value):
    with pytest.raises(ImproperlyConfigured, match=name) as refusal:
        load(**{name: value})
    assert "hid" not in str(refusal.value).replace(__file__, "")


def test_the_address_follows_the_port_unless_it_is_configured(load):
    assert load(HOMOLOGA_PORT="8123")["BASE_URL"] == "http://127.0.0.1:8123"
    settings = load(HOMOLOGA_BASE_URL="https://approvals.example.org/")
    assert settings["BASE_URL"] == "https://approvals.example.org"
    assert "approvals.example.org" in settings["ALLOWED_HOSTS"]


def test_a_setting_can_come_from_a_file(load, tmp_path):
    (tmp_path / "key").write_text("from a file\n")
    assert load(HOMOLOGA_SECRET_KEY_FILE=str(tmp_path / "key"))["SECRET_KEY"] == "from a file"


def test_processes_that_start_together_agree_on_a_generated_secret(tmp_path):
    with ThreadPoolExecutor(8) as pool:
        [secret] = set(pool.map(lambda _: environment.secret("SECRET_KEY", tmp_path), range(8)))
    assert len(secret) >= 50
    assert secret != environment.secret("SEAL_PASSPHRASE", tmp_path)


def test_a_busy_port_is_named():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = str(taken.getsockname()[1])
        with pytest.raises(SystemExit, match=f"Port {port} is in use.*--port"):
            cli.main(["serve", "--port", port])


@pytest.mark.parametrize("command", [["serve", "--port", "0"], ["worker"]])
def test_a_missing_pango_is_named_with_the_command_that_installs_it(monkeypatch, tmp_path, command):
    monkeypatch.setenv("HOMOLOGA_PORT", "8000")  # So that what `serve` sets is undone.
    (tmp_path / "weasyprint.py").write_text("raise OSError('cannot load library')")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.delitem(sys.modules, "weasyprint", raising=False)
    importlib.invalidate_caches()
    with pytest.raises(SystemExit, match="apt-get install libpango"):
        cli.main(command)


def test_every_dependency_is_pinned():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())
    for file, wanted in [
        ("requirements.txt", project["project"]["dependencies"]),
        ("requirements-dev.txt", project["dependency-groups"]["dev"]),
    ]:
        lines = (ROOT / file).read_text().splitlines()
        pins = dict(line.split()[0].split("==") for line in lines if "==" in line)
        for requirement in map(Requirement, wanted):
            version = pins.get(canonicalize_name(requirement.name))
            assert version, f"Run scripts/pin_requirements for {requirement}."
            assert version in requirement.specifier


def test_the_certificate_of_a_broker_is_checked():
    options = celery_app("rediss://127.0.0.1/0", "tests").connection_for_write().ssl
    assert (options["ssl_cert_reqs"], options["ssl_check_hostname"]) == (ssl.CERT_REQUIRED, True)
