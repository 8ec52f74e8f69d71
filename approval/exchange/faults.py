"""What is wrong with an uploaded file, all at once."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from django.core.exceptions import ValidationError

from web.languages import translated


class Fault(NamedTuple):
    """`place` is a cell, a row or a path in the file, and empty where the whole file is meant."""

    place: str
    message: str

    def __str__(self) -> str:
        return f"{self.place}: {self.message}" if self.place else self.message


class Faulty(ValidationError):
    """To the API, these are errors of the field `file`."""

    def __init__(self, faults: Iterable[Fault]) -> None:
        self.faults = list(faults)
        super().__init__({"file": [str(each) for each in self.faults]})


def faults_of(problems: Mapping[str, str]) -> list[Fault]:
    return [Fault(place, _sentence(translated(cause))) for place, cause in problems.items()]


def _sentence(cause: str) -> str:
    """One that is a sentence already stays as it is: it may begin with a unit, such as mV."""
    return cause if cause.endswith((".", "?")) else f"{cause[:1].upper()}{cause[1:]}."
