"""What the floor's pages share."""

from collections.abc import Iterable, Sequence
from datetime import datetime
from functools import cached_property
from typing import Any
from urllib.parse import urlencode

from django.core.paginator import Page as Sheet
from django.core.paginator import Paginator
from django.db.models import Count, QuerySet
from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.html import format_html_join
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from qms.audit.models import Evidence, Judged
from qms.core.pages import Link, Page, VoidPage, badge
from qms.instruments.pages.display import doubt_badge
from qms.instruments.uses import as_it_counts
from qms.orders.models import Isolator

WITH_DESIGN = ("specification__project", "specification__revision")
ISOLATOR_WITH_DESIGN = tuple(f"isolator__{path}" for path in WITH_DESIGN)
ROWS_PER_PAGE = 100


class IsolatorPage(Page):
    """Its address holds a `serial`, in any letter case."""

    model = Isolator
    section = "isolators"
    related: Sequence[str] = WITH_DESIGN

    @cached_property
    def object(self) -> Any:
        isolators: Any = self.get_queryset()
        return get_object_or_404(isolators.with_serial(self.kwargs["serial"]))


class VoidIsolatorRecord(VoidPage):
    template_name = "production/void.html"
    related = ("isolator", "recorded_by")

    def get_parents(self) -> Sequence[Any]:
        return [self.object.isolator, Link(self.object.get_kind_display(), self.object.get_absolute_url())]


def query_link(label: Any, url_name: str, *, is_primary: bool = False, **query: Any) -> Link:
    return Link(label, f"{reverse(url_name)}?{urlencode(query)}", is_primary)


def page_of(request: HttpRequest, rows: Any) -> Sheet:
    return Paginator(rows, ROWS_PER_PAGE).get_page(request.GET.get("page"))


def counts_by_project(isolators: QuerySet[Isolator]) -> list[tuple[str, str, int]]:
    """Each project's code and name, with its number of these isolators."""
    named = ("specification__project__code", "specification__project__name")
    return list(isolators.order_by(*named).values_list(*named).annotate(count=Count("pk")))


def badges(found: Iterable[Any]) -> SafeString:
    return format_html_join(" ", "{}", ((each,) for each in found if each))


def status_badges(isolator: Isolator) -> SafeString:
    suspended = isolator.is_suspended and badge("suspended", _("Certificate suspended"))
    return badges([badge(Isolator.Status(isolator.status)), suspended])


def verdict_badges(record: Evidence, result: Judged | None, fault_id: int | None = None) -> SafeString:
    """A record that no longer counts never wears its verdict's colour."""
    if retraction := record.retraction:
        named = {"kind": retraction.get_kind_display(), "verdict": result and result.get_verdict_display()}
        return badge(retraction.kind, _("%(kind)s (was: %(verdict)s)") % named if result else named["kind"])
    if result and fault_id:
        return badges([badge(as_it_counts(result, fault_id).verdict), doubt_badge()])
    return badge(result.verdict) if result else badge("waiting", _("Waiting for its verdict"))


def with_seconds_kept(typed: datetime | None, earlier: datetime) -> datetime:
    """A form shows minutes, so a time that a correction left alone is the earlier one."""
    return earlier if typed is None or typed == earlier.replace(second=0, microsecond=0) else typed
