"""Scope, and what the safety tests share: general conditions, events and isolation."""

import pytest

from rules.catalogue import RULEBOOKS
from rules.kinds.reess.safety_test import SafetyTest
from tests.rules.cases import document
from tests.rules.reess_tables import (
    AIS,
    ALL,
    ISO,
    LOW_VOLTAGE,
    M_AND_N,
    NOT_MET,
    R100,
    REGULATIONS,
    REQUESTED,
    L,
    assert_condition,
    conditions,
    judged,
    status,
    table,
)

EVENTS = ("leakage", "rupture", "venting", "fire", "explosion")
USUAL = ("vibration", "thermal_shock", "short_circuit", "overcharge", "over_discharge", "over_temperature")
IMPACT = ("mechanical_shock", "mechanical_integrity")
ISO_INTACT = ("vibration", "mechanical_shock", "thermal_shock", "short_circuit", "overcharge")


@table(
    "changes, expected",
    (M_AND_N, {"reess.vehicle_categories": ["M1", "M2", "M3", "N1", "N2", "N3"]}, "pass"),
    (M_AND_N, {"reess.vehicle_categories": ["M1", "L7"]}, "fail"),
    (L, {"reess.vehicle_categories": ["L1", "L7"]}, "pass"),
    (L, {"reess.vehicle_categories": ["M1"]}, "fail"),
    (REGULATIONS, {"reess.vehicle_categories": []}, "incomplete"),
    (REGULATIONS, {"reess.working_voltage_v": 1500}, "pass"),
    (REGULATIONS, {"reess.working_voltage_v": 1500.1}, "fail"),
    (REGULATIONS, {"reess.working_voltage_v": 59}, "invalid"),
)
def test_scope_is_by_category_and_voltage(book, changes, expected):
    assert status(book, "scope", changes) == expected


@table(
    "keys, barred",
    ((R100, L), USUAL, "leakage rupture fire explosion"),
    (L, ("drop", "mechanical_shock"), "leakage rupture fire explosion"),
    (AIS, (*USUAL, "overcurrent"), "leakage rupture venting fire explosion"),
    (M_AND_N, IMPACT, "leakage fire explosion"),
    (ALL, ("fire_resistance",), "explosion"),
    (ISO, (*ISO_INTACT, "over_temperature"), "leakage rupture venting fire explosion"),
    (ISO, ("drop",), "leakage venting fire explosion"),
    (ISO, ("water_immersion",), "fire explosion"),
    (ISO, ("over_discharge", "dewing", "salt_spray"), ""),
)
def test_each_test_fails_on_just_the_events_that_its_text_lists(book, keys, barred):
    for key in keys:
        failing = [event for event in EVENTS if status(book, key, {f"observed.{event}": True}) == "fail"]
        assert failing == barred.split(), key


@table(
    "changes, expected",
    (REGULATIONS, {**LOW_VOLTAGE, "observed.rupture": True, "isolation": None}, "pass"),
    (ALL, {**LOW_VOLTAGE, "reess.working_voltage_v": 60.1, "observed.rupture": True}, "fail"),
    (ALL, {**LOW_VOLTAGE, "reess.working_voltage_v": 60.1, "isolation": None}, "incomplete"),
    (ISO, {**LOW_VOLTAGE, "isolation": None}, "pass"),
    (ISO, {**LOW_VOLTAGE, "observed.rupture": True}, "fail"),
    (REGULATIONS, {"reess.working_voltage_v": 48, "observed.rupture": True}, "fail"),
    (REGULATIONS, {**LOW_VOLTAGE, "reess.working_voltage_v": None, "observed.rupture": True}, "incomplete"),
    (AIS, {"reess.open_type": True, "observed.venting": True}, "pass"),
    (AIS, {"reess.open_type": None, "observed.venting": True}, "incomplete"),
    (ALL, {"observed.fire": True, "sweeps": 1}, "fail"),
)
def test_some_criteria_depend_on_the_voltage_or_the_kind_of_battery(book, changes, expected):
    assert status(book, "vibration", changes) == expected


@table(
    "keys, least_ohm",
    (R100, (*USUAL, *IMPACT), 35_000),
    (AIS, (*USUAL, *IMPACT, "overcurrent"), 35_000),
    (L, (*USUAL, "drop", "mechanical_shock"), 7_200),
    (ISO, ISO_INTACT, 8_400),
)
def test_isolation_is_100_ohm_per_volt_of_nominal_voltage_and_under_iso_of_working_voltage(
    book, keys, least_ohm
):
    for key in keys:
        met = judged(book, key, {"isolation.resistance_ohm": least_ohm})
        assert (met.status, met.values["isolation_ohm_per_v"]) == ("pass", 100), key
        assert status(book, key, {"isolation.resistance_ohm": least_ohm - 1}) == "fail", key


@table(
    "key, ohm, ipxxb, expected",
    (REGULATIONS, "mechanical_shock", 1, True, "pass"),
    (REGULATIONS, "mechanical_shock", None, True, "pass"),
    (REGULATIONS, "mechanical_shock", 1, None, "incomplete"),
    (REGULATIONS, "mechanical_shock", 10**6, None, "pass"),
    (M_AND_N, "mechanical_integrity", 1, True, "pass"),
    (ISO, "mechanical_shock", 1, True, "fail"),
    (L, "drop", 1, True, "fail"),
    (ALL, "vibration", 1, True, "fail"),
)
def test_ipxxb_stands_in_for_isolation_only_after_an_impact(book, key, ohm, ipxxb, expected):
    assert status(book, key, {"isolation.resistance_ohm": ohm, "ipxxb": ipxxb}) == expected


VOLTMETER = {
    "isolation": {
        "method": "voltmeter",
        "ub_v": 360,
        "u1_v": 200,
        "u2_v": 150,
        "loaded_side": "negative",
        "loaded_v": 12.5,
        "ro_ohm": 35_000,
        "voltmeter_ohm": 10**7,
    }
}
SUBSYSTEM = {"tested_device": "subsystem"}
ON_BOARD = {"reess.externally_charged": False}


@conditions(
    (M_AND_N, {}, "isolation.test_voltage_v", [100], [0]),
    (M_AND_N, VOLTMETER, "isolation.ub_v", [350], [349.9]),
    (M_AND_N, VOLTMETER, "isolation.voltmeter_ohm", [10**7], [10**7 - 1]),
    (ISO, {}, "isolation.test_voltage_v", [12], [0]),
    (REGULATIONS, {"device_mass_kg": 12}, "tested_device", ["complete", "subsystem"], ["vehicle"]),
    (REGULATIONS, SUBSYSTEM, "subsystem_representative", [], [NOT_MET]),
    (REGULATIONS, {}, "protection_operational", [True], [False]),
    (AIS, {}, "soc_adjustment_c", [17, 27], [16.9, 27.1]),
    (AIS, ON_BOARD, "soc_percent", [90], [89.9]),
    (REGULATIONS, {}, "standard_cycle", ["done", "inhibited"], ["omitted"]),
    (ISO, {}, "standard_cycle", ["done"], ["inhibited", "omitted"]),
    ((R100, L), {}, "cycle_rest_min", [30], [29.9]),
    (AIS, {}, "cycle_rest_min", [15], [14.9]),
    (AIS, {}, "cycle_c", [10, 30], [9.9, 30.1]),
)
def test_conditions_that_the_tests_share(book, given, name, allowed, missed):
    assert_condition(book, "vibration", given, name, allowed, missed)


WARM = ("short_circuit", "overcharge", "over_discharge")
CHARGED = ("vibration", "thermal_shock", "mechanical_shock", "fire_resistance", "short_circuit")
WATCHED = ("vibration", "thermal_shock", *IMPACT, *WARM)


@table(
    "keys, given, name, allowed, missed",
    (R100, ("vibration", *IMPACT), REQUESTED, "ambient_c", [10, 30], [9.9, 30.1]),
    (L, ("vibration", "drop", "mechanical_shock"), REQUESTED, "ambient_c", [10, 30], [9.9, 30.1]),
    (AIS, ("vibration",), REQUESTED, "ambient_c", [17, 27], [16.9, 27.1]),
    (AIS, (*IMPACT, "overcurrent"), REQUESTED, "ambient_c", [10, 30], [9.9, 30.1]),
    (REGULATIONS, WARM, {}, "ambient_c", [10, 30], [9.9, 30.1]),
    (REGULATIONS, WARM, REQUESTED, "ambient_c", [45], [9.9]),
    (AIS, ("over_temperature",), {}, "ambient_c", [10, 30], [9.9, 30.1]),
    (REGULATIONS, ("fire_resistance",), {}, "ambient_c", [0, 40], [-0.1]),
    (ISO, ("thermal_shock", *WARM), REQUESTED, "ambient_c", [23, 27], [22.9, 27.1]),
    ((R100, L), CHARGED, {}, "soc_percent", [50], [49.9]),
    (R100, ("mechanical_integrity",), {}, "soc_percent", [50], [49.9]),
    (AIS, (*CHARGED, "mechanical_integrity"), {}, "soc_percent", [95], [94.9]),
    (L, ("drop",), {}, "soc_percent", [95], [94.9]),
    (ISO, ("mechanical_shock", "drop", "water_immersion", *WARM), {}, "soc_percent", [100], [99.9]),
    (ISO, ("thermal_shock",), {}, "soc_percent", [79, 81], [78.9, 81.1]),
    (M_AND_N, WATCHED, {}, "observation_h", [1], [0.99]),
    (AIS, ("overcurrent",), {}, "observation_h", [1], [0.99]),
    (ISO, (*ISO_INTACT[:3], "water_immersion", *WARM[1:]), {}, "observation_h", [1], [0.99]),
    (ISO, ("short_circuit",), {}, "observation_h", [2], [1.99]),
    (ISO, ("drop",), {}, "observation_h", [6], [5.99]),
)
def test_temperature_soc_and_observation_of_each_test(book, keys, given, name, allowed, missed):
    for key in keys:
        assert_condition(book, key, given, name, allowed, missed)


@table("keys", (L, (*USUAL, "drop", "mechanical_shock")), ((R100, AIS, ISO), ("over_temperature",)))
def test_no_observation_period_is_asked_where_the_text_has_none(book, keys):
    assert {status(book, key, {"observation_h": None}) for key in keys} == {"pass"}


def _leaves(value, path):
    if isinstance(value, dict):
        return [leaf for name, item in value.items() for leaf in _leaves(item, f"{path}.{name}")]
    return [path]


@pytest.mark.parametrize("book", ALL)
def test_no_field_that_a_passed_finding_rests_on_can_be_left_out(book):
    tests = document(book, "reess")["tests"]
    keys = [each.key for each in RULEBOOKS[book].parts["reess"].requirements if isinstance(each, SafetyTest)]
    for key in keys:
        used = {finding.field for finding in judged(book, key).findings if finding.status == "pass"}
        paths = used.intersection(_leaves(tests[key], f"tests.{key}")) - {f"tests.{key}.cooled_to_ambient"}
        assert paths, key
        for path in paths:
            assert status(book, key, {path: None}) == "incomplete", path
