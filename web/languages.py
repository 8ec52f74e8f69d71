"""A page is in its reader's language. What is stored, hashed or sealed is in English."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from functools import cache, lru_cache, partial
from typing import Any

from django.conf import settings
from django.utils import translation
from django.utils.functional import lazy

from rules.exhibits import Verbatim
from rules.fields import FieldSpec, Record, describe
from rules.words import headings
from web import phrases
from web.translating import Pattern, Phrasebook, is_stand_in

RULES_CONTEXT = "rules"
# The gaps of a stored wording that hold Homologa's words. The others hold names, numbers and people's text.
_OWN_WORDS = ("test", "rulebook", "topic", "status", "failure", "job", "decision", "role", "item")
_LONGEST_RETOLD = 2_000


@contextmanager
def in_english() -> Iterator[None]:
    """Around the making of any text that outlives the request."""
    with translation.override(settings.LANGUAGE_CODE):
        yield


def translated(english: str) -> str:
    """What rules/, traces/ or workbooks/ wrote, in the reader's language. Never pass a person's own text."""
    if _reads_english() or (isinstance(english, Verbatim) and not is_stand_in(english)):
        return english
    return _translated(english, translation.get_language())


translated_lazy = lazy(translated, str)


@lru_cache(maxsize=10_000)
def _translated(english: str, language: str) -> str:
    return _phrasebook().translate(english, partial(translation.pgettext, RULES_CONTEXT)) or english


@cache
def _phrasebook() -> Phrasebook:
    return Phrasebook([each.english for each in phrases.computed()], headings())


def _reads_english() -> bool:
    return translation.get_language() in (None, settings.LANGUAGE_CODE)


def worded(wording: str, details: Mapping[str, Any]) -> str:
    """A stored wording with its gaps filled, in the reader's language."""
    own = {gap: _own_words(details[gap]) for gap in _OWN_WORDS if f"%({gap})s" in wording}
    return translation.gettext(wording) % {**details, **own}


def _own_words(english: str) -> str:
    of_the_rules = translated(english)
    return translation.gettext(english) if of_the_rules == english else of_the_rules


def retold(english: str) -> str:
    """A sentence that was stored with its gaps filled. It stays English unless just one wording gives it."""
    if _reads_english() or len(english) > _LONGEST_RETOLD:
        return english
    found = [
        (wording, details)
        for wording, pattern in _stored_patterns().items()
        for details in pattern.fillings(english)
        if "rulebook" not in details or details["rulebook"] in _phrasebook().whole
    ]
    if len(found) != 1:
        return english
    wording, details = found[0]
    return f"{details.get('actor', '')} {worded(wording, details)}".lstrip()


@cache
def _stored_patterns() -> dict[str, Pattern]:
    """An event's wording starts with a small letter, since it follows the name of whoever acted."""
    braced = {wording: re.sub(r"%\((\w+)\)s", r"{\1}", wording) for wording in phrases.stored()}
    return {
        wording: Pattern("{actor} " + each if each[0].islower() else each) for wording, each in braced.items()
    }


def described(model: type[Record]) -> Mapping[str, FieldSpec]:
    """`rules.fields.describe`, with labels, hints and choices in the reader's language."""
    return _described(model, translation.get_language())


@cache
def _described(model: type[Record], language: str | None) -> Mapping[str, FieldSpec]:
    return {
        name: replace(
            spec,
            label=translated(spec.label),
            hint=translated(spec.hint),
            choices={value: translated(label) for value, label in spec.choices.items()},
        )
        for name, spec in describe(model).items()
    }
