"""Inputs at odds with each other, or a figure of the whole REESS taken for a part's, pass nothing."""

import pytest

from tests.rules.cases import outcome

R100, L, AIS = "un-r100-02", "un-l-draft-2014", "ais-038-r2"
MODULE = {"tested_device": "subsystem", "device_nominal_voltage_v": 48}
DRAINED = MODULE | {"ended_by": "limit"}
HEAVY_PART = {"tested_device": "subsystem", "reess.mass_kg": 40, "peak_m_s2": 20}
BY_VOLTMETER = {
    "isolation": {"method": "voltmeter", "ub_v": 50, "u1_v": 30, "u2_v": 20, "loaded_side": "negative"}
    | {"loaded_v": 2, "ro_ohm": 5000, "voltmeter_ohm": 10**7}
}
LEAKY = {"isolation.resistance_ohm": 10, "ipxxb": True}
CRASHED = {"tests.reess.approval": None, "basis": "vehicle", "rear_integrity": None}
OPEN_TYPE = {"reess.open_type": True, "reess.electrolyte": "aqueous"}


@pytest.mark.parametrize(
    ("book", "subject", "key", "changes", "status"),
    [
        (R100, "reess", "over_discharge", DRAINED | {"end_voltage_v": 12}, "pass"),
        (R100, "reess", "over_discharge", DRAINED | {"end_voltage_v": 12.1}, "invalid"),
        (R100, "reess", "over_discharge", DRAINED | {"device_nominal_voltage_v": None}, "incomplete"),
        (R100, "reess", "vibration", MODULE | BY_VOLTMETER, "pass"),
        (R100, "reess", "vibration", MODULE | BY_VOLTMETER | {"tested_device": "complete"}, "invalid"),
        (L, "reess", "vibration", HEAVY_PART, "incomplete"),
        (L, "reess", "vibration", HEAVY_PART | {"device_mass_kg": 12}, "pass"),
        (R100, "reess", "mechanical_shock", LEAKY, "pass"),
        (R100, "reess", "mechanical_shock", LEAKY | {"observed.rupture": True}, "fail"),
        (R100, "reess", "over_temperature", {"has_protection": False, "ended_by": "protection"}, "invalid"),
        (AIS, "vehicle", "mechanical_integrity", CRASHED | {"tests.reess.rear_mm": 300}, "pass"),
        (AIS, "vehicle", "mechanical_integrity", CRASHED | {"tests.reess.rear_mm": 299}, "incomplete"),
        (R100, "vehicle", "scope", {"vehicle.dc_working_voltage_v": 400}, "pass"),
        (R100, "vehicle", "scope", {"vehicle.dc_working_voltage_v": 800}, "invalid"),
        (R100, "vehicle", "scope", {"vehicle.ac_working_voltage_v": 560}, "invalid"),
        (R100, "reess", "hydrogen", OPEN_TYPE, "pass"),
        (R100, "reess", "hydrogen", OPEN_TYPE | {"normal.final.kpa": 1.013}, "invalid"),
    ],
)
def test_a_pass_needs_inputs_that_agree(book, subject, key, changes, status):
    assert outcome(book, subject, key, changes).status == status
