"""Pages about one item, which is reached through a programme or through a compound and a standard."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

from django.http import Http404
from django.shortcuts import get_object_or_404
from django.urls import reverse

from qms.core.errors import Invalid
from qms.core.pages import Link, Page
from qms.materials.models import Compound
from qms.type_tests.models import Programme, item_label
from qms.type_tests.pages.display import SECTION
from qms.type_tests.scopes import Scope, scope_of


class ItemPage(Page):
    section = SECTION

    @cached_property
    def object(self) -> Any:
        model = Compound if "standard" in self.kwargs else Programme
        return get_object_or_404(model.objects.visible_to(self.actor), pk=self.kwargs["pk"])

    @property
    def address(self) -> dict[str, Any]:
        """What the services take to name the item."""
        if isinstance(self.object, Compound):
            return {"item": self.kwargs["item"], "compound": self.object, "standard": self.kwargs["standard"]}
        return {"item": self.kwargs["item"], "programme": self.object}

    @cached_property
    def scope(self) -> Scope:
        try:
            return scope_of(**self.address)
        except Invalid:
            raise Http404 from None

    def item_url(self, action: str = "") -> str:
        name = f"type-item-{action}".rstrip("-")
        if isinstance(self.object, Compound):
            return reverse(f"compound-{name}", args=[self.object.pk, self.kwargs["standard"], self.scope.item])
        return reverse(name, args=[self.object.pk, self.scope.item])

    def get_parents(self) -> Sequence[Any]:
        return [self.object, Link(item_label(self.scope.item), self.item_url())]
