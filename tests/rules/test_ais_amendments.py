"""What each amendment to AIS-038 changes: Annexure IX-K, the charger and the inlet."""

import pytest

from rules.catalogue import RULEBOOKS
from tests.rules.ais_tables import (
    A1,
    A2,
    A3,
    A4,
    BASE,
    BOOKS,
    NA,
    NO_APPROVAL,
    NOT_MET,
    SHOWN,
    of_reess,
    of_vehicle,
)
from tests.rules.cases import outcome

P, F, V, N = "pass", "fail", "invalid", "incomplete"


@pytest.mark.parametrize(
    ("subject", "key", "books"),
    [
        ("reess", "thermal_propagation", BOOKS),
        ("reess", "pack_design", (A2, A3, A4)),
        ("vehicle", "pack_design", (A2, A3, A4)),
        ("reess", "charger_safety", (A2, A3)),
        ("vehicle", "charger_safety", (A2, A3, A4)),
        ("vehicle", "charging_inlet", (A4,)),
    ],
)
def test_a_requirement_stands_only_in_the_amendments_that_have_it(subject, key, books):
    assert tuple(book for book in BOOKS if RULEBOOKS[book].requirement(subject, key)) == books


def test_every_rulebook_but_the_last_says_that_a_later_one_exists():
    told = [book for book in BOOKS if "later amendment" in " ".join(RULEBOOKS[book].notices).lower()]
    assert told == [BASE, A1, A2, A3]


@pytest.mark.parametrize(
    ("changes", "under_2_3_and_4"),
    [
        ({"cell_date": "coded"}, (F, P, P)),
        ({"cell_date": "coded", "cell_date_records": None}, (F, N, N)),
        ({"cell_date_format": NOT_MET}, (P, F, P)),
        ({"pack_date_printed": False}, (P, F, F)),
        ({"cells_certified_by": "test_agency"}, (F, P, P)),
        ({"cells_certified_by": "other"}, (F, F, F)),
        ({"cell_cycles": 5}, (P, P, P)),
        ({"cell_cycles": 4}, (F, P, P)),
        ({"cell_cycles": 1}, (F, P, P)),
        ({"cell_cycles": 0}, (F, F, F)),
        ({"cell_cycle_rate": "faster"}, (F, F, P)),
        ({"cell_cycle_rate": "slower"}, (F, F, F)),
        ({"cycle_data_analysed": NOT_MET}, (P, P, F)),
        ({"pressure_relief": "equivalent"}, (F, F, P)),
        ({"pressure_relief": "none"}, (F, F, F)),
        ({"coolant_joints": "leak_proof"}, (F, P, P)),
        ({"coolant_joints": "other"}, (F, F, F)),
        ({"paralleling": "active"}, (P, P, P)),
        ({"paralleling": "fuses"}, (P, P, P)),
        ({"paralleling": "other"}, (F, P, P)),
        ({"paralleling": "none"}, (F, F, P)),
        ({"paralleling": "none", "tests.thermal_propagation": None}, (F, F, N)),
        ({"paralleling": "none", "tests.vibration.observed.fire": True}, (F, F, F)),
        ({"cell_separation": "other"}, (F, F, P)),
        ({"cell_separation": "none"}, (F, F, F)),
        ({"fuse": NOT_MET}, (F, F, F)),
        ({"immersion.method": "iso_6469"}, (V, P, P)),
        ({"immersion.soc_percent": 99.9}, (V, V, P)),
        ({"immersion.soc_percent": 95.1}, (V, V, P)),
        ({"immersion.soc_percent": 95}, (V, V, V)),
        ({"immersion.fire": True}, (F, F, F)),
        ({"immersion.explosion": True}, (F, F, F)),
        ({"bms_emc_level": "vehicle"}, (P, F, P)),
        ({"bms_over_voltage": NOT_MET}, (F, P, P)),
        ({"bms_short_circuit": NOT_MET}, (F, F, F)),
        ({"tests.overcharge.ended_by": "limit"}, (F, F, F)),
        ({"tests.over_discharge.ended_by": "limit"}, (F, F, F)),
        ({"tests.short_circuit.ended_by": "temperature_stable"}, (F, F, F)),
        ({"tests.overcurrent.ended_by": "temperature_stable", "reess.dc_charging": True}, (F, F, F)),
        ({"tests.overcurrent.ended_by": "temperature_stable", "reess.dc_charging": False}, (P, P, P)),
        ({"tests.over_temperature.ended_by": "temperature_stable"}, (P, P, P)),
        ({"tests.over_temperature.has_protection": False}, (F, F, F)),
        ({"charger_traced": NOT_MET}, (F, F, P)),
        ({"logging_standard": NOT_MET}, (F, P, P)),
        ({"logged_days": 30}, (P, P, P)),
        ({"logged_days": 29}, (P, F, F)),
        ({"rfid": False}, (F, P, P)),
    ],
)
def test_each_version_of_annexure_ix_k(changes, under_2_3_and_4):
    assert tuple(of_reess(book, "pack_design", changes) for book in (A2, A3, A4)) == under_2_3_and_4


@pytest.mark.parametrize("book", [A2, A3, A4])
def test_a_vehicle_answers_for_the_pack_unless_it_cites_an_approval(book):
    assert of_vehicle(book, "pack_design", {"fuse": NOT_MET}) == NA
    assert of_vehicle(book, "reess", {**NO_APPROVAL, "tests.pack_design.fuse": NOT_MET}) == F


def test_an_unguarded_pack_can_rest_on_the_tests_in_a_vehicles_dossier():
    assert of_vehicle(A4, "reess", {**NO_APPROVAL, "tests.pack_design.paralleling": "none"}) == P


NO_PLUG = {"vehicle.conductive_charging": False, "vehicle.on_board_charger": False}


@pytest.mark.parametrize(
    ("changes", "under_2_3_and_4"),
    [
        ({"voltage_cut_off": NOT_MET}, (F, F, F)),
        ({"time_cut_off": NOT_MET}, (F, P, P)),
        ({"soft_start": NOT_MET}, (F, F, F)),
        ({"pre_charge": NOT_MET}, (F, F, F)),
        ({"supply_low_v": 207, "supply_high_v": 253}, (P, P, P)),
        ({"supply_low_v": 207.1}, (P, F, F)),
        ({"supply_high_v": 252.9}, (P, F, F)),
        ({"output_regulated": NOT_MET}, (F, F, P)),
        ({"earth_leakage": NOT_MET}, (F, F, F)),
        ({"earth_leakage_class": NOT_MET}, (P, F, F)),
        ({"communication": NOT_MET}, (F, F, F)),
        ({"vehicle.on_board_charger": False, "soft_start": NOT_MET}, (NA, NA, NA)),
        ({"vehicle.on_board_charger": False, "portable_charger": None}, (N, N, N)),
        ({**NO_PLUG, "portable_charger": True, "soft_start": NOT_MET}, (F, F, F)),
        ({**NO_PLUG, "reess.externally_charged": False, "tests.charger_safety": None}, (NA, NA, NA)),
        ({"reess.externally_charged": False, "soft_start": NOT_MET}, (F, F, F)),
    ],
)
def test_each_version_of_the_chargers_functions(changes, under_2_3_and_4):
    statuses = (of_vehicle(book, "charger_safety", NO_APPROVAL | changes) for book in (A2, A3, A4))
    assert tuple(statuses) == under_2_3_and_4


def test_the_charger_moves_from_the_reess_to_the_vehicle():
    faulty = {"soft_start": NOT_MET}
    assert of_reess(A3, "charger_safety", faulty) == F
    assert of_reess(A3, "charger_safety", {**faulty, "on_board_charger": False}) == NA
    assert of_reess(A3, "charger_safety", {**faulty, "reess.externally_charged": False}) == NA
    assert [of_vehicle(book, "charger_safety", faulty) for book in (A3, A4)] == [F, F]


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"ac": "other"}, F),
        ({"dc": "other"}, F),
        ({"ac": None, "ac_conforms": None, "ac_declaration": None}, P),
        ({"dc": None, "dc_conforms": None, "dc_declaration": None, "reess.dc_charging": False}, P),
        ({"ac": None, "dc": None, "every_inlet_named": SHOWN}, N),
        ({"dc": None, "every_inlet_named": NOT_MET}, N),
        ({"dc_conforms": NOT_MET}, F),
        ({"ac_declaration": None}, N),
        ({"interoperability_declared": False}, F),
        ({"reess.dc_charging": False}, V),
        ({"ac": "other", "vehicle.conductive_charging": False}, NA),
        ({"ac": "other", "vehicle.category": "N1", "date": "2025-12-31"}, NA),
        ({"ac": "other", "vehicle.category": "N1", "date": "2026-01-01"}, F),
        ({"ac": "other", "vehicle.category": "N2", "date": "2025-12-31"}, F),
        ({"vehicle.category": "N1", "date": None}, N),
        ({"vehicle.category": "M1", "date": None}, P),
    ],
)
def test_the_inlet_is_type_2_or_ff_and_for_n1_only_from_2026(changes, expected):
    assert of_vehicle(A4, "charging_inlet", changes) == expected


def test_amendment_4_numbers_the_paragraphs_on_movement():
    def cited(book):
        return {each.clause.number for each in outcome(book, "vehicle", "functional_safety").findings}

    assert (cited(A3), cited(A4)) == ({"5.3"}, {"5.3.1", "5.3.2", "5.3.3", "5.3.4"})
