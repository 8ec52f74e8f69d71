"""JSON whose numbers stay exact: read as decimals, and written digit for digit."""

import datetime
import hashlib
import json
from collections.abc import Mapping
from decimal import Decimal
from json.encoder import encode_basestring
from typing import Any

from rules.numbers import show


def loads(text: str) -> Any:
    """NaN and the infinities come through as decimals, so that the field that holds one can be named."""
    return json.loads(text, parse_float=Decimal, parse_constant=Decimal, object_pairs_hook=_object)


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    data = dict(pairs)
    if len(data) < len(pairs):
        names = [name for name, _ in pairs]
        raise ValueError(f"{next(name for name in data if names.count(name) > 1)} is given twice")
    return data


def dumps(value: Any, *, pretty: bool = False) -> str:
    """Compact text has sorted keys, so equal data gives equal text. Pretty text keeps their order."""
    return _write(value, "\n" if pretty else "")


def digest(value: Any) -> str:
    return hashlib.sha256(dumps(value).encode()).hexdigest()


def _write(value: Any, newline: str) -> str:
    if isinstance(value, str):
        return encode_basestring(value)
    inner = newline and f"{newline}  "
    if isinstance(value, Mapping):
        colon = ": " if newline else ":"
        keys = value if newline else sorted(value)
        members = [f"{inner}{_write(key, '')}{colon}{_write(value[key], inner)}" for key in keys]
        return f"{{{','.join(members)}{newline}}}" if members else "{}"
    if isinstance(value, list | tuple):
        if any(isinstance(item, Mapping) for item in value):
            return f"[{','.join(inner + _write(item, inner) for item in value)}{newline}]"
        return f"[{(', ' if newline else ',').join(_write(item, newline) for item in value)}]"
    if isinstance(value, Decimal | float):
        return show(Decimal(str(value)))
    if isinstance(value, datetime.date):
        return f'"{value.isoformat()}"'
    return json.dumps(value)
