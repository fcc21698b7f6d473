from typing import NamedTuple

from rest_framework.viewsets import ViewSetMixin


class Route(NamedTuple):
    """An entry of an app's `api.ROUTES`. A view that is not the collection at its prefix has a `name` of its own."""

    prefix: str
    view: type[ViewSetMixin]
    name: str = ""
