"""The schema is sound, the viewer works offline, and requests drawn from the schema never end in an error 500."""

import io
import json
import random
import re
from collections import Counter
from urllib.parse import quote

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from django.db import transaction
from jsonschema import Draft202012Validator
from playwright.sync_api import expect

from optimizer.rules import RULE_TYPES
from planning.runs.starting import start_run

WORDS = ["H1", "L01", "LAB", "MATH", "MATH-L", "PHYS-E", "Y1", "Mon", "Mon 08:00", "08:00", "A", "same_day", "new"]
ODD_WORDS = ["", " ", "\0", "\ud800", "a\nb", "x" * 400, "%(a)s", "../", "9999-12-31", "0001-01-01", "²", "9" * 30]
ODD = [*ODD_WORDS, None, True, -1, 1.5, 2**63, 10**400, 1e308, float("nan"), [], [None], [[]], {}, {"\0": 1}, {"": {}}]
ODD_BODIES = ["", "{", "[]", "null", "[" * 10_000, '{"name": 1, "name": 2}', '{"name": ' + "[" * 500 + "]" * 500 + "}"]
KNOWN = {"rooms": "H1", "lecturers": "L01", "modules": "MATH", "courses": "PHYS-L", "curricula": "Y1"}
KNOWN |= {"period-groups": "Evenings", "rules": "R1", "terms": "t", "export": "zip"}


@pytest.fixture(scope="module")
def schema():
    call_command("spectacular", fail_on_warn=True, validate=True, format="openapi-json", stdout=(out := io.StringIO()))
    return json.loads(out.getvalue())


def plain(schema, node):
    """As JSON Schema, without references."""
    if isinstance(node, list):
        return [plain(schema, item) for item in node]
    if not isinstance(node, dict):
        return node
    if "$ref" in node:
        return plain(schema, schema["components"]["schemas"][node["$ref"].rpartition("/")[2]])
    own = {key: plain(schema, value) for key, value in node.items() if key != "nullable"}
    return {"anyOf": [own, {"type": "null"}]} if node.get("nullable") else own


def drawn(chance, node):
    if chance.random() < 0.08:
        return chance.choice(ODD)
    if options := node.get("anyOf") or node.get("oneOf") or node.get("allOf"):
        return drawn(chance, chance.choice(options))
    match node:
        case {"enum": values}:
            return chance.choice(values)
        case {"properties": keys}:
            chosen = [key for key in keys if key in node.get("required", ()) or chance.random() < 2 / len(keys)]
            return {key: drawn(chance, keys[key]) for key in chosen}
        case {"additionalProperties": values}:
            return {chance.choice(WORDS + ODD_WORDS): drawn(chance, values)}
        case {"items": items}:
            return [drawn(chance, items) for _ in range(chance.randint(0, 2))]
        case {"format": "date"}:
            return chance.choice(["2026-11-02", "9999-12-31", "0001-01-01"])
        case {"type": "integer" | "number"}:
            return chance.choice([0, 1, 2, node.get("maximum", 3)])
        case {"type": "boolean"}:
            return chance.random() < 0.5
    return chance.choice(WORDS)


def request_for(chance, schema, path, operation):
    def odd():
        return quote(chance.choice(ODD_WORDS), errors="surrogatepass")

    url = re.sub(
        r"([\w-]+)([/.])\{\w+\}",
        lambda m: m[1] + m[2] + (odd() if chance.random() < 0.05 else KNOWN.get(m[1], "1")),
        path,
    )
    names = [parameter["name"] for parameter in operation.get("parameters", ()) if parameter["in"] == "query"]
    url += "?" + "&".join(f"{name}={chance.choice(['1', '-1', odd()])}" for name in names if chance.random() < 0.4)
    content = plain(schema, operation.get("requestBody", {}).get("content", {}))
    if "multipart/form-data" in content:
        file = SimpleUploadedFile("rooms.csv", chance.choice([b"", b"Code,Seats\nH1,1", b"PK\x03\x04", b"{}"]))
        values = {"file": file, "remove": chance.choice(["true", "false", odd()]), "revision": chance.choice([0, 1])}
        return url, {"data": values, "format": "multipart"}
    if not content:
        return url, {}
    body = (
        chance.choice(ODD_BODIES)
        if chance.random() < 0.1
        else json.dumps(drawn(chance, content["application/json"]["schema"]))
    )
    return url, {"data": body, "content_type": "application/json"}


@pytest.mark.slow
def test_requests_drawn_from_the_schema_get_the_answers_it_describes(schema, term, api_as, admin_user):
    api, chance, statuses = api_as(admin_user), random.Random(9), Counter()
    start_run(term)
    for path, operations in schema["paths"].items():
        for method, operation in operations.items():
            for _ in range(12 if "requestBody" in operation else 3):
                url, options = request_for(chance, schema, path, operation)
                with transaction.atomic():
                    response = getattr(api, method)(url, **options)
                    transaction.set_rollback(True)
                statuses[response.status_code] += 1
                described = operation["responses"].get(str(response.status_code), {}).get("content", {})
                if "application/json" in described and "export" not in path:
                    Draft202012Validator(plain(schema, described["application/json"]["schema"])).validate(
                        response.json()
                    )
    assert {200, 201, 204, 400, 404, 409} <= statuses.keys() and max(statuses) < 500


def test_the_viewer_sends_a_request_under_the_content_security_policy(admin_page):
    page = admin_page
    page.goto("/api/v1/")
    operation = page.locator("#operations-terms-terms_create")
    operation.locator(".opblock-summary-control").click()
    operation.get_by_role("button", name="Try it out").click()
    operation.locator("textarea").fill('{"code": "tried"}')
    operation.get_by_role("button", name="Execute").click()
    expect(operation.locator(".live-responses-table tbody .response-col_status")).to_have_text("201")


def test_the_schema_has_each_type_of_rule_with_its_keys(schema):
    for name, reference in schema["components"]["schemas"]["Rule"]["discriminator"]["mapping"].items():
        keys = plain(schema, {"$ref": reference})["properties"]
        assert keys.keys() == {*RULE_TYPES[name].model_fields, "version"}
    assert len(schema["components"]["schemas"]["Rule"]["oneOf"]) == len(RULE_TYPES)
    listing = schema["paths"]["/api/v1/terms/{code}/rules/"]["get"]["responses"]["200"]
    assert "results" in plain(schema, listing)["content"]["application/json"]["schema"]["properties"]
