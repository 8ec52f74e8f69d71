"""Finished English is translated by finding the phrases that it was put together from.

So a verdict is made, stored and sealed once, in English, and still reads in any language. Text that cannot be
accounted for in full, or that fits a phrase in two ways, stays English as a whole.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from web.phrases import GAP, WORD

# A gap's name says what it holds. Any other gap holds a figure, or part of a sentence.
# What a person typed or a file said, which is never translated:
_KEPT = re.compile(
    r"(names?|file|person|cited|certificate|serial_number|tested_type|make|sheets?|text|typed|cells?|line"
    r"|key|path|reference|either|digits|answer|alike|unknown|id|rulebooks|parts|columnrole|expected"
    r"|strerror|msg|sha256)\d?"
)
# Whole sentences, which may stand under a heading or a name:
_SENTENCES = ("message", "what", "warning", "reason", "error")

# What the rules call a thing to which nobody gave a name.
_STAND_IN = re.compile(r"(.+, |Instrument )?no\. \d+|(Row|Value) \d+|Average of \d+ sensors|without a name")

# How phrases are joined. Punctuation is the same in every language; conjunctions are in the catalogue.
CONJUNCTIONS = ("{one} and {other}", "{one} or {other}")
_PUNCTUATION = (
    *("{one}; {other}", "{one}, {other}", "{one} ({other})", "{message} ({clause})"),
    *("{label}: {value}.", "{heading}: {message}", "{heading}, {name}: {label}"),
)
_BETWEEN_SENTENCES = re.compile(r"(?<=[.?])\s+")
_MOST_STEPS = 5_000

# What a character of the English was taken for, in order of preference.
_NOTE, _KNOWN, _UNREAD = "0", "1", "2"


class _Rendering(NamedTuple):
    """The least is the best: the one that knows the words soonest, and then the one by the longest phrase."""

    taken_for: str
    looseness: int
    text: str


def _as(taken_for: str, english: str, text: str | None = None) -> _Rendering:
    return _Rendering(taken_for * len(english), 0, text or english)


def _joined(first: _Rendering, between: str, second: _Rendering) -> _Rendering:
    taken_for = first.taken_for + _KNOWN * len(between) + second.taken_for
    return _Rendering(taken_for, 0, first.text + between + second.text)


@dataclass(frozen=True)
class Pattern:
    """A phrase as its gaps and the text around them."""

    english: str

    @cached_property
    def literals(self) -> list[str]:
        return GAP.split(self.english)[::2]

    @cached_property
    def gaps(self) -> list[str]:
        return GAP.findall(self.english)

    def fillings(self, text: str) -> Iterator[dict[str, str]]:
        """Each way in which the gaps can be filled so as to give the text."""
        first, last = self.literals[0], self.literals[-1]
        if not self.gaps:
            yield from [{}] if text == self.english else []
        elif text.startswith(first) and text.endswith(last) and len(text) >= len(first) + len(last):
            for parts in _splits(text[len(first) : len(text) - len(last)], self.literals[1:-1]):
                yield dict(zip(self.gaps, parts, strict=True))

    def filled(self, translation: str, values: Mapping[str, str]) -> str:
        """A translation that drops, repeats or invents a gap is not used."""
        wording = translation if sorted(GAP.findall(translation)) == sorted(self.gaps) else self.english
        return GAP.sub(lambda gap: values[gap[1]], wording)


def _splits(text: str, separators: list[str]) -> Iterator[list[str]]:
    if not separators:
        yield [text]
        return
    separator, at = separators[0], -1
    while (at := text.find(separator, at + 1)) >= 0:
        for rest in _splits(text[at + len(separator) :], separators[1:]):
            yield [text[:at], *rest]


def is_stand_in(name: str) -> bool:
    return bool(_STAND_IN.fullmatch(name))


class _TooTangled(Exception):
    pass


class Phrasebook:
    """Every phrase takes part in the matching, translated or not, so none is mistaken for a looser one.

    `headings` are those that can stand before a colon and a whole sentence. Anything else there is a name.
    """

    def __init__(self, phrases: Iterable[str], headings: Iterable[str]) -> None:
        patterns = [Pattern(each) for each in (*phrases, *CONJUNCTIONS, *_PUNCTUATION)]
        self.patterns = [each for each in patterns if each.gaps]
        # A label is sometimes put into small letters, and a word given a capital.
        self.whole = {
            spelled(each.english): each.english
            for spelled in (str.capitalize, str.lower, str)
            for each in patterns
            if not each.gaps
        }
        self.headings = set(headings)

    def translate(self, text: str, look_up: Callable[[str], str]) -> str | None:
        """None where the text is not made of these phrases. `look_up` translates one phrase."""
        with suppress(_TooTangled, RecursionError):
            if rendering := _Reader(self, look_up).read(text, is_whole=True):
                return rendering.text
        return None


class _Reader:
    def __init__(self, book: Phrasebook, look_up: Callable[[str], str]) -> None:
        self.book, self.look_up, self.steps = book, look_up, 0
        self.seen: dict[tuple[str, bool], _Rendering | None] = {}

    def read(self, text: str, *, is_whole: bool) -> _Rendering | None:
        """`is_whole` is false for what is only part of a sentence."""
        if (text, is_whole) not in self.seen:
            self.seen[text, is_whole] = self._read(text, is_whole)
        return self.seen[text, is_whole]

    def _read(self, text: str, is_whole: bool) -> _Rendering | None:
        if phrase := self.book.whole.get(text):
            return _as(_KNOWN, text, self.look_up(phrase))
        if not WORD.search(text):
            return _as(_KNOWN, text) if text else None
        found = [[each] for each in self._in_parts(text)] if is_whole else []
        for pattern in self.book.patterns:
            if ways := [way for each in pattern.fillings(text) if (way := self._filled(pattern, each))]:
                found.append(ways)
        if not found:
            return None
        best, *others = sorted(min(found, key=min))
        unread = best.taken_for.count(_UNREAD)
        has_rival = any(each.taken_for.count(_UNREAD) == unread and each.text != best.text for each in others)
        return None if has_rival else best

    def _in_parts(self, text: str) -> Iterator[_Rendering]:
        """One sentence after another, a title after its clause, or a name before what is said of it."""
        for space in _BETWEEN_SENTENCES.finditer(text):
            self._step()
            first = self.read(text[: space.start()], is_whole=True)
            if first and (rest := self.read(text[space.end() :], is_whole=True)):
                yield _joined(first, space.group(), rest)
        for clause, title in _splits(text, [" "]):
            if title[:1].isupper() and title in self.book.whole and not WORD.search(clause):
                yield _as(_KNOWN, text, f"{clause} {self.look_up(self.book.whole[title])}")
        for name, said in _splits(text, [": "]):
            self._step()
            if WORD.search(said) and (rest := self.read(said, is_whole=True)):
                yield _joined(self._name(name), ": ", rest)

    def _filled(self, pattern: Pattern, filling: Mapping[str, str]) -> _Rendering | None:
        self._step()
        taken_for, values = _KNOWN * len(pattern.literals[0]), {}
        for (gap, text), literal in zip(filling.items(), pattern.literals[1:], strict=True):
            if not (value := self._gap(gap, text)):
                return None
            taken_for, values[gap] = taken_for + value.taken_for + _KNOWN * len(literal), value.text
        wording = pattern.english if pattern.english in _PUNCTUATION else self.look_up(pattern.english)
        return _Rendering(taken_for, -len("".join(pattern.literals)), pattern.filled(wording, values))

    def _gap(self, gap: str, text: str) -> _Rendering | None:
        if gap == "note":  # A person's, which runs to the end even where it reads like a further sentence.
            return _as(_NOTE, text)
        if _KEPT.fullmatch(gap):
            return self._name(text) if gap == "name" else _as(_UNREAD, text)
        if gap == "heading" and text not in self.book.headings:
            return None
        return self.read(text, is_whole=gap in _SENTENCES)

    def _name(self, text: str) -> _Rendering:
        return (is_stand_in(text) and self.read(text, is_whole=False)) or _as(_UNREAD, text)

    def _step(self) -> None:
        self.steps += 1
        if self.steps > _MOST_STEPS:
            raise _TooTangled
