"""Check the hash chain of every dossier's history.

Exits 1 if one is broken, and names its first event that cannot be trusted.
"""

import argparse
import re
import sys


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "dossiers", nargs="*", type=_reference, metavar="DOSSIER", help="such as D-00012; all by default"
    )


def run(arguments: argparse.Namespace) -> int:
    from homologa.startup import installation_require

    installation_require()

    from dossiers.models import Dossier
    from dossiers.selectors import history_break
    from dossiers.steps import locked

    dossiers = Dossier.objects.order_by("pk")
    if arguments.dossiers:
        dossiers = dossiers.filter(pk__in=arguments.dossiers)
        if unknown := set(arguments.dossiers) - {dossier.pk for dossier in dossiers}:
            sys.exit(f"There is no dossier {Dossier(pk=min(unknown)).reference}.")
    checked = events = broken = 0
    for dossier in dossiers.iterator():
        if found := history_break(dossier):
            with locked(dossier):  # A step taken meanwhile looks like a forged one.
                found = history_break(dossier)
        if found:
            print(f"{dossier.reference}: {found}.")
        checked, events, broken = checked + 1, events + dossier.history_length, broken + bool(found)
    print(f"Dossiers: {checked}. Events: {events}. Broken chains: {broken}.")
    return 1 if broken else 0


def _reference(text: str) -> int:
    found = re.fullmatch(r"(?:D-?)?([0-9]{1,15})", text.upper())
    if not found:
        raise argparse.ArgumentTypeError(f"{text!r} is not a reference such as D-00012")
    return int(found[1])
