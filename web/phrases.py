"""The phrases from which stored and computed English is put together, read from the source.

rules/, traces/ and workbooks/ know no gettext. Each of their strings that holds words is a phrase, and the
fields of an f-string are its gaps. "Adding a language" in docs/pages.md says how to write one.
"""

import ast
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import count, product
from pathlib import Path

from rules.words import shown_words

_ROOT = Path(__file__).resolve().parent.parent
_COMPUTING = (
    *("rules/**/*", "traces/**/*", "workbooks/*"),
    *("approval/marks", "approval/number*", "approval/production/judging"),
)
_STORING = ("accounts/**/*", "approval/**/*", "dossiers/**/*", "reports/**/*")
# Their strings are example data, what other people's files say, or the text of a workbook.
_NOT_SHOWN = re.compile(
    r"/examples\.py|rules/(coverage|units)|traces/reading/(vendors|headings|units)|workbooks/(guide|keys|layout)"
)
_DATA = re.compile("EXAMPLE|^__|^_(YES|NO|MONTHS)$")

# Not a unit, a symbol of a formula, or part of a clause's reference.
WORD = re.compile(
    r"(?<![\w.])(?!(?:ppm|min|Vout|Annex|Annexure|App|Table)\b)"
    r"(?:[A-Za-z][a-z]{2,}|[Aa][nst]|[Ii][fnst]|[Nn]o|[Oo][fnr]|[Bb][ey]|[Tt]o|so|up)\b"
)
_CHOOSING = (ast.IfExp, ast.BoolOp, ast.Dict, ast.Tuple)
_ACRONYM = re.compile("[A-Z]{3}")
GAP = re.compile(r"\{(\w+)\}")
_NOT_PROSE = re.compile(r"\\|\w_\w|\(\?|[\[\]|]|^\S*[a-z][./]\w\S*$")


@dataclass(frozen=True)
class Phrase:
    """`source` is the file that it stands in, if it stands in one."""

    english: str
    source: str = ""


@cache
def computed() -> list[Phrase]:
    """With gaps written as `{name}`."""
    found = {words: Phrase(words) for words in shown_words() if WORD.search(words) or _ACRONYM.search(words)}
    for source, text in _sources(_COMPUTING):
        if not _NOT_SHOWN.search(source):
            for english in _phrases_in(ast.parse(text)):
                found.setdefault(english, Phrase(english, source))
    return list(found.values())


@cache
def stored() -> list[str]:
    """The wordings of histories and notifications: all that is marked with `gettext_noop`."""
    trees = (ast.parse(text) for _source, text in _sources(_STORING) if "gettext_noop(" in text)
    calls = (node for tree in trees for node in ast.walk(tree) if isinstance(node, ast.Call))
    return [ast.literal_eval(call.args[0]) for call in calls if _name_of(call.func) == "gettext_noop"]


def _sources(globs: tuple[str, ...]) -> Iterator[tuple[str, str]]:
    for path in sorted(path for each in globs for path in _ROOT.glob(f"{each}.py")):
        yield path.relative_to(_ROOT).as_posix(), path.read_text(encoding="utf-8")


def _phrases_in(node: ast.AST, *, is_value: bool = False) -> Iterator[str]:
    """One word in small letters is taken for a key, unless it is a value to choose from."""
    if isinstance(node, ast.JoinedStr):
        yield from filter(_is_prose, _variants(node))
    elif isinstance(node, ast.Constant) and isinstance(node.value, str):
        text = node.value.strip()
        if _is_prose(text) and (is_value or " " in text or text[0].isupper()):
            yield text
    for child in _shown_children(node):
        is_key = isinstance(node, ast.Dict) and child in node.keys
        yield from _phrases_in(child, is_value=isinstance(node, _CHOOSING) and not is_key)


def _shown_children(node: ast.AST) -> list[ast.AST]:
    """Not docstrings, patterns, examples, or what a value is compared with or looked up by."""
    match node:
        case ast.Expr(value=ast.Constant()) | ast.Compare() | ast.Assert():
            return []
        case ast.FunctionDef(name=name) | ast.keyword(arg=str(name)) if "example" in name:
            return []
        case ast.Assign([ast.Name(name)]) | ast.AugAssign(ast.Name(name)) if _DATA.search(name):
            return []
        case ast.Call(func=ast.Attribute(value=ast.Name("re"))):
            return []
        case ast.JoinedStr(values=parts):
            return [
                each.value for each in parts if isinstance(each, ast.FormattedValue) and not _choices(each)
            ]
        case ast.Subscript(value=held):
            return [held]
    return list(ast.iter_child_nodes(node))


def _is_prose(english: str) -> bool:
    literal = GAP.sub("0", english)
    return bool(WORD.search(literal)) and not _NOT_PROSE.search(literal)


def _variants(string: ast.JoinedStr) -> Iterator[str]:
    """A choice between two texts gives two whole phrases. A judge's prefix is no part of a phrase."""
    for parts in product(*(_choices(part) or [part] for part in string.values)):
        english = ""
        for part in parts:
            if isinstance(part, ast.Constant):
                english += str(part.value)
            elif (name := _name_of(part)) != "prefix":
                english += _gap_for(name, english)
        yield english.strip()


def _choices(part: ast.expr) -> list[ast.expr]:
    match part:
        case ast.FormattedValue(value=ast.IfExp(body=ast.Constant() as one, orelse=ast.Constant() as other)):
            return [one, other]
    return []


def _gap_for(name: str, before: str) -> str:
    """`{name}`, then `{name2}`."""
    gaps = (f"{{{name}{n if n > 1 else ''}}}" for n in count(1))
    return next(each for each in gaps if each not in before)


def _name_of(node: ast.AST) -> str:
    """What a translator sees of an expression: `show(bus.working_v, "V")` is `working_v`."""
    match node:
        case ast.Name(id=name) | ast.Attribute(attr=name) | ast.Subscript(slice=ast.Constant(str(name))):
            return name.strip("_").lower()
        case ast.Call(func=ast.Name(id="map"), args=[_, inner]) | ast.Call(args=[inner, *_]):
            return _name_of(inner)
        case ast.Call(ast.Attribute(inner)) | ast.IfExp(body=inner) | ast.BoolOp(values=[inner, *_]):
            return _name_of(inner)
    return next((_name_of(child) for child in ast.iter_child_nodes(node)), "value")
