"""Shapes that the type-test routes share. An item's `form` names the keys of its values."""

from typing import Any

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from calcs.design.keys import Key
from calcs.standards import STANDARDS
from calcs.text import Text
from calcs.type_tests import ALL_ITEMS
from qms.core.api.fields import Choice, Reference
from qms.core.api.filters import by_choice, by_id
from qms.core.api.inputs import Input
from qms.core.api.outputs import CheckSerializer, Output, texts
from qms.materials.models import Compound
from qms.type_tests.models import Programme

OWNER = ("programme", "compound", "standard", "item")
BY_OWNER = {"programme": by_id("programme"), "compound": by_id("compound"), "item": by_choice("item", list(ALL_ITEMS))}


def keyed(**options: Any) -> serializers.DictField:
    options.setdefault("help_text", _("By the keys of the item's `form`."))
    return serializers.DictField(**options)


class ItemAddress(Input):
    item = Choice(list(ALL_ITEMS))
    programme = Reference(Programme, required=False, help_text=_("For a rubber item, this stands for its compound."))
    compound = Reference(Compound, required=False, help_text=_("Instead of `programme`, with `standard`."))
    standard = Choice(list(STANDARDS), required=False)


class TypeTestKeySerializer(Output):
    name = serializers.CharField()
    label = serializers.CharField()  # type: ignore[assignment]
    type = serializers.CharField()
    unit = serializers.CharField()
    required = serializers.BooleanField()  # type: ignore[assignment]
    choices = texts()
    default = serializers.JSONField(allow_null=True)

    def to_representation(self, instance: Key) -> dict[str, Any]:
        shown = {"label": gettext(instance.label), "choices": [value for value, _label in instance.choices]}
        return {name: getattr(instance, name) for name in ("name", "type", "unit", "required", "default")} | shown


class TypeTestFormSerializer(Output):
    """The keys that an item's pieces, ranges, conditions and points take, and what the standard asks for."""

    clause = serializers.CharField()
    piece = TypeTestKeySerializer(many=True)
    declared = TypeTestKeySerializer(many=True)
    conditions = TypeTestKeySerializer(many=True)
    points = TypeTestKeySerializer(many=True)
    most_points = serializers.IntegerField()
    planned_conditions = keyed()
    planned_points = serializers.ListField(child=keyed())
    pieces = texts(help_text=_("The classes of piece that are allowed."))
    recommended_pieces = serializers.IntegerField(allow_null=True)
    uses_up_piece = serializers.BooleanField()
    reads_recordings = serializers.BooleanField()


class Words(serializers.CharField):
    def to_representation(self, value: Text) -> str:  # type: ignore[override]
        return value.render(gettext)


class TypeTestValueSerializer(Output):
    id = serializers.CharField()
    title = Words()
    value = serializers.FloatField()
    unit = serializers.CharField()


class TypeTestSeriesSerializer(Output):
    label = Words()  # type: ignore[assignment]
    style = serializers.CharField()  # type: ignore[assignment]
    points = serializers.ListField(child=serializers.ListField(child=serializers.FloatField()))


class TypeTestPlotSerializer(Output):
    id = serializers.CharField()
    title = Words()
    x_label = Words()
    y_label = Words()
    log_x = serializers.BooleanField()
    log_y = serializers.BooleanField()
    series = TypeTestSeriesSerializer(many=True)


class TypeTestFindingsSerializer(Output):
    verdict = serializers.CharField()
    checks = CheckSerializer(many=True)
    values = TypeTestValueSerializer(many=True)
    plots = TypeTestPlotSerializer(many=True)
