"""Read an instrument's log and print what it holds.

Exits 2 where the file cannot be read without guessing, and names the options that would settle it.
"""

import argparse
import json
import shlex
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any

from homologa.commands import harmless

if TYPE_CHECKING:
    from traces.answers import Question
    from traces.errors import LogError

_SINGLE_ANSWERS = ("current_positive", "date_order", "decimal_mark", "encoding", "sheet", "interval_s")


def _pair(text: str) -> tuple[str, str]:
    key, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"{text!r} has no '='")
    return key, value


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="CSV, TSV, TXT or XLSX, known by its content")
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    parser.add_argument("--steps", action="store_true", help="list each step with its charge and energy")
    add = parser.add_argument_group("answers, for a file that leaves doubt").add_argument
    add(
        "--column",
        action="append",
        default=[],
        type=_pair,
        metavar="ROLE=COLUMN",
        help="a column by name or by position from 1; repeat it for several, or leave COLUMN empty for none",
    )
    add(
        "--unit",
        action="append",
        default=[],
        type=_pair,
        metavar="COLUMN=UNIT",
        help="the unit of a column, or of a role's columns that state none",
    )
    add("--current-positive", choices=("charge", "discharge"), help="what a positive current is")
    add("--date-order", choices=("dmy", "mdy", "ymd"), help="the order of day, month and year")
    add("--decimal-mark", choices=("point", "comma"))
    add("--encoding", help="such as cp1251")
    add("--sheet", help="the sheet of a workbook")
    add("--interval-s", type=float, metavar="SECONDS", help="the time between rows, where no column has it")


def run(arguments: argparse.Namespace) -> int:
    from dataclasses import asdict

    from pydantic import ValidationError

    from traces.answers import Answers
    from traces.errors import LogError
    from traces.reading import read_log

    columns: dict[str, list[str]] = {}
    for role, name in arguments.column:
        columns.setdefault(role, []).extend([name] if name else [])
    given = {name: getattr(arguments, name) for name in _SINGLE_ANSWERS}
    try:
        answers = Answers.model_validate({"columns": columns, "units": dict(arguments.unit), **given})
        log = read_log(arguments.file, answers)
    except ValidationError as error:
        problem = error.errors()[0]
        return _refuse(arguments, LogError(f"{problem['input']!r} is no valid answer. {problem['msg']}."))
    except LogError as error:
        return _refuse(arguments, error)

    summary = log.summary()
    if arguments.steps:
        summary["step_list"] = [asdict(step) for step in log.steps]
    print(json.dumps(summary) if arguments.json else "\n".join(_lines(summary)))
    return 0


def _refuse(arguments: argparse.Namespace, error: "LogError") -> int:
    if arguments.json:
        print(json.dumps(error.as_json()))
    print(f"{arguments.file}: {error.cause}", file=sys.stderr)
    if questions := getattr(error, "questions", ()):
        preview = error.as_json()["preview"]
        for row in (preview["header"], *preview["rows"][:3]):
            print("   ", " | ".join(harmless(cell) for cell in row)[:200], file=sys.stderr)
        for question in questions:
            print(f"  {question.text} {_option(question)}", file=sys.stderr)
    return 2


def _option(question: "Question") -> str:
    choices = "|".join(question.choices)
    if question.field == "columns":
        other = ", or --interval-s SECONDS if none does" if question.key == "time" else ""
        return f"--column {question.key}=NAME (or its position from 1){other}"
    if question.field == "units":
        return f"--unit {shlex.quote(f'{question.key}=UNIT')} ({choices})"
    return f"--{question.field.replace('_', '-')} {choices}"


def _lines(summary: dict[str, Any]) -> list[str]:
    lines = [f"{summary['format']}: {summary['rows']:,} rows over {summary['duration_s']:,.9g} s"]
    for channel in summary["channels"]:
        span = f"{channel['min']:.6g} to {channel['max']:.6g} {channel['unit']}"
        lines.append(f"  {channel['role']:<13}{harmless(channel['name'])}: {span}".rstrip())
    if "steps" in summary:
        lines.append(f"Steps: {summary['steps']:,}")
        lines += [f"{way.capitalize()}: {_passed(summary, way)}" for way in ("discharged", "charged")]
    for step in summary.get("step_list", []):
        passed = "" if step["kind"] == "rest" else _passed(step, f"{step['kind']}d")
        lines.append(f"  {step['start_s']:>12.1f} s to {step['end_s']:>12.1f} s  {step['kind']:<10}{passed}")
    return lines + [f"Warning ({warning['code']}): {warning['message']}" for warning in summary["warnings"]]


def _passed(figures: dict[str, Any], way: str) -> str:
    energy_wh = figures[f"{way}_wh"]
    return f"{figures[f'{way}_ah']:.6g} Ah" + ("" if energy_wh is None else f", {energy_wh:.6g} Wh")
