"""A subsystem that is tested in place of the REESS has figures of its own."""

from decimal import Decimal

from rules.clauses import Clause
from rules.judge import Judge


def is_subsystem(judge: Judge) -> bool:
    return getattr(judge.record, "tested_device", None) == "subsystem"


def nominal_voltage_v(judge: Judge, clause: Clause, *, needed: bool) -> Decimal | None:
    """Of the tested device. The whole REESS's stands in for a subsystem's own, unless that is `needed`."""
    whole_v: Decimal | None = judge.reess.need("nominal_voltage_v", clause)
    if not is_subsystem(judge):
        return whole_v
    own_v: Decimal | None = (judge.need if needed else judge.get)("device_nominal_voltage_v", clause)
    if own_v is None or whole_v is None:
        return None if needed else whole_v
    return min(own_v, whole_v)
