"""List, generate, load and export the keys that seal an organisation's documents.

An organisation is given by its id, code or name. Documents sealed with a replaced key still verify.
"""

import argparse
import getpass
import sys
import uuid
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from accounts.models import Organisation
    from documents.models import SealKey


def configure(parser: argparse.ArgumentParser) -> None:
    actions = parser.add_subparsers(metavar="ACTION", required=True)

    def action(
        name: str, about: str, function: Callable[[argparse.Namespace], None]
    ) -> argparse.ArgumentParser:
        subparser = actions.add_parser(name, help=about, description=about)
        subparser.add_argument("organisation", metavar="ORGANISATION", nargs="?" if name == "list" else None)
        subparser.set_defaults(action=function)
        return subparser

    action("list", "show keys, and who cannot seal now", _list)
    generate = action("generate", "make a new key", _generate)
    load = action("load", "use the organisation's own key", _load)
    load.add_argument("file", metavar="FILE.p12", type=Path, help="its password is asked for, or piped in")
    for subparser in (generate, load):
        subparser.add_argument("--replace", action="store_true", help="retire the current key for good")
    export = action("export", "write the certificates that readers should trust, as PEM", _export)
    export.add_argument("-o", "--output", metavar="FILE", type=Path, help="default: standard output")


def run(arguments: argparse.Namespace) -> int:
    from homologa.startup import django_setup

    django_setup()

    from django.core.exceptions import ValidationError
    from django.db import connection

    from documents.models import SealKey
    from web.errors import Refusal

    if SealKey._meta.db_table not in connection.introspection.table_names():
        sys.exit("There is no installation here yet. Check HOMOLOGA_DATA_DIR, or run `homologa serve` first.")
    try:
        arguments.action(arguments)
    except ValidationError as error:
        sys.exit(" ".join(error.messages))
    except Refusal as error:
        sys.exit(str(error))
    except OSError as error:
        sys.exit(f"{error.filename}: {error.strerror}")
    return 0


def _list(arguments: argparse.Namespace) -> None:
    from accounts.selectors import directory
    from documents.errors import NoUsableKey
    from documents.keys import require_usable_key
    from documents.models import SealKey

    organisations = [_organisation(arguments.organisation)] if arguments.organisation else list(directory())
    if not organisations:
        print("There is no authority or technical service yet.")
    for organisation in organisations:
        print(f"{organisation.name}  {organisation.id}")
        for key in SealKey.objects.filter(issuer=str(organisation.id)):
            print(f"  {_summary(key)}")
        try:
            require_usable_key(str(organisation.id))
        except NoUsableKey as reason:
            print(f"  Cannot seal: {reason}")


def _generate(arguments: argparse.Namespace) -> None:
    from documents.keys import seal_key_generate

    organisation = _to_be_given_a_key(arguments)
    print(_summary(seal_key_generate(issuer=str(organisation.id), name=organisation.name)))


def _load(arguments: argparse.Namespace) -> None:
    from documents.certificates import MAX_PKCS12_BYTES
    from documents.keys import seal_key_load

    organisation = _to_be_given_a_key(arguments)
    with arguments.file.open("rb") as file:
        content = file.read(MAX_PKCS12_BYTES + 1)
    # Never an option: other users of the machine can read a command line.
    password = getpass.getpass() if sys.stdin.isatty() else sys.stdin.readline().rstrip("\r\n")
    print(_summary(seal_key_load(issuer=str(organisation.id), pkcs12=content, password=password)))


def _export(arguments: argparse.Namespace) -> None:
    from documents.keys import trust_certificates

    organisation = _organisation(arguments.organisation)
    if not (certificates := trust_certificates(str(organisation.id))):
        sys.exit(f"{organisation.name} has never had a seal key.")
    if arguments.output:
        arguments.output.write_bytes(certificates)
    else:
        print(certificates.decode(), end="")


def _to_be_given_a_key(arguments: argparse.Namespace) -> "Organisation":
    from documents.keys import current_key

    organisation = _organisation(arguments.organisation)
    if current_key(str(organisation.id)) and not arguments.replace:
        sys.exit(f"{organisation.name} already has a seal key. Add --replace to retire it.")
    return organisation


def _organisation(text: str) -> "Organisation":
    from accounts.models import Organisation

    try:
        found = list(Organisation.objects.filter(id=uuid.UUID(text)))
    except ValueError:
        # Compared here, because SQLite ignores case only in ASCII.
        wanted = text.strip().casefold()
        found = [
            each
            for each in Organisation.objects.all()
            if wanted and wanted in (each.code.casefold(), each.name.casefold())
        ]
    if not found:
        sys.exit(f"No organisation has the id, code or name {text!r}. `homologa seal list` shows them.")
    if len(found) > 1:
        sys.exit(f"{text!r} fits several organisations. Give an id: {', '.join(str(o.id) for o in found)}")
    return found[0]


def _summary(key: "SealKey") -> str:
    state = f"retired {key.retired_at:%Y-%m-%d}" if key.retired_at else "current"
    return f"{state}: {key.subject}, valid until {key.valid_until:%Y-%m-%d}, SHA-256 {key.fingerprint}"
