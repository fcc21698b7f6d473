"""Pages that only read."""

import operator
from collections.abc import Iterator, Sequence
from functools import cached_property, reduce
from itertools import islice
from typing import Any

from django.core.paginator import Paginator
from django.db.models import Q, QuerySet
from django.http import FileResponse, HttpRequest
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.generic import TemplateView
from django_filters import CharFilter, ChoiceFilter, Filter, FilterSet

from qms.core.access import PageRequest
from qms.core.actors import Actor, Roles
from qms.core.errors import Invalid
from qms.core.pages import export, navigation
from qms.core.pages.display import Column, Link
from qms.core.pages.forms import DJANGOS_BLANK, style_widgets

EXPORT_CHUNK = 500


class Page(TemplateView):
    request: PageRequest

    roles: Roles = frozenset()
    section = ""
    title: Any = ""
    lead: Any = ""  # a sentence under the title
    model: Any = None
    related: Sequence[str] = ()  # for `select_related`

    @property
    def actor(self) -> Actor:
        return self.request.actor

    @cached_property
    def object(self) -> Any:
        return get_object_or_404(self.get_queryset(), **self.kwargs) if self.model and self.kwargs else None

    def get_queryset(self) -> QuerySet:
        rows = self.model.objects.visible_to(self.actor)
        return rows.select_related(*self.related) if self.related else rows

    def get_title(self) -> Any:
        return self.title or navigation.LABELS.get(self.section, "")

    def get_parents(self) -> Sequence[Any]:
        """The records or links between the section and this page."""
        return ()

    def get_actions(self) -> Sequence[Link]:
        return ()

    def get_context(self) -> dict[str, Any]:
        return {}

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        section = navigation.entry(self.actor, self.section) if self.section else None
        above = [section] if section and section.url != self.request.path else []
        return {
            "view": self,
            "object": self.object,
            "section": self.section,
            "title": self.get_title(),
            "lead": self.lead,
            "crumbs": [*above, *self.get_parents()],
            "actions": self.get_actions(),
            **context,
            **self.get_context(),
        }


class DetailPage(Page):
    """`title` says what kind of record it is, and stands above the record's name."""

    def get_title(self) -> Any:
        return str(self.object)

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        return super().get_context_data(kicker=self.title, **context)


class ListPage(Page):
    template_name = "core/list.html"

    columns: Sequence[Column] = ()
    ordering: Sequence[str] = ("-pk",)
    search_fields: Sequence[str] = ()
    page_size = 50
    empty_text: Any = _("There is nothing here yet.")

    def get_columns(self) -> Sequence[Column]:
        return self.columns

    def get_filters(self) -> dict[str, Filter]:
        """Choices must come from `visible_to`."""
        return {}

    def prepare(self, rows: list[Any]) -> Sequence[Any]:
        """Load what the columns need for one page of rows."""
        return rows

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        return self._export(request.GET["export"]) if "export" in request.GET else super().get(request, *args, **kwargs)

    def _filter_set(self) -> FilterSet:
        declared = ({"search": _search(self.search_fields)} if self.search_fields else {}) | self.get_filters()
        for choice in declared.values():
            if isinstance(choice, ChoiceFilter) and choice.extra.get("empty_label", DJANGOS_BLANK) == DJANGOS_BLANK:
                choice.extra["empty_label"] = _("All")
        return type("Filters", (FilterSet,), declared)(self.request.GET, self.get_queryset())

    def _export(self, file_type: str) -> FileResponse:
        if file_type not in export.MEDIA_TYPES:
            raise Invalid(gettext("A list is exported as xlsx or csv."))
        filters = self._filter_set()
        if not filters.is_valid():
            raise Invalid(gettext("A filter has a value that it does not take. Go back to the list to correct it."))
        if (count := filters.qs.count()) > export.MAX_EXPORT_ROWS:
            message = gettext("This list has %(count)d rows, and an export takes %(most)d. Filter it first.")
            raise Invalid(message % {"count": count, "most": export.MAX_EXPORT_ROWS})
        columns = [column for column in self.get_columns() if column.label]
        name = f"{getattr(self.request.resolver_match, 'url_name', 'list')}-{timezone.localdate()}"
        rows = self._cells(filters.qs.order_by(*self.ordering), columns)
        return export.table_file(name, file_type, [str(column.label) for column in columns], rows)

    def _cells(self, rows: QuerySet, columns: Sequence[Column]) -> Iterator[list[export.Cell]]:
        remaining = rows.iterator(EXPORT_CHUNK)
        while chunk := list(islice(remaining, EXPORT_CHUNK)):
            for row in self.prepare(chunk):
                yield [export.cell_of(column, row) for column in columns]

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        filters = self._filter_set()
        style_widgets(filters.form)
        rows = filters.qs if filters.is_valid() else filters.queryset.none()
        page = Paginator(rows.order_by(*self.ordering), self.page_size).get_page(self.request.GET.get("page"))
        return super().get_context_data(
            filters=filters.form,
            is_filtered=filters.form.has_changed(),
            page=page,
            rows=self.prepare(list(page)),
            columns=self.get_columns(),
            **context,
        )


def _search(names: Sequence[str]) -> Filter:
    def matching(rows: QuerySet, _name: str, words: str) -> QuerySet:
        return rows.filter(reduce(operator.or_, (Q(**{f"{name}__icontains": words}) for name in names)))

    return CharFilter(label=_("Search"), method=matching, max_length=200)
