"""A client that holds every answer against the OpenAPI schema."""

import json
import re
from functools import cache
from urllib.parse import urlsplit

from django.core.files import File
from django.test import Client
from jsonschema import Draft7Validator

from qms.api_urls import ROUTES
from qms.core.api.manual import openapi_document

ROOT = "/api/v1/"
COLLECTIONS = [route.prefix for route in ROUTES if not route.name]


def as_json_schema(node):
    """OpenAPI 3.0's dialect as JSON Schema, in which a field that the schema does not name is an error."""
    if isinstance(node, list):
        return [as_json_schema(item) for item in node]
    if not isinstance(node, dict):
        return node
    schema = {name: as_json_schema(value) for name, value in node.items()}
    if schema.get("type") == "object" and "properties" in schema:
        schema.setdefault("additionalProperties", False)
    return {"anyOf": [{"type": "null"}, schema]} if schema.pop("nullable", False) else schema


@cache
def document():
    return as_json_schema(openapi_document("en"))


@cache
def route_patterns():
    """Those without a parameter first, so that `runs/correct/` is not taken for a run."""
    routes = sorted(document()["paths"], key=lambda route: "{" in route)
    return [(re.compile(re.sub(r"\{\w+\}", "[^/]+", route)), route) for route in routes]


def check_against_schema(method, path, response):
    route = next((route for pattern, route in route_patterns() if pattern.fullmatch(path)), None)
    operation = document()["paths"].get(route, {}).get(method.lower())
    if operation is None or response.status_code in (204, 500):
        return
    schema = operation["responses"][str(response.status_code)]["content"][response["Content-Type"]]["schema"]
    if response["Content-Type"].endswith("json"):
        Draft7Validator(schema | {"components": document()["components"]}).validate(response.json())


def content_of(response):
    return b"".join(response.streaming_content) if response.streaming else response.content


class Api:
    """Addresses are whole, or relative to /api/v1/. A body with a file in it goes as multipart."""

    def __init__(self, token=""):
        headers = {"Authorization": f"Bearer {token}"} if token else {}
        self.client = Client(headers=headers, raise_request_exception=False)

    def send(self, method, address, body=None, *, content_type="application/json", **headers):
        """`body` is sent as it is if it is text or bytes."""
        address = address if address.startswith(("http", "/")) else ROOT + address
        if isinstance(body, dict) and any(isinstance(value, File) for value in body.values()):
            parts = {name: json.dumps(value) if isinstance(value, dict) else value for name, value in body.items()}
            response = self.client.post(address, parts, **headers)
        else:
            data = "" if body is None else body if isinstance(body, str | bytes) else json.dumps(body, default=str)
            response = self.client.generic(method, address, data, content_type, **headers)
        check_against_schema(method, urlsplit(address).path, response)
        return response

    def call(self, method, address, body=None, *, status):
        response = self.send(method, address, body)
        assert response.status_code == status, response.content
        return response.json()

    def get(self, address):
        return self.call("GET", address, status=200)

    def list(self, address):
        return self.get(address)["results"]

    def create(self, address, **body):
        return self.call("POST", address, body, status=201)

    def start(self, address, **body):
        """Work that a job finishes."""
        return self.call("POST", address, body, status=202)

    def act(self, address, **body):
        return self.call("POST", address, body, status=200)

    def change(self, address, **body):
        return self.call("PATCH", address, body, status=200)

    def download(self, address):
        response = self.send("GET", address)
        assert response.status_code == 200, response.content
        return content_of(response)

    def refusal(self, method, address, body=None, **options):
        """The status, code and field of the problem document."""
        response = self.send(method, address, body, **options)
        assert response["Content-Type"] == "application/problem+json", response.content
        problem = response.json()
        assert problem["status"] == response.status_code
        assert problem["detail"]
        return problem["status"], problem["code"], problem["field"]
