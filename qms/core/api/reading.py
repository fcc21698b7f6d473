"""From a request's body or query to validated values."""

import json
import math
import re
from collections import Counter
from collections.abc import Mapping
from typing import IO, Any

from django.conf import settings
from django.utils.datastructures import MultiValueDict
from django.utils.translation import gettext as _
from rest_framework import serializers
from rest_framework.exceptions import ParseError
from rest_framework.parsers import BaseParser
from rest_framework.request import Request

from qms.core.api.fields import FilePart
from qms.core.api.inputs import Input
from qms.core.api.problems import dotted, refusal, too_large
from qms.core.errors import Invalid

JSON = "application/json"
MULTIPART = "multipart/form-data"
MAX_DEPTH = 10
MAX_INTEGER = 2**63 - 1

_UNSTORABLE = re.compile("[\x00\ud800-\udfff]")
_WRITTEN_AS_JSON = (
    serializers.FloatField,
    serializers.IntegerField,
    serializers.BooleanField,
    serializers.Serializer,
    serializers.DictField,
)


class JsonParser(BaseParser):
    media_type = JSON

    def parse(self, stream: IO[Any], media_type: str | None = None, parser_context: Any = None) -> Any:
        try:
            return _decode(stream.read().decode("utf-8-sig"))
        except (ValueError, RecursionError) as error:
            raise ParseError(_("This is not JSON in UTF-8: %(cause)s") % {"cause": error}) from error


def media_types(shape: Input) -> list[str]:
    files = _file_parts(shape)
    if not files:
        return [JSON]
    return [MULTIPART] if any(file.required for file in files) else [JSON, MULTIPART]


def read_body(request: Request, shape_class: type[Input]) -> dict[str, Any]:
    shape = shape_class(context={"request": request})
    length = request.headers.get("Content-Length", "")
    if not length and "Transfer-Encoding" in request.headers:
        raise refusal(411, "length_required", _("Send the body with a Content-Length."))
    if not (length.isascii() and length.isdecimal() and int(length)):
        return _validated(shape, {})
    media_type, accepted = request.content_type.partition(";")[0].strip().lower(), media_types(shape)
    if media_type not in accepted:
        raise refusal(415, "unsupported_media_type", _("Send the body as %(types)s.") % {"types": " / ".join(accepted)})
    limit = settings.DATA_UPLOAD_MAX_MEMORY_SIZE
    if media_type == MULTIPART:
        limit += sum(file.max_bytes for file in _file_parts(shape))
    if int(length) > limit:
        raise too_large(limit)
    data: Any = request.data
    return _validated(shape, _from_form(shape, data) if media_type == MULTIPART else data)


def read_query(request: Request, shape_class: type[Input]) -> dict[str, Any]:
    """An empty value is refused, since `?external_id=` would otherwise match every row."""
    shape = shape_class(context={"request": request})
    shape.unknown_code = "unknown_filter"
    for name, values in request.query_params.lists():
        if name in shape.fields and not all(value.strip() for value in values):
            raise Invalid(_("Give a value, or leave the name out."), field=name)
    return _validated(shape, _from_form(shape, request.query_params))


def _validated(shape: Input, data: Any) -> dict[str, Any]:
    if not isinstance(data, Mapping):
        raise Invalid(_("Give an object, in braces."))
    _require_storable(data)
    return dict(shape.run_validation(data))


def _file_parts(shape: Input) -> list[FilePart]:
    """A list of files counts as one."""
    fields = (getattr(field, "child", field) for field in shape.fields.values())
    return [field for field in fields if isinstance(field, FilePart)]


def _decode(text: str) -> Any:
    return json.loads(text, object_pairs_hook=_without_repeats)


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(members := dict(pairs)) < len(pairs):
        name = Counter(name for name, _value in pairs).most_common(1)[0][0]
        raise Invalid(_("%(name)s is given twice.") % {"name": name[:100]}, code="malformed")
    return members


def _from_form(shape: Input, form: MultiValueDict) -> dict[str, Any]:
    """A list is a repeated name, and an object is JSON. An empty part counts as left out."""
    data: dict[str, Any] = {}
    for name, given in form.lists():
        field, values = shape.fields.get(name), [value for value in given if value != ""]
        if field is None:
            data[name] = None
        elif isinstance(field, serializers.ListField):
            data[name] = [_from_text(field.child, value) for value in values]
        elif len(values) > 1:
            raise Invalid(_("This is given more than once."), field=name)
        elif values:
            data[name] = _from_text(field, values[0])
    return data


def _from_text(field: serializers.Field, value: Any) -> Any:
    """What cannot be read is passed on as it is, for the field to refuse in its own words."""
    if not isinstance(value, str) or not isinstance(field, _WRITTEN_AS_JSON):
        return value
    try:
        return _decode(value.lower() if isinstance(field, serializers.BooleanField) else value)
    except (ValueError, RecursionError):
        return value


def _require_storable(value: Any, field: str = "", depth: int = 0) -> None:
    if depth > MAX_DEPTH:
        raise Invalid(_("This is nested too deeply."), field=field)
    if isinstance(value, float) and not math.isfinite(value):
        raise Invalid(_("Give a finite number."), field=field)
    if isinstance(value, int) and abs(value) > MAX_INTEGER:
        raise Invalid(_("This number is too large."), field=field)
    if isinstance(value, str) and _UNSTORABLE.search(value):
        raise Invalid(_("This holds a NUL or half of a surrogate pair, which cannot be stored."), field=field)
    if isinstance(value, Mapping | list):
        for name, item in value.items() if isinstance(value, Mapping) else enumerate(value):
            _require_storable(item, dotted(field, str(name)[:100]), depth + 1)
