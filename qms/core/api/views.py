"""The bases of the API's views."""

from collections.abc import Mapping
from typing import Any, ClassVar

from django.http import Http404
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.viewsets import GenericViewSet

from qms.core.actors import Actor, Roles
from qms.core.api.filters import Filter
from qms.core.api.inputs import Input
from qms.core.api.outputs import describe
from qms.core.api.pagination import Paging
from qms.core.api.reading import read_query


class AnyAccept(DefaultContentNegotiation):
    """Each address has one kind of answer, so a client that asks for a PDF can still be told why there is none."""

    def select_renderer(self, request: Request, renderers: Any, format_suffix: str | None = None) -> Any:
        return renderers[0], renderers[0].media_type


class View(GenericViewSet):
    """A group of operations on one model. Each is declared with a decorator of `operations`."""

    model: ClassVar[Any] = None
    related: ClassVar[tuple[str, ...]] = ()  # joined to every row
    serializer_class: Any = None
    query: dict[str, Any]

    content_negotiation_class: Any = AnyAccept
    http_method_names = ["get", "head", "post", "patch", "delete"]
    lookup_url_kwarg: Any = "id"
    lookup_value_regex = "[0-9]{1,16}"

    @property
    def actor(self) -> Actor:
        assert isinstance(self.request.auth, Actor)
        return self.request.auth

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        self.query = read_query(request, self.query_shape())

    def query_shape(self) -> type[Input]:
        return getattr(getattr(self, self.action), "query", Input)

    def within_reach(self) -> Any:
        return self.model.objects.visible_to(self.actor)

    def get_queryset(self) -> Any:
        if getattr(self, "swagger_fake_view", False):
            return self.model and self.model.objects.none()
        return self.within_reach().select_related(*self.related) if self.related else self.within_reach()

    def named(self, rows: Any, key: str) -> Any:
        return rows.filter(pk=key)

    def get_object(self) -> Any:
        if (row := self.named(self.get_queryset(), self.kwargs[self.lookup_url_kwarg]).first()) is None:
            raise Http404
        return row

    def finalize_response(self, request: Request, response: Any, *args: Any, **kwargs: Any) -> Any:
        response["Cache-Control"] = "private, no-store"
        return super().finalize_response(request, response, *args, **kwargs)


class Collection(View):
    """Records that `readers` can list and fetch."""

    readers: ClassVar[Roles] = frozenset()
    filters: ClassVar[Mapping[str, Filter]] = {}

    def query_shape(self) -> type[Input]:
        if self.action != "list":
            return super().query_shape()
        return type("Filters", (Paging,), {name: each.field for name, each in self.filters.items()})

    def filter_queryset(self, queryset: Any) -> Any:
        for name in self.filters.keys() & self.query.keys():
            queryset = self.filters[name].apply(queryset, self.query[name])
        return queryset

    def retrieve(self, request: Request, **kwargs: str) -> Response:
        return Response(describe(request, self.serializer_class, [self.get_object()])[0])

    def list(self, request: Request) -> Response:
        rows = self.paginate_queryset(self.filter_queryset(self.get_queryset())) or []
        return self.get_paginated_response(describe(request, self.serializer_class, rows))
