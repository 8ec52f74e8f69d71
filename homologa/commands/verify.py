"""Check an approval's package, with no server or database.

It checks the seals, every byte, the history and the form's document, and judges the raw evidence again.
Exits 0 when the package is genuine, 1 when it is not or nobody vouches for it, 2 when it cannot be read.
"""

import argparse
import json
from pathlib import Path
from typing import TYPE_CHECKING

from homologa.commands import harmless

if TYPE_CHECKING:
    from approval.packages.findings import Findings

MOST_CERTIFICATE_BYTES = 1_000_000
MOST_PROBLEMS_SHOWN = 20

CHECKS = {
    "archive": "The archive's own headers are as written",
    "seal": "The list of hashes is as sealed",
    "trust": "A certificate that you trust vouches for that seal",
    "hashes": "Every member is there once, and has its hash",
    "papers": "The seals of the form and the other papers hold",
    "history": "The history's chain is unbroken",
    "document": "The sealed form embeds this dossier document",
    "verdict": "The raw evidence, judged again, gives the approved verdict",
}


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("package", metavar="PACKAGE")
    parser.add_argument(
        "--trust",
        action="append",
        default=[],
        type=Path,
        metavar="CERT.pem",
        help="the authority's certificate, got from the authority; give it again for another organisation's",
    )
    parser.add_argument("--json", action="store_true", help="one line of JSON")


def run(arguments: argparse.Namespace) -> int:
    from approval.packages.archive import Damaged
    from approval.packages.verification import verify
    from documents.verification import Unverifiable
    from homologa.dossier_files import open_dossier

    name = arguments.package
    try:
        trusted = [_certificate(path) for path in arguments.trust]
        with Path(name).open("rb") as file:
            findings = verify(file, trusted, judge=lambda path: open_dossier(path).verdict())
    except Damaged as error:
        return _refuse(arguments, str(error), error.part)
    except Unverifiable as error:
        return _refuse(arguments, str(error))
    except OSError as error:
        return _refuse(arguments, f"{error.filename or name}: {error.strerror or 'it is not a plain file'}")
    print(json.dumps({"file": name, **findings.as_json()}) if arguments.json else _account(name, findings))
    return 0 if findings.genuine else 1


def _certificate(path: Path) -> bytes:
    from documents.verification import Unverifiable, read_certificates

    with path.open("rb") as file:
        content = file.read(MOST_CERTIFICATE_BYTES)
    try:
        read_certificates([content])
    except Unverifiable as error:
        raise Unverifiable(error.code, f"{path}: {error}") from None
    return content


def _refuse(arguments: argparse.Namespace, reason: str, part: str = "") -> int:
    if arguments.json:
        print(json.dumps({"file": arguments.package, "genuine": False, "error": reason, "part": part}))
    else:
        print(harmless(f"{arguments.package}: NOT VERIFIED. {reason}"))
    return 2


def _account(name: str, findings: "Findings") -> str:
    from approval.packages.findings import Check

    lines = [f"{name}: {'GENUINE' if findings.genuine else 'NOT VERIFIED'}"]
    if findings.genuine and (approval := findings.approval):
        lines += [
            f"  Approval {approval.number} of {approval.authority}",
            f"  {approval.type_name}, held by {approval.holder}",
            f"  {approval.status.upper()} on {findings.seals[0].sealed_at:.10}, when the package was made. "
            "The authority's register has today's status.",
        ]
    lines.append("")
    for check in Check:
        lines.append(f"  {findings.state_of(check).replace('_', ' '):<11}  {CHECKS[check]}")
        problems = [problem.message for problem in findings.problems if problem.check is check]
        if len(problems) > MOST_PROBLEMS_SHOWN:
            problems[MOST_PROBLEMS_SHOWN:] = [f"And {len(problems) - MOST_PROBLEMS_SHOWN} more."]
        lines += [f"{'':<17}{message}" for message in problems]
    lines.append("")
    for seal in findings.seals:
        who = f"sealed by {seal.signer}" if seal.trusted else f"says it is sealed by {seal.signer}"
        if findings.genuine and not seal.trusted:
            who += ", whose certificate was not given; the sealed list vouches for the file"
        lines.append(f"  {seal.part}: {who}")
    return "\n".join(map(harmless, lines))
