"""What a question can be about: a requirement, by its key, or an item of the type, by its path."""

from dataclasses import dataclass
from functools import cache

from django.utils.translation import gettext as _

from rules.catalogue import RULEBOOKS
from rules.characteristics.reess import Reess
from rules.characteristics.vehicle import Vehicle
from rules.fields import Record, describe
from web.languages import translated

BLOCKS: dict[str, type[Record]] = {"vehicle": Vehicle, "reess": Reess}


@dataclass(frozen=True)
class Topics:
    requirements: dict[str, str]
    items: dict[str, str]
    aliases: dict[str, str]  # The pictures of an item that has a field too.

    def label(self, about: str) -> str:
        english = self.requirements.get(about) or self.items.get(about)
        return translated(english) if english else about or _("The dossier as a whole")

    def nearest(self, path: str) -> str | None:
        """The topic that holds a finding's field, such as `vibration` for `tests.vibration.sweeps`."""
        path = self.aliases.get(path, path)
        steps = path.removeprefix("tests.").split(".")
        if not path.startswith("tests.") and (item := ".".join(steps[:2])) in self.items:
            return item
        # A vehicle has both a requirement and a block called `reess`.
        names_a_block = steps[0] in BLOCKS and len(steps) > 1 and not path.startswith("tests.")
        return steps[0] if not path or (steps[0] in self.requirements and not names_a_block) else None


def path_of(about: str) -> str:
    """Where a topic stands in the dossier document. Pictures and parties have no field of their own."""
    block, _dot, name = about.partition(".")
    if not name:
        return f"tests.{about}"
    return about if block in BLOCKS else block


@cache
def topics_of(rulebook: str, subject: str) -> Topics:
    part = RULEBOOKS[rulebook].parts["reess" if subject == "reess" else "vehicle"]
    items: dict[str, str] = {}
    aliases = {}
    for item in (item for form in part.information for item in form.items):
        if item.field and item.pictures:
            aliases[f"pictures.{item.pictures}"] = item.field
        if item.field or item.pictures:
            items.setdefault(item.field or f"pictures.{item.pictures}", f"{item.number} {item.label}")
    for block in dict.fromkeys([subject, "reess"]):
        for name, spec in describe(BLOCKS[block]).items():
            items.setdefault(f"{block}.{name}", spec.label if block == subject else f"REESS: {spec.label}")
    return Topics({each.key: f"{each.clause} {each.title}" for each in part.requirements}, items, aliases)
