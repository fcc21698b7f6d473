"""The OpenAPI description, taken from the same declarations that the views act on."""

from http import HTTPStatus
from inspect import cleandoc
from typing import Any

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from drf_spectacular import openapi
from rest_framework import serializers

from qms.core.actors import Role
from qms.core.api import problems
from qms.core.api.inputs import Input
from qms.core.api.outputs import Output
from qms.core.api.permissions import roles_of
from qms.core.api.reading import media_types


class BlockerSerializer(Output):
    """One thing that keeps an isolator from being released or shipped."""

    code = serializers.CharField()
    message = serializers.CharField()
    clause = serializers.CharField()
    url = serializers.CharField(help_text=_("The page where it is cleared."))


class FieldErrorSerializer(Output):
    field = serializers.CharField(allow_null=True, help_text=_("Dotted where it is nested: `lines.0.quantity`."))
    detail = serializers.CharField()


class CandidateSerializer(Output):
    value = serializers.CharField()
    label = serializers.CharField()  # type: ignore[assignment]


class ProblemSerializer(serializers.Serializer):
    """An RFC 9457 problem document. `field` and `detail` repeat the first of `errors`."""

    field = serializers.CharField(allow_null=True)
    detail = serializers.CharField()
    blockers = serializers.DictField(
        child=BlockerSerializer(many=True), required=False, help_text=_("With the code `blocked`: by serial.")
    )
    option = serializers.CharField(required=False, help_text=_("With `ambiguous_file`: the one of `read_options`."))
    candidates = CandidateSerializer(many=True, required=False, help_text=_("With `ambiguous_file`: its values."))
    type = serializers.CharField()
    title = serializers.CharField()
    status = serializers.IntegerField()
    code = serializers.CharField(help_text=_("Stable, for programs to act on."))
    errors = FieldErrorSerializer(many=True)  # type: ignore[assignment]


class AutoSchema(openapi.AutoSchema):
    view: Any

    def _declared(self, name: str, default: Any = None) -> Any:
        return getattr(getattr(self.view, self.view.action), name, None) or default

    def get_description(self) -> str:  # type: ignore[override]
        roles = [role.value for role in Role if role in roles_of(self.view, self.view.action)]
        own = getattr(self.view, self.view.action).__doc__ or self.view.__doc__ or ""
        return "\n\n".join([cleandoc(own), gettext("Roles: %(roles)s.") % {"roles": ", ".join(roles)}]).strip()

    def get_override_parameters(self) -> list[Any]:
        shape = self.view.query_shape()
        return [shape] if shape().fields else []

    def get_request_serializer(self) -> Any:
        body = self._declared("body", Input)
        return None if body is Input else body

    def map_parsers(self) -> list[Any]:
        return media_types(self._declared("body", Input)())

    def get_response_serializers(self) -> Any:
        status, answer = int(self._declared("status", HTTPStatus.OK)), self._declared("answer")
        if status == HTTPStatus.NO_CONTENT:
            return {status: None}
        return {status: (answer or self.view.serializer_class)(many=self._is_list_view())}

    def _map_basic_serializer(self, serializer: Any, direction: Any) -> dict[str, Any]:
        """Without the docstrings of base classes, and saying that unknown fields are refused."""
        schema = super()._map_basic_serializer(serializer, direction)
        if not type(serializer).__doc__:
            schema.pop("description", None)
        return schema | {"additionalProperties": False} if direction == "request" else schema

    def _is_list_view(self, serializer: Any = None) -> bool:
        return self.view.action == "list"

    def _get_response_bodies(self, direction: Any = "response") -> Any:
        bodies = super()._get_response_bodies(direction)
        statuses = [400, 401, 403, 404, 409, *([] if self.method == "GET" else [411, 413, 415]), 503]
        schema = self.resolve_serializer(ProblemSerializer, direction).ref
        for status in statuses:
            bodies[str(status)] = {"content": {problems.MEDIA_TYPE: {"schema": schema}}}
        for code, body in bodies.items():
            body["description"] = HTTPStatus(int(code)).phrase
        return bodies
