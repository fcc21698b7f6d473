"""The shapes of requests. They check types and names; the rules are the services'."""

from collections.abc import Mapping
from difflib import get_close_matches
from typing import Any

from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from rest_framework import serializers
from rest_framework.exceptions import ErrorDetail, ValidationError
from rest_framework.validators import UniqueValidator

from qms.core.api.fields import Boolean, Choice, Day, Integer, Moment, Number, Text
from qms.core.api.problems import MAX_ERRORS


class Input(serializers.Serializer):
    default_error_messages = {"invalid": _("Give an object, in braces.")}
    unknown_code = "unknown_field"

    def to_internal_value(self, data: Any) -> Any:
        if isinstance(data, Mapping) and (unknown := [name for name in data if name not in self.fields]):
            raise ValidationError({name[:100]: [self._unknown(name[:100])] for name in unknown[:MAX_ERRORS]})
        return super().to_internal_value(data)

    def _unknown(self, name: str) -> ErrorDetail:
        if guesses := get_close_matches(name.lower(), list(self.fields)):
            message = gettext("Unknown name. Did you mean %(guess)s?") % {"guess": guesses[0]}
        elif self.fields:
            message = gettext("Unknown name. The names here are: %(names)s.") % {"names": ", ".join(self.fields)}
        else:
            message = gettext("Unknown name. Nothing is taken here.")
        return ErrorDetail(message, self.unknown_code)


class ModelInput(Input, serializers.ModelSerializer):
    """Takes the listed fields' types, limits and help from a model. Uniqueness is checked under the write lock."""

    serializer_choice_field = Choice
    serializer_field_mapping = {
        models.BooleanField: Boolean,
        models.CharField: Text,
        models.DateField: Day,
        models.DateTimeField: Moment,
        models.FloatField: Number,
        models.IntegerField: Integer,
        models.TextField: Text,
    }

    def build_standard_field(self, field_name: str, model_field: Any) -> Any:
        field_class, options = super().build_standard_field(field_name, model_field)
        options["validators"] = [v for v in options.get("validators", ()) if not isinstance(v, UniqueValidator)]
        return field_class, options

    def get_uniqueness_extra_kwargs(self, *args: Any, **kwargs: Any) -> Any:
        return {}, {}

    def get_validators(self) -> list[Any]:
        return []


class ModelChange(ModelInput):
    """For PATCH: a field that is left out keeps its value."""

    def get_fields(self) -> dict[str, serializers.Field]:
        fields = super().get_fields()
        for field in fields.values():
            field.required, field.default = False, serializers.empty
        return fields


class Reason(Input):
    reason = Text()


def optional_text(help_text: Any = None, **options: Any) -> Text:
    return Text(required=False, allow_blank=True, help_text=help_text, **options)
