"""Approval numbers under Revision 3 of the 1958 Agreement. The one place that knows their format."""

import re
import unicodedata
from dataclasses import astuple, dataclass, field, replace

EXAMPLE = "E4*100R02/00*2492*00"
MAX_TYPED_LENGTH = 80

_RANGES = {
    "party": (1, 999),
    "regulation": (1, 999),
    "series": (0, 99),
    "supplement": (0, 99),
    "sequence": (1, 999_999),
    "extension": (0, 99),
    "sequence_digits": (4, 6),
}
_STRICT = re.compile(r"E([1-9]\d{0,2})\*([1-9]\d{0,2})R(\d\d)/(\d\d)\*(\d{4,6})\*(\d\d)", re.ASCII)
# Matched once every run of separators has become one space.
_TYPED = re.compile(
    r"""
    (?:E\ ?(?P<party>\d{1,3}?)(?:\b|(?=[1-9]\d\dR))\ ?)?
    (?:(?P<regulation>\d{1,3})\ ?R(?P<reess>\ ?ES)?\ ?|R\ ?(?P<named>\d{1,3})\b\ ?)?
    (?:(?P<series>\d\d)(?:\ (?P<supplement>\d\d?)\b)?\ ?)?
    (?:(?P<sequence>\d{4,6})(?:\ (?P<extension>\d\d?))?)?
    """,
    re.ASCII | re.VERBOSE,
)
# Words of a form's labels and of the names under which authorities exchange files.
_LABELS = re.compile(r"\b(?:APPROVAL|CERT|IF|TR|NO|UN|ECE|PDF|REV ?\d+)\b|\bEXT(?:ENSION)?")


class InvalidNumber(ValueError):
    pass


@dataclass(frozen=True, order=True)
class ApprovalNumber:
    """`E4*100R02/00*2492*00`: party, regulation with series and supplement, sequence, extension."""

    party: int
    regulation: int
    series: int
    supplement: int
    sequence: int
    extension: int = 0
    # Another authority may pad its sequence to five or six digits.
    sequence_digits: int = field(default=4, compare=False, repr=False)

    def __post_init__(self) -> None:
        for (part, (lowest, highest)), value in zip(_RANGES.items(), astuple(self), strict=True):
            if not lowest <= value <= highest:
                raise InvalidNumber(
                    f"The {part} of an approval number is from {lowest} to {highest}, not {value}."
                )

    @classmethod
    def parse(cls, text: str) -> "ApprovalNumber":
        """Exactly as `str` writes it. For what people type, see `parse_typed`."""
        if not (match := _STRICT.fullmatch(text)):
            raise InvalidNumber(
                f"{text[:MAX_TYPED_LENGTH]!r} is not an approval number like {EXAMPLE}: party, regulation "
                "with series and supplement, a sequence of four to six digits, and the extension."
            )
        return cls(*map(int, match.groups()), sequence_digits=len(match[5]))  # type: ignore[misc]

    def __str__(self) -> str:
        return (
            f"E{self.party}*{self.regulation}R{self.series:02}/{self.supplement:02}"
            f"*{self._padded_sequence}*{self.extension:02}"
        )

    @property
    def slug(self) -> str:
        """`E4-100R02-00-2492-00`, for an address or a file name. `parse_typed` reads it."""
        return re.sub(r"[*/]", "-", str(self))

    def extended(self) -> "ApprovalNumber":
        return replace(self, extension=self.extension + 1)

    def mark_parts(self, *, reess: bool = False) -> tuple[str, str]:
        """`("100RES", "022492")` (R100 4.2, 4.4.2, 4.4.3)."""
        return f"{self.regulation}R{'ES' if reess else ''}", f"{self.series:02}{self._padded_sequence}"

    def mark_text(self, *, reess: bool = False) -> str:
        """`100R-022492`, or `100RES-022492`: what stands beside the circle."""
        return "-".join(self.mark_parts(reess=reess))

    @property
    def _padded_sequence(self) -> str:
        return f"{self.sequence:0{self.sequence_digits}}"


@dataclass(frozen=True)
class TypedNumber:
    """As much of a number as someone typed."""

    party: int | None = None
    regulation: int | None = None
    series: int | None = None
    supplement: int | None = None
    sequence: int | None = None
    extension: int | None = None
    reess: bool = False  # "RES" was typed. Without it, the type may still be a REESS.

    @property
    def known(self) -> dict[str, int]:
        """The parts that were typed, named as in ApprovalNumber."""
        return {name: value for name, value in vars(self).items() if name in _RANGES and value is not None}


def parse_typed(text: str) -> TypedNumber | None:
    """Read a number or mark in any case and with any separators; None if the text is something else."""
    if len(text) > MAX_TYPED_LENGTH:
        return None
    words = re.sub(r"[\W_]+", " ", unicodedata.normalize("NFKC", text).upper())
    if not (match := _TYPED.fullmatch(" ".join(_LABELS.sub(" ", words).split()))):
        return None
    groups = match.groupdict()
    groups["regulation"] = groups["regulation"] or groups["named"]
    parts = {name: int(digits) for name, digits in groups.items() if name in _RANGES and digits}
    if parts.keys().isdisjoint({"party", "regulation", "sequence"}):
        return None
    return TypedNumber(reess=bool(groups["reess"]), **parts)
