import pytest
from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.validation import validate_schema

from approval.characteristics import api_urls
from rules import jsontext
from tests.characteristics.helpers import drawing


@pytest.fixture
def ada(api, cast):
    return api(cast.applicant)


def at(dossier, path):
    return f"/api/v1/dossiers/{dossier.pk}/{path}/"


def send(method, address, **body):
    return method(address, jsontext.dumps(body), content_type="application/json")


@pytest.mark.parametrize(("rulebook", "subject"), [("un-r100-02", "vehicle"), ("iso-18243-2017", "reess")])
def test_the_example_is_read_back_as_it_was_sent_and_then_nothing_is_missing(ada, journey, rulebook, subject):
    trip = journey("open", subject, rulebook)
    dossier = trip.dossier
    for block in {subject, "reess"}:
        assert send(ada.put, at(dossier, block), version=0, **trip.document[block]).status_code == 200
        assert jsontext.loads(ada.get(at(dossier, block)).text) == {"version": 1, **trip.document[block]}
    for blocker in ada.get(at(dossier, "characteristics")).json()["blockers"]:
        picture = {"slot": blocker["field"].removeprefix("pictures."), "file": drawing()}
        assert ada.post(at(dossier, "pictures"), picture, format="multipart").status_code == 201
    declared = ada.get(at(dossier, "characteristics")).json()
    assert declared["blockers"] == []
    assert None not in {each["applies"] for each in declared["test_plan"]}


def test_patch_changes_what_it_names_and_put_clears_the_rest(ada, journey):
    address = at(journey("describe").dossier, "reess")
    patched = send(ada.patch, address, version=1, capacity_ah=160, casing=None).json()
    assert (patched["capacity_ah"], patched["type_name"], "casing" in patched) == (160, "EC-52", False)
    assert send(ada.patch, address, version=1, capacity_ah=1).json()["error"]["code"] == "conflict"
    assert send(ada.put, address, version=2, type_name="X").json() == {"version": 3, "type_name": "X"}


@pytest.mark.parametrize(
    ("body", "path"),
    [
        ({"colour": "red"}, "colour"),
        ({"max_speed_km_h": "90"}, "max_speed_km_h"),
        ({"max_speed_km_h": 10**12}, "max_speed_km_h"),
        ({"buses": [{}, {"kind": "hv"}]}, "buses[1].kind"),
        ({"buses": [{"working_voltage_v": 10**12}]}, "buses[0].working_voltage_v"),
        ({"buses": [{"name": "a"}, {"name": "a "}]}, "buses"),
        ({"buses": [{}] * 51}, "buses"),
        ({"version": None}, "version"),
    ],
)
def test_a_wrong_value_is_named_by_its_path_and_nothing_is_saved(ada, journey, body, path):
    address = at(journey("open", "vehicle").dossier, "vehicle")
    error = send(ada.patch, address, **{"version": 0, "make": "M", **body}).json()["error"]
    assert [each["path"] for each in error["fields"]] == [path]
    assert ada.get(address).json() == {"version": 0}


def test_pictures_are_listed_captioned_and_removed(ada, journey):
    address = at(journey("open").dossier, "pictures")
    assert ada.post(address, {"slot": "vehicle", "file": drawing()}, format="multipart").status_code == 400
    picture = ada.post(address, {"slot": "casing", "file": drawing()}, format="multipart").json()
    send(ada.put, f"{address}{picture['id']}/", caption="Lid")
    assert ada.get(address).json()["results"] == [picture | {"caption": "Lid"}]
    assert ada.delete(f"{address}{picture['id']}/").status_code == 204
    assert ada.get(f"{address}{picture['id']}/").status_code == 404


def test_a_draft_is_copied_and_planned(ada, journey):
    source, dossier = (journey(step, rulebook="iso-18243-2017").dossier for step in ("describe", "open"))
    assert send(ada.post, at(dossier, "characteristics/copy"), source=10**30).status_code == 400
    assert send(ada.post, at(dossier, "characteristics/copy"), source=source.pk).status_code == 204
    assert ada.get(at(dossier, "reess")).json() == ada.get(at(source, "reess")).json()
    plan = send(ada.put, at(dossier, "plan"), version=0, tests=["drop", "capacity"]).json()
    assert (plan["version"], plan["tests"]) == (1, ["capacity", "drop"])


def test_a_viewer_only_reads_and_an_outsider_finds_nothing(api, journey, cast):
    dossier = journey("describe", "vehicle").dossier
    viewer, outsider = api(cast.viewer), api(cast.outsider)
    for path in ("reess", "vehicle", "plan", "pictures", "characteristics"):
        assert (viewer.get(at(dossier, path)).status_code, outsider.get(at(dossier, path)).status_code) == (
            200,
            404,
        )
    assert send(viewer.patch, at(dossier, "reess"), version=1, casing="Mine").status_code == 403


def test_the_schema_gives_each_characteristic_with_its_type_and_unit():
    schema = SchemaGenerator(patterns=api_urls.urlpatterns).get_schema(public=True)
    validate_schema(schema)
    fields = schema["components"]["schemas"]["VehicleCharacteristicsRequest"]["properties"]
    voltage = fields["buses"]["items"]["properties"]["working_voltage_v"]
    assert (voltage["type"], voltage["x-unit"], voltage["nullable"]) == ("number", "V", True)
