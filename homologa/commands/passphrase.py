"""Encrypt the seal keys and second factors under a new passphrase.

Stop every server and worker first. The new passphrase is asked for, or read from standard input.
"""

import argparse
import getpass
import sys


def configure(parser: argparse.ArgumentParser) -> None:
    """It takes no option: other users of the machine can read a command line."""


def run(arguments: argparse.Namespace) -> int:
    from homologa.startup import installation_in_use, installation_require

    installation_require()
    with installation_in_use(alone=True):
        print(change(_ask()))
    return 0


def change(new: str) -> str:
    """What is under the new passphrase already stays so, and a run that was cut short can be repeated."""
    from django.conf import settings
    from django.db import transaction

    from accounts.services import second_factors_reencrypt
    from documents.checks import SHORTEST_PASSPHRASE
    from documents.keys import seal_keys_reencrypt
    from homologa.settings import environment
    from web.errors import Refusal

    if len(new) < SHORTEST_PASSPHRASE:
        sys.exit(f"Give at least {SHORTEST_PASSPHRASE} random characters. Nothing was changed.")
    try:
        with transaction.atomic():
            keys, factors = seal_keys_reencrypt(passphrase=new), second_factors_reencrypt(passphrase=new)
    except Refusal as refusal:
        sys.exit(f"{refusal} Nothing was changed.")
    done = f"Encrypted anew: {keys} seal keys and {factors} second factors."
    if environment.text("HOMOLOGA_SEAL_PASSPHRASE"):
        return f"{done} Now set HOMOLOGA_SEAL_PASSPHRASE to the new passphrase on every machine."
    environment.secret_write("SEAL_PASSPHRASE", new, settings.DATA_DIR, replace=True)
    return f"{done} The new passphrase is in the data folder."


def _ask() -> str:
    if not sys.stdin.isatty():
        return sys.stdin.readline().strip()
    new = getpass.getpass("New passphrase: ").strip()
    if getpass.getpass("Again: ").strip() != new:
        sys.exit("The two differ. Nothing was changed.")
    return new
