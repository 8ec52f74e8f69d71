"""Django's `makemessages`, which also collects the rules' phrases: rules/ knows no gettext."""

import json
from pathlib import Path
from typing import Any

from django.core.management.commands import makemessages

from web import phrases
from web.languages import RULES_CONTEXT
from web.translating import CONJUNCTIONS

NOT_INTERFACE = ["benchmarks", "data", "dist", "docs", "node_modules", "scripts", "tests"]


class Command(makemessages.Command):
    def handle(self, *args: Any, **options: Any) -> None:
        options["ignore_patterns"] = [*options["ignore_patterns"], *NOT_INTERFACE]
        super().handle(*args, **options)

    def build_potfiles(self) -> list[str]:
        paths: list[str] = super().build_potfiles()
        for path in {Path(each).resolve() for each in paths}:  # Django can name one twice.
            with path.open("a", encoding="utf-8") as file:
                file.writelines(map(_entry, [*phrases.computed(), *map(phrases.Phrase, CONJUNCTIONS)]))
        return paths


def _entry(phrase: phrases.Phrase) -> str:
    """With the flag, `compilemessages` refuses a translation whose gaps differ."""
    source = f"#: {phrase.source}\n" if phrase.source else ""
    flag = "#, python-brace-format\n" if phrases.GAP.search(phrase.english) else ""
    quoted = json.dumps(phrase.english, ensure_ascii=False)
    return f'\n{source}{flag}msgctxt "{RULES_CONTEXT}"\nmsgid {quoted}\nmsgstr ""\n'
