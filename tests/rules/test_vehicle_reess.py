"""The REESS in its vehicle."""

import pytest

from rules.catalogue import RULEBOOKS
from rules.parsing import Unreadable
from tests.rules.vehicle_tables import AIS, BOOKS, NA, NOT_MET, R100, L, judged, status


@pytest.mark.parametrize("book", BOOKS)
@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"approval.status": "extended"}, "pass"),
        ({"approval.status": "withdrawn"}, "fail"),
        ({"approval.status": "refused"}, "fail"),
        ({"approval.status": "discontinued"}, "fail"),
        ({"approval.number": " "}, "incomplete"),
        ({"approval.vehicle_categories": ["N3"]}, "fail"),
        ({"approval.vehicle_categories": []}, "incomplete"),
        ({"approval.restrictions": []}, "pass"),
        ({"approval.restrictions": None}, "incomplete"),
        ({"approval.restrictions": [{}]}, "incomplete"),
        ({"installed_as_instructed": NOT_MET}, "fail"),
    ],
)
def test_a_cited_approval_is_in_force_and_covers_the_vehicle(book, changes, expected):
    assert status(book, "reess", changes) == expected


ZONE, HEIGHT = {"code": "mounting_zone"}, {"code": "mounting_height"}
FORCE, ONE_TYPE = {"code": "max_crush_force", "value": 60}, {"code": "specific_vehicle_type"}


@pytest.mark.parametrize("book", [R100, AIS])
@pytest.mark.parametrize(
    ("restriction", "installation", "expected"),
    [
        (ZONE, {"front_mm": 420, "rear_mm": 300}, "pass"),
        (ZONE, {"front_mm": 419}, "fail"),
        (ZONE, {"rear_mm": 299}, "fail"),
        (HEIGHT, {"lowest_point_m": 1.51, "front_mm": None}, "pass"),
        (HEIGHT, {"lowest_point_m": 1.5}, "fail"),
        (HEIGHT | {"value": 1}, {"lowest_point_m": 1.5}, "fail"),
        (HEIGHT | {"value": 2}, {"lowest_point_m": 1.9}, "fail"),
        (FORCE, {"contact_force_kn": 60}, "pass"),
        (FORCE, {"contact_force_kn": 60.1}, "fail"),
        (FORCE, {"contact_force_agreed": None}, "incomplete"),
        (FORCE | {"value": None}, {}, "incomplete"),
        (ONE_TYPE, {}, "pass"),
        (ONE_TYPE, {"same_vehicle_type": NOT_MET}, "fail"),
    ],
)
def test_each_restriction_is_held_against_the_installation(book, restriction, installation, expected):
    assert status(book, "reess", {"approval.restrictions": [restriction]} | installation) == expected


def test_a_restriction_that_the_text_does_not_have_is_not_passed_over():
    assert status(L, "reess", {"approval.restrictions": [ZONE]}) == "invalid"


def test_an_unknown_restriction_makes_the_file_unreadable():
    with pytest.raises(Unreadable, match=r"restrictions\.0\.code"):
        judged(R100, "reess", {"approval.restrictions": [{"code": "indoors_only"}]})


@pytest.mark.parametrize(
    "book", [each for each in RULEBOOKS.values() if len(each.parts) == 2], ids=lambda book: book.id
)
def test_an_approval_covers_every_requirement_on_the_reess(book):
    keys = {each.key for each in book.parts["reess"].requirements} - {"scope", "hydrogen", "charger_safety"}
    reasons = {judged(book.id, key, {"tests.reess.approval.number": "X-1"}).reason for key in keys}
    assert reasons == {"It is covered by approval X-1 of the REESS."}


@pytest.mark.parametrize(
    ("book", "changes", "expected"),
    [
        *[(book, {}, "pass") for book in BOOKS],
        *[(book, {"tests.vibration": None}, "incomplete") for book in BOOKS],
        *[(book, {"tests.vibration.observed.fire": True}, "fail") for book in BOOKS],
        (R100, {"tests.vibration.sweeps": 1}, "invalid"),
        (R100, {"rear_mm": 299}, "fail"),
        (R100, {"reess.lowest_point_m": 2, "tests.fire_resistance": None, "lowest_point_m": 0.2}, "fail"),
        (R100, {"reess.vehicle_categories": ["N3"], "tests.mechanical_shock": None}, "fail"),
        (L, {"reess.for_stand": False}, "fail"),
        (L, {"vehicle.passenger_compartment": True}, "fail"),
        (AIS, {"reess.externally_charged": False}, "fail"),
    ],
)
def test_without_an_approval_the_reess_is_judged_as_this_vehicle_uses_it(book, changes, expected):
    assert status(book, "reess", {"approval": None} | changes) == expected


@pytest.mark.parametrize(
    ("ventilation", "expected"),
    [
        ("fan", ["pass", "pass", "pass"]),
        ("duct", ["pass", "pass", "pass"]),
        ("other", ["fail", "pass", "fail"]),
        ("none", ["fail", "fail", "fail"]),
    ],
)
def test_an_open_battery_has_a_fan_or_duct_or_under_the_l_draft_other_means(ventilation, expected):
    changes = {"reess.open_type": True, "ventilation": ventilation}
    assert [status(book, "gas_accumulation", changes) for book in BOOKS] == expected
    assert status(R100, "gas_accumulation", changes | {"reess.open_type": False}) == NA


@pytest.mark.parametrize(
    ("key", "field", "bad"),
    [
        ("spillage", "people_protected", NOT_MET),
        ("spillage", "spilled_upside_down", True),
        ("detachment", "secured", NOT_MET),
        ("detachment", "ejected_when_tilted", True),
        ("detachment", "ejected_upside_down", True),
    ],
)
def test_a_light_vehicles_reess_neither_spills_nor_comes_loose(key, field, bad):
    assert [status(L, key, {field: value}) for value in (bad, None)] == ["fail", "incomplete"]
