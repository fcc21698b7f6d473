from typing import Any

from django.utils.http import urlsafe_base64_decode, urlsafe_base64_encode
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from rest_framework.exceptions import ValidationError
from rest_framework.pagination import BasePagination
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.utils.urls import replace_query_param

from qms.core.api.fields import MAX_ID, Integer, Text
from qms.core.api.inputs import Input

PAGE_SIZE = 100
MAX_PAGE_SIZE = 500


class Paging(Input):
    cursor = Text(required=False, max_length=40, help_text=_("Taken from the `next` address of the page before."))
    page_size = Integer(default=PAGE_SIZE, min_value=1, max_value=MAX_PAGE_SIZE)

    def validate_cursor(self, cursor: str) -> int:
        try:
            if 0 <= (last := int(urlsafe_base64_decode(cursor))) <= MAX_ID:
                return last
        except ValueError:
            pass
        raise ValidationError(gettext("This is not a cursor. Follow a page's `next` address."))


class Cursor(BasePagination):
    """Oldest first, by primary key. Writes take turns, so a row that is added meanwhile comes on a later page."""

    next: str | None = None

    def paginate_queryset(self, queryset: Any, request: Request, view: Any = None) -> list[Any]:
        size = view.query["page_size"]
        rows = list(queryset.filter(pk__gt=view.query.get("cursor", 0)).order_by("pk")[: size + 1])
        if len(rows) > size:
            cursor = urlsafe_base64_encode(str(rows[size - 1].pk).encode())
            self.next = replace_query_param(request.build_absolute_uri(), "cursor", cursor)
        return rows[:size]

    def get_paginated_response(self, data: Any) -> Response:
        return Response({"results": data, "next": self.next})

    def get_paginated_response_schema(self, schema: dict[str, Any]) -> dict[str, Any]:
        following = {"type": "string", "format": "uri", "nullable": True}
        return {"type": "object", "required": ["results", "next"], "properties": {"results": schema, "next": following}}
