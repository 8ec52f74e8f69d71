"""Functional safety, and warnings to the driver."""

import pytest

from tests.rules.vehicle_tables import AIS, BOOKS, NOT_MET, status

MOVES = {"immobile_when_plugged_in": False}
NOT_EARTHED = MOVES | {"vehicle.conductive_charging": False}
HYBRID = {"tests.driver_warnings.pure_electric": False}
COACH = {"vehicle.category": "M3", "seat_signal": False}


@pytest.mark.parametrize(
    ("changes", "r100", "draft", "ais"),
    [
        ({"ready_indicated": False}, "fail", "fail", "fail"),
        (HYBRID | {"ready_indicated": False, "engine_propels_at_start": True}, "pass", "pass", "pass"),
        ({"ready_indicated": False, "engine_propels_at_start": True}, "pass", "pass", "invalid"),
        ({"leaving_signal": False, "engine_propels_at_start": True}, "fail", "fail", "fail"),
        (HYBRID | {"leaving_signal": False, "engine_propels_on_leaving": True}, "fail", "fail", "pass"),
        (COACH | {"passengers": 22}, "pass", "pass", "pass"),
        (COACH | {"passengers": 23}, "pass", "pass", "fail"),
        (COACH | {"passengers": 23, "vehicle.category": "N3"}, "pass", "pass", "pass"),
        (MOVES, "fail", "fail", "fail"),
        (MOVES | {"cable_prevents_use": True}, "fail", "pass", "fail"),
        (MOVES | {"reess.externally_charged": False}, "fail", "fail", "fail"),
        (NOT_EARTHED, "fail", "fail", "fail"),
        (NOT_EARTHED | {"has_inlet": False}, "pass", "pass", "pass"),
        (
            NOT_EARTHED | {"reess.externally_charged": False, "reess.dc_charging": False},
            "pass",
            "pass",
            "pass",
        ),
        (
            NOT_EARTHED | {"reess.externally_charged": False, "reess.dc_charging": True},
            "fail",
            "fail",
            "fail",
        ),
        ({"direction_shown": False}, "fail", "fail", "fail"),
        ({"direction_shown": None}, "incomplete", "incomplete", "incomplete"),
        ({"reverse_blocked": False}, "pass", "fail", "pass"),
        ({"reverse_blocked": False, "has_reverse": False}, "pass", "pass", "pass"),
        ({"start_actions": 1}, "pass", "fail", "pass"),
        ({"stop_actions": 2}, "pass", "fail", "pass"),
        ({"reduced_power_indicated": False}, "pass", "fail", "pass"),
        ({"indication_described": None}, "pass", "incomplete", "pass"),
    ],
)
def test_the_vehicle_does_not_move_by_accident(changes, r100, draft, ais):
    assert [status(book, "functional_safety", changes) for book in BOOKS] == [r100, draft, ais]


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"failure_warning": NOT_MET}, "fail"),
        ({"failure_visible": False}, "fail"),
        ({"failure_visible": False, "lamp_check": False, "failure_optical": False}, "pass"),
        ({"lamp_check": False}, "fail"),
        ({"lamp_check": False, "common_space": True}, "pass"),
        ({"low_energy_warning": False}, "fail"),
        ({"low_energy_warning": False, "pure_electric": False}, "pass"),
        ({"pure_electric": None}, "incomplete"),
        ({"recharge_indication": False}, "pass"),
        ({"recharge_indication": False, "continuous_display": False}, "fail"),
        ({"low_energy_visible": False}, "fail"),
        ({"low_energy_visible": False, "low_energy_optical": False}, "pass"),
        ({"low_energy_visible": False, "low_energy_optical": False, "continuous_display": False}, "fail"),
    ],
)
def test_the_driver_is_warned_of_failures_and_of_a_low_charge(changes, expected):
    assert status(AIS, "driver_warnings", changes) == expected
