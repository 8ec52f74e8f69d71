"""Turns a column's readings into a channel: its unit converted, and what no sensor measured made missing."""

from typing import cast

import numpy as np

from traces.answers import Role
from traces.errors import LogDoubt
from traces.log import Channel, Floats, LogWarning
from traces.reading.order import counted
from traces.reading.plan import Column, Plan

# Instruments write ±9.9E+37 for an overload, or fill the display with nines.
_OVERLOAD = 1e9
_NINES: tuple[float, ...] = (-99999.0, -9999.9, -9999.0, 99999.0, 999999.0, -999999.0)
# Between absolute zero and the end of any thermocouple's range.
_TEMPERATURE_C = (-273.0, 2400.0)
# No traction battery is above the 1,500 V DC at which the high-voltage class ends.
_HIGHEST_V = 1500


def make_channel(plan: Plan, column: Column, time_s: Floats, values: Floats) -> Channel | None:
    """Changes `values` in place. Gives None for a column without a single reading."""
    role = cast(Role, column.kind)
    if column.unit is None:
        values[~(np.abs(values) < _OVERLOAD)] = np.nan
        return None if np.isnan(values).all() else Channel(column.name, role, time_s, values)

    blank = np.isnan(values)
    extreme = max(np.fmax.reduce(values), -np.fmin.reduce(values))
    if extreme >= 999:
        nines = _NINES if column.unit.factor == 1 and role != "hydrogen" else ()
        nines += (-999.0, -999.9, -999.99) if column.unit.symbol == "V" else ()
        values[(np.abs(values) >= _OVERLOAD) | np.isin(values, nines)] = np.nan
    factor = column.unit.factor * (_voltage_scale(plan, column, values) if role == "voltage" else 1)
    if factor != 1 or column.unit.offset:
        values *= factor
        values += column.unit.offset
        # A reading on a limit must stay on it: 333.15 K is 60 °C, not a hair under.
        np.round(values, 10 if role == "temperature" else 12, out=values)
    if role == "temperature":
        values[(values < _TEMPERATURE_C[0]) | (values > _TEMPERATURE_C[1])] = np.nan

    missing = np.isnan(values)
    if missing.all():
        plan.warnings.append(
            LogWarning(
                "missing_values" if blank.all() else "open_sensor", f"{column.name} has no reading at all."
            )
        )
        return None
    if (opened := missing & ~blank).any():
        rows, first_s = counted(int(opened.sum()), "row"), time_s[opened.argmax()]
        message = f"{column.name} shows an open or overloaded sensor in {rows}, first at {first_s:,.9g} s."
        plan.warnings.append(LogWarning("open_sensor", message))
    if blank.any():
        rows, first_s = counted(int(blank.sum()), "row"), time_s[blank.argmax()]
        message = f"{column.name} is empty or no number in {rows}, first at {first_s:,.9g} s."
        plan.warnings.append(LogWarning("missing_values", message))
    return Channel(column.name, role, time_s, values)


def _voltage_scale(plan: Plan, column: Column, values: Floats) -> float:
    assert column.unit
    if column.settled or column.unit.factor != 1 or 10 * (values > _HIGHEST_V).sum() < len(values):
        return 1
    cause = f"{column.name} reaches {np.nanmax(values):,.0f}, which is too much for volts."
    if plan.layout.vendor or not plan.is_needed("voltage"):
        plan.warnings.append(LogWarning("unit_inferred", f"{cause} It is read as mV."))
        return 1e-3
    raise LogDoubt(cause, [column.unit_question()])
