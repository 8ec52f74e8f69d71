import json

import pytest
from django.urls import reverse
from drf_spectacular.generators import SchemaGenerator
from jsonschema import Draft4Validator

from rules import jsontext
from rules.evaluation import evaluate
from rules.parsing import read_dossier


def url_of(at, name, *more):
    return reverse(f"api:dossier-{name}", args=[at.dossier.pk, *more])


def put(client, url, body):
    return client.put(url, jsontext.dumps(body), content_type="application/json")


def test_a_run_is_written_read_and_repeated(desk, api, cast):
    at, client = desk("vibration", entered=False), api(cast.engineer)
    assert (client.get(at.api_url).json()["version"], client.get(at.api_url).json()["run"]) == (0, None)

    body = {"version": 0, "inputs": {"observed": {"fire": True}, "ambient_c": 20.1}, "sample": "S-1"}
    written = put(client, at.api_url, body).json()
    assert (written["version"], written["outcome"]["status"]) == (1, "fail")
    assert written["run"]["inputs"] == body["inputs"]
    assert put(client, at.api_url, body).json()["error"]["code"] == "conflict"

    repeated = client.post(f"{at.api_url}repeat/", {"version": 1, "reason": "New cells"}, format="json")
    assert (repeated.status_code, repeated.json()["run"]["number"]) == (201, 2)
    first, second = client.get(url_of(at, "runs"), {"requirement": "vibration"}).json()["results"]
    assert (first["counts"], first["last_outcome"]["status"], second["counts"]) == (False, "fail", True)
    assert client.get(url_of(at, "run", first["id"])).json() == first
    assert client.get(url_of(at, "runs"), {"requirement": "overcharge"}).json()["results"] == []


def test_the_document_gets_the_dossiers_verdict(desk, api, cast):
    at, client = desk("vibration", {"ambient_c": 35}), api(cast.viewer)
    verdict = client.get(url_of(at, "verdict")).json()
    assert verdict["verdict"] == "invalid"
    assert evaluate(read_dossier(client.get(url_of(at, "document")).content)).as_json() == verdict
    plan = {each["requirement"]: each for each in client.get(url_of(at, "tests")).json()["results"]}
    assert (plan["vibration"]["run"]["sample"], plan["hydrogen"]["applies"]) == ("S-01", False)


def test_unsaved_inputs_are_judged_and_not_kept(desk, api, cast):
    at = desk("vibration")
    tried = api(cast.viewer).post(f"{at.api_url}trial/", {"inputs": {"ambient_c": 35}}, format="json").json()
    assert tried["outcome"]["status"] == "invalid"
    assert "observed.fire" in tried["asked"]
    assert at.run().version == 1


@pytest.mark.parametrize(
    ("body", "path"),
    [
        ({"inputs": {"pulses": [{"direction": "up"}]}}, "inputs.pulses[0].direction"),
        ({"inputs": {"ambient": 20}}, "inputs.ambient"),
        ({"inputs": []}, "inputs"),
        (
            {"inputs": {"subsystem_representative": {"file": "no.pdf"}}},
            "inputs.subsystem_representative.file",
        ),
        ({"inputs": {}, "attachments": [999_999]}, "attachments"),
        ({"inputs": {}, "tested_on": "2999-01-01"}, "tested_on"),
    ],
)
def test_a_refused_write_names_its_field_and_leaves_no_run(desk, api, cast, body, path):
    at = desk("mechanical_shock", entered=False)
    answer = put(api(cast.engineer), at.api_url, {"version": 0, **body})
    assert (answer.status_code, answer.json()["error"]["fields"][0]["path"]) == (400, path)
    assert not at.dossier.runs.exists()


def test_the_technical_service_cannot_cite_the_approval(desk, api, cast):
    at = desk("reess", subject="vehicle", entered=False)
    answer = put(
        api(cast.engineer), at.api_url, {"version": 0, "inputs": {"approval": {"status": "granted"}}}
    )
    assert answer.json()["error"]["fields"][0]["path"] == "inputs.approval"


def test_only_the_technical_service_writes_and_outsiders_find_nothing(desk, api, cast):
    at, outsider = desk("vibration"), api(cast.outsider)
    assert put(api(cast.applicant), at.api_url, {"version": 1, "inputs": {}}).status_code == 403
    urls = [url_of(at, name) for name in ("verdict", "document", "tests", "runs")]
    urls += [url_of(at, "run", at.run().pk), at.api_url, f"{at.api_url}repeat/", f"{at.api_url}trial/"]
    assert {
        send(url).status_code for url in urls for send in (outsider.get, outsider.post, outsider.put)
    } == {404}


def with_nulls(schema):
    """JSON Schema for OpenAPI's `nullable`."""
    if isinstance(schema, list):
        return [with_nulls(each) for each in schema]
    if not isinstance(schema, dict):
        return schema
    inner = {name: with_nulls(each) for name, each in schema.items()}
    return {"anyOf": [inner, {"type": "null"}]} if schema.get("nullable") is True else inner


def test_the_answers_keep_to_the_schema_which_knows_each_requirements_inputs(desk, api, cast):
    at, client = desk("vibration"), api(cast.engineer)
    client.post(f"{at.api_url}repeat/", {"version": 1, "reason": "Again", "copy_inputs": True}, format="json")
    schema = json.loads(json.dumps(SchemaGenerator().get_schema(public=True), default=str))
    components = with_nulls(schema["components"])
    for route in ("verdict/", "document/", "tests/", "runs/", "tests/{requirement}/"):
        answer = schema["paths"][f"/api/v1/dossiers/{{dossier_id}}/{route}"]["get"]["responses"]["200"]
        validator = Draft4Validator(
            answer["content"]["application/json"]["schema"] | {"components": components}
        )
        validator.validate(
            client.get(f"/api/v1/dossiers/{at.dossier.pk}/{route.format(requirement='vibration')}").json()
        )

    inputs = Draft4Validator({"$ref": "#/components/schemas/Document.Tests", "components": components})
    assert inputs.is_valid({"vibration": {"ambient_c": 20, "profile": None}})
    assert not any(inputs.is_valid({"vibration": each}) for each in ({"ambient": 20}, {"profile": "random"}))
