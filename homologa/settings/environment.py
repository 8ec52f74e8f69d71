"""Reading the environment. An empty variable counts as unset, and a wrong one stops the start with a hint."""

import os
import secrets
import shlex
import shutil
import tempfile
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from urllib.parse import urlsplit

from django.core.exceptions import ImproperlyConfigured

# The settings that hold a secret. Each is read from HOMOLOGA_<name>, or else generated.
SECRETS = ("SECRET_KEY", "SEAL_PASSPHRASE")


def text(name: str, default: str = "") -> str:
    """The variable, or the content of the file that `<name>_FILE` names."""
    if value := os.environ.get(name):
        return value
    if path := os.environ.get(f"{name}_FILE"):
        try:
            return Path(path).read_text(encoding="utf-8").strip() or default
        except OSError as error:
            raise ImproperlyConfigured(f"{name}_FILE: cannot read {path}: {error.strerror}.") from None
    return default


def choice(name: str, choices: Sequence[str], default: str) -> str:
    value = text(name, default).lower()
    if value not in choices:
        raise ImproperlyConfigured(f"{name} is {value!r}. Set it to one of: {', '.join(choices)}.")
    return value


def flag(name: str) -> bool:
    yes, no = ("1", "true", "yes", "on"), ("0", "false", "no", "off")
    return choice(name, yes + no, "0") in yes


def integer(name: str, default: int, *, least: int = 0) -> int:
    value = text(name, str(default))
    if not value.isdecimal() or int(value) < least:
        raise ImproperlyConfigured(f"{name} is {value!r}. Set it to a whole number, {least} or more.")
    return int(value)


def url(name: str, schemes: Sequence[str], *, example: str, default: str = "") -> str:
    value = text(name, default)
    try:
        parts = urlsplit(value)
        valid = parts.scheme in schemes and parts.port != 0
    except ValueError:
        valid = False
    if value and not valid:  # The value may hold a password, so the message does not repeat it.
        raise ImproperlyConfigured(f"{name} is not an address that Homologa can use. Write it like {example}")
    return value


def existing_file(name: str) -> str:
    value = text(name)
    if value and not (Path(value).is_file() and os.access(value, os.R_OK)):
        raise ImproperlyConfigured(f"{name} is {value!r}. Set it to a file that this user may read.")
    return value


def command(name: str) -> list[str]:
    """A program and its arguments, quoted as in a shell but run without one."""
    try:
        words = shlex.split(text(name))
    except ValueError as error:
        raise ImproperlyConfigured(f"{name} is no command: {error}.") from None
    if words and not shutil.which(words[0]):
        raise ImproperlyConfigured(f"{name} names the program {words[0]!r}, which is not installed.")
    return words


def require(hints: dict[str, str], *, reason: str) -> None:
    """Name everything that is missing at once."""
    missing = [f"  {name}: {hint}" for name, hint in hints.items() if not text(name)]
    if missing:
        raise ImproperlyConfigured("\n".join([f"{reason} needs these settings:", *missing]))


def private_folder(path: Path) -> Path:
    try:
        path.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise ImproperlyConfigured(
            f"Cannot create {path}: {error.strerror}. Set HOMOLOGA_DATA_DIR to a folder you may write to."
        ) from None
    return path


def secret(name: str, data_dir: Path) -> str:
    if configured := text(f"HOMOLOGA_{name}"):
        return configured
    path = _secret_path(name, data_dir)
    if not path.exists():
        # Of several processes that start together, the first one's secret stands.
        with suppress(FileExistsError):
            secret_write(name, secrets.token_urlsafe(48), data_dir, replace=False)
    return path.read_text(encoding="utf-8").removesuffix("\n")


def secret_write(name: str, value: str, data_dir: Path, *, replace: bool) -> None:
    path = _secret_path(name, data_dir)
    descriptor, draft = tempfile.mkstemp(dir=private_folder(path.parent))
    try:
        with os.fdopen(descriptor, "w", encoding="utf-8") as file:
            file.write(value)
            file.flush()
            os.fsync(descriptor)
        (os.replace if replace else os.link)(draft, path)
    finally:
        Path(draft).unlink(missing_ok=True)


def _secret_path(name: str, data_dir: Path) -> Path:
    return data_dir / "secrets" / name.lower()
