"""The shapes of answers. Every declared field is always there, so the schema marks each as required."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.reverse import reverse

from calcs.checks import Verdict

VERDICTS = [verdict.value for verdict in Verdict]


class Output(serializers.Serializer):
    def load(self, rows: Sequence[Any]) -> None:
        """Fetch what the fields need for all of `rows` at once, so that a page's queries do not grow with it."""

    def load_nested(self, name: str, rows: Sequence[Any]) -> None:
        field: Any = self.fields[name]
        getattr(field, "child", field).load(rows)

    def nested(self, shape_class: type["Output"], rows: Sequence[Any]) -> list[dict[str, Any]]:
        return describe(self.context["request"], shape_class, rows)

    def nested_by_key(self, shape_class: type["Output"], rows: Mapping[int, Any]) -> dict[int, dict[str, Any]]:
        return dict(zip(rows, self.nested(shape_class, list(rows.values())), strict=True))

    def link(self, name: str, *arguments: object) -> str:
        return reverse(f"api:{name}", arguments, request=self.context["request"])

    def get_fields(self) -> dict[str, serializers.Field]:
        fields = super().get_fields()
        for field in fields.values():
            field.read_only = True
        return fields


class ModelOutput(Output, serializers.ModelSerializer):
    serializer_field_mapping = serializers.ModelSerializer.serializer_field_mapping | {
        models.EmailField: serializers.CharField  # it may be empty
    }

    def get_uniqueness_extra_kwargs(self, *args: Any, **kwargs: Any) -> Any:
        return {}, {}

    def get_validators(self) -> list[Any]:
        return []


def describe(request: Request, shape_class: type[Output], rows: Sequence[Any]) -> list[dict[str, Any]]:
    shape = shape_class(context={"request": request})
    shape.load(rows)
    return [shape.to_representation(row) for row in rows]


@extend_schema_field(OpenApiTypes.URI)
class Link(serializers.Field):
    """The address of a route for a row. With `unless_empty`, it is null while that attribute of the row is."""

    def __init__(self, route: str, key: str = "pk", *, unless_empty: str = "", **options: Any) -> None:
        self.route, self.key, self.unless_empty = route, key, unless_empty
        super().__init__(source="*", read_only=True, allow_null=bool(unless_empty), **options)

    def to_representation(self, value: Any) -> str | None:
        if self.unless_empty and not getattr(value, self.unless_empty, None):
            return None
        return reverse(f"api:{self.route}", [getattr(value, self.key)], request=self.context["request"])


optional_url = extend_schema_field(serializers.URLField(allow_null=True))


def texts(**options: Any) -> serializers.ListField:
    return serializers.ListField(child=serializers.CharField(), **options)


class CheckSerializer(Output):
    """One value against its limits. `value`, `low` and `high` are unrounded; the `shown_` forms are for display."""

    id = serializers.CharField()
    title = serializers.CharField()
    clause = serializers.CharField()
    verdict = serializers.ChoiceField(VERDICTS)
    value = serializers.FloatField(allow_null=True)
    low = serializers.FloatField(allow_null=True)
    high = serializers.FloatField(allow_null=True)
    unit = serializers.CharField()
    exclusive = serializers.BooleanField(help_text=_("Whether a value on the limit is outside it."))
    note = serializers.CharField()
    working = texts()
    shown_value = serializers.CharField()
    shown_limits = serializers.CharField()
    utilisation = serializers.FloatField(allow_null=True, help_text=_("1 on the limit, and above 1 beyond it."))

    def to_representation(self, instance: Any) -> dict[str, Any]:
        return instance.describe(gettext)
